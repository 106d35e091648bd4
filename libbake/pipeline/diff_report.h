// A comparison of two bakes, for people and for CI.
#pragma once

#include "bake/pipeline/compare_bakes.h"

namespace bake {

std::string lineOf(const FileComparison& file);
std::string junitReport(std::span<const FileComparison> files);
/// One page that needs no other file, with before, after and difference pictures.
std::string htmlReport(std::span<const FileComparison> files, const std::string& title);

}  // namespace bake
