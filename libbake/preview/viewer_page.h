// One HTML file that holds the viewer and a bake.
#pragma once

#include "bake/preview/shot.h"

namespace bake {

/// It opens at `shot`. With `exposure` 0 it is metered as a picture of that shot would be. Sizes and warnings for its
/// panel come from `folder`.
std::string viewerPage(StageSet set, const Shot& shot, float exposure, const Path& folder);

}  // namespace bake
