// The first half of the split sum: an environment blurred by a lobe, one roughness for each mip.
#pragma once

#include "bake/core/journal.h"
#include "bake/format/mip_mapping.h"
#include "bake/format/probes.h"
#include "bake/ibl/sampled_filter.h"
#include "bake/image/environment.h"

namespace bake {

enum class PrefilterMethod { Tree, Mis };

struct PrefilterSettings {
    int size = 256;  ///< A power of two.
    MipMapping mapping = MipMapping::Unreal;
    LobeKind lobe = LobeKind::Ggx;
    PrefilterMethod method = PrefilterMethod::Tree;
    SamplingSettings sampling;
};

struct Prefiltered {
    std::vector<CubeMap> mips;  ///< Down to one texel. Each texel is the mean, over it, of the convolution.
    std::vector<float> roughness;
    IrradianceSh sh;
};

/// `environment` is taken by value so that a large one can be freed as soon as it is resampled.
Prefiltered prefilter(Environment environment, const PrefilterSettings& settings, Journal& journal);

}  // namespace bake
