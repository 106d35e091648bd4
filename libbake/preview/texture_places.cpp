#include "bake/preview/texture_places.h"

namespace bake {

TexturePlaces::TexturePlaces(const Material& material) {
    for (const TextureUse* use : Material::texturesOf(material)) {
        if (use->image < 0) continue;
        if (first_.image < 0) first_ = *use;
        alike_ &= lieAlike(*use, first_);
        if (lieAlike(*use, first_) || followsFirst(*use)) continue;
        if (secondSet_ < 0) secondSet_ = use->uvSet;
        complete_ &= use->uvSet == secondSet_;
    }
}

bool TexturePlaces::followsFirst(const TextureUse& use) const {
    return use.uvSet == first_.uvSet && std::isnormal(cross(first_.uAxis, first_.vAxis));
}

std::array<Vec3, 3> TexturePlaces::matrixOf(const TextureUse& use) const {
    if (use.image < 0 || lieAlike(use, first_)) return {{{1, 0, 0}, {0, 1, 0}, {}}};
    if (!followsFirst(use))
        return {{{use.uAxis.x, use.uAxis.y, 0}, {use.vAxis.x, use.vAxis.y, 0}, {use.offset.x, use.offset.y, 1}}};
    // The first's transform is undone, and its own applied.
    const auto carried = [&](Vec2 step) {
        return (use.uAxis * cross(step, first_.vAxis) + use.vAxis * cross(first_.uAxis, step)) /
               cross(first_.uAxis, first_.vAxis);
    };
    const Vec2 u = carried({1, 0}), v = carried({0, 1}), offset = use.offset - carried(first_.offset);
    return {{{u.x, u.y, 0}, {v.x, v.y, 0}, {offset.x, offset.y, 0}}};
}

}  // namespace bake
