// BAKE_ISA caps the vector instructions that a run uses, so that a farm of mixed machines can keep to one set.
#pragma once

#include <string>

namespace bake {

/// "sse4.2", "avx2" or "avx512"; empty for the best that the processor has. Throws an Error for any other value.
std::string instructionSetLimit();

/// Applies that limit to Highway's kernels, for the whole process.
void limitVectorKernels();

}  // namespace bake
