#pragma once

#include "bake/core/files.h"
#include "bake/format/reflections.h"
#include "bake/pipeline/difference.h"

namespace bake {

/// Their centres and boxes. It is infinite if their numbers differ.
Difference comparePlaces(std::span<const ReflectionProbe> before, std::span<const ReflectionProbe> after);

/// Of two files named reflections.ktx2, with the JSON beside each: probe by probe, and light by light, by name.
Difference compareReflections(const Path& before, const Path& after);

}  // namespace bake
