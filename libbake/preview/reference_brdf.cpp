#include "bake/preview/reference_brdf.h"

#include "bake/core/ggx.h"
#include "bake/ibl/fgd.h"

namespace bake {
namespace {

// The shaders have these floors, to stay within half floats. The same ones here give the same BRDF.
constexpr float kLeastAlpha = 0.002f;
constexpr float kLeastSheenRoughness = 0.07f;
constexpr float kLeastViewCosine = 1e-3f;

// Each way of drawing keeps some chance. A faint highlight may face a bright light, and only the cosine finds sheen.
constexpr float kLeastSpecularChance = 0.1f;
constexpr float kMostSpecularChance = 0.95f;

constexpr int kTableSide = 64;

}  // namespace

LobeAlbedos::LobeAlbedos() : table_(bakeFgdTable(kTableSide)) {}

// The table's outer texel centres lie half a texel inside 0 and 1, and its slope is carried on from there. Holding its
// value instead would cost a white metal of roughness 1 a fiftieth of its light.
Vec3 LobeAlbedos::at(float viewCosine, float roughness) const {
    const float x = saturate(viewCosine) * kTableSide - 0.5f;
    const float y = saturate(roughness) * kTableSide - 0.5f;
    const int left = std::clamp(int(x), 0, kTableSide - 2);
    const int top = std::clamp(int(y), 0, kTableSide - 2);
    const auto alongRow = [&](int row) { return mix(table_.at(left, row), table_.at(left + 1, row), x - float(left)); };
    return max(mix(alongRow(top), alongRow(top + 1), y - float(top)), Vec3{});
}

ReferenceBrdf::ReferenceBrdf(Vec3 normal, Vec3 albedo) : frame_(Frame::around(normal)), diffuse_(albedo) {}

// One scattering by GGX with F = 1 reflects E = x + y, and loses the rest between its facets. The lobe is scaled by
// 1 + F0 (1 / E - 1) to give that back (Turquin 2019). Lambert gets what GGX leaves, and both get what the sheen
// leaves. So a white metal or dielectric reflects 1, to the accuracy of the table. Half way between them it reflects
// 0.76, because F0 and the diffuse colour are mixed, and not the two BRDFs.
//
// As in the shaders, the scaling depends on the view alone, so the BRDF is not reciprocal; and where a smooth sheen at
// a grazing view reflects more than 1, nothing holds it back.
ReferenceBrdf::ReferenceBrdf(Vec3 normal, Vec3 view, const ReferenceMaterial& material, const LobeAlbedos& albedos)
    : frame_(Frame::around(normal)),
      f0_(mix(material.dielectricF0, material.baseColor, material.metallic)),
      sheen_(material.sheenColor * material.coverage),
      alpha_(std::max(square(material.roughness), kLeastAlpha)) {
    const Vec3 white{1, 1, 1};
    const Vec3 local = frame_.toLocal(view);
    view_ = normalize({local.x, local.y, std::max(local.z, kLeastViewCosine)});

    const float sheenRoughness = std::max(material.sheenRoughness, kLeastSheenRoughness);
    sheenPower_ = 1 / square(sheenRoughness);
    const float sheenAlbedo = std::min(albedos.at(view_.z, sheenRoughness).z, 1.0f);
    const float underSheen = 1 - maxComponent(material.sheenColor) * sheenAlbedo;

    const Vec3 ggx = albedos.at(view_.z, material.roughness);
    const Vec3 gain = (white + f0_ * (1 / (ggx.x + ggx.y) - 1)) * std::lerp(material.specular, 1.0f, material.metallic);
    const Vec3 specularAlbedo = (f0_ * ggx.x + Vec3::all(ggx.y)) * gain;
    specularGain_ = gain * (underSheen * material.coverage);
    diffuse_ = material.reflected * max(white - specularAlbedo, Vec3{}) * ((1 - material.metallic) * underSheen);

    const float specular = luminance(specularAlbedo) * underSheen * material.coverage;
    const float all = specular + luminance(diffuse_ + sheen_ * sheenAlbedo);
    specularChance_ = std::clamp(all > 0 ? specular / all : 0, kLeastSpecularChance, kMostSpecularChance);
}

// Charlie's D = (2 + p) sin^p / 2 pi, with Neubelt's V = 1 / (4 (n.l + n.v - n.l n.v)).
Vec3 ReferenceBrdf::sheenTimesCosine(Vec3 light, Vec3 half) const {
    if (sheen_ == Vec3{}) return {};
    const float distribution = (2 + sheenPower_) * std::pow(saturate(1 - square(half.z)), sheenPower_ / 2) / (2 * kPi);
    const float visibility = 1 / (4 * (light.z + view_.z - light.z * view_.z));
    return sheen_ * (distribution * visibility * light.z);
}

// With s = smithRoot(), masking is G1 = 2 / (1 + s(v)) and G2 = 2 / (s(v) + s(l)). GGX times the cosine is
// F D G2 / (4 n.v), and mirroring the view in a visible normal has the density D G1 / (4 n.v).
ReferenceBrdf::Response ReferenceBrdf::respond(Vec3 direction) const {
    const Vec3 light = frame_.toLocal(direction);
    if (light.z <= 0) return {};
    const float cosineDensity = light.z / kPi;
    Response response{diffuse_ * cosineDensity, (1 - specularChance_) * cosineDensity};
    if (specularChance_ == 0) return response;

    const Vec3 half = normalize(view_ + light);
    const float lobe = ggxDistribution(half, alpha_) / (2 * view_.z);
    const float atView = smithRoot(view_.z, alpha_);
    const Vec3 fresnel = mix(f0_, {1, 1, 1}, std::pow(1 - saturate(dot(view_, half)), 5.0f));
    response.value += fresnel * specularGain_ * (lobe / (atView + smithRoot(light.z, alpha_)));
    response.value += sheenTimesCosine(light, half);
    response.density += specularChance_ * lobe / (1 + atView);
    return response;
}

// u.x chooses the lobe, and is then stretched back over [0, 1), so that a stratified `u` stays stratified.
Vec3 ReferenceBrdf::draw(Vec2 u) const {
    if (u.x < specularChance_) return frame_.toWorld(sampleGgx(view_, alpha_, {u.x / specularChance_, u.y}).light);
    return frame_.toWorld(cosineDirection({(u.x - specularChance_) / (1 - specularChance_), u.y}));
}

}  // namespace bake
