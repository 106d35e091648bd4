// The weights with which a prefilter blurs, for n = v = r.
#pragma once

#include "bake/format/lobe_kind.h"
#include "bake/format/vector.h"

namespace bake {

struct Lobe {
    LobeKind kind = LobeKind::Ggx;
    float roughness = 1;

    float alpha() const { return square(roughness); }
    /// Charlie's power of (1 - cosine).
    float exponent() const { return 0.5f / square(roughness); }
    /// The angle over which the weight changes much.
    float width() const { return kind == LobeKind::Ggx ? alpha() : std::min(1.8f / exponent(), 1.0f); }
};

}  // namespace bake
