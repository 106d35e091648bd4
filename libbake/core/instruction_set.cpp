#include "bake/core/instruction_set.h"

#include <hwy/targets.h>

#include <cstdlib>

#include "bake/format/error.h"

namespace bake {

std::string instructionSetLimit() {
    const char* given = std::getenv("BAKE_ISA");
    std::string limit = given != nullptr ? given : "";
    if (!limit.empty() && limit != "sse4.2" && limit != "avx2" && limit != "avx512")
        throw Error("BAKE_ISA is '", limit, "'; use sse4.2, avx2 or avx512");
    return limit;
}

void limitVectorKernels() {
    // Highway gives better targets lower bits.
    const std::string limit = instructionSetLimit();
    if (limit == "sse4.2") hwy::DisableTargets(HWY_SSE4 - 1);
    if (limit == "avx2") hwy::DisableTargets(HWY_AVX2 - 1);
}

}  // namespace bake
