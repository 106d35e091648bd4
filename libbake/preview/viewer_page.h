// The viewer as one HTML file.
#pragma once

#include "bake/preview/shot.h"

namespace bake {

/// With a bake in it. It opens at `shot`. With `exposure` 0 it meters the picture, and does so again when a light is
/// switched. Sizes and warnings for its panel come from `folder`.
std::string viewerPage(StageSet set, const Shot& shot, float exposure, const Path& folder);

/// With no bake in it. It asks the server that it came from for one, and follows it as it changes.
std::string liveViewerPage();

}  // namespace bake
