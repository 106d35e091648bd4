#include <GLES3/gl3.h>

#include "bake/core/ggx.h"
#include "bake/format/directions.h"
#include "bake/format/shadowmask.h"
#include "bake/image/srgb.h"
#include "bake/preview/headless_gl.h"
#include "bake/preview/program.h"
#include "bake/preview/shot.h"
#include "bake/runtime/shader_pack.h"
#include "support/fixtures.h"
#include "support/specular_cases.h"

namespace bake::test {
namespace {

/// Evaluates a GLSL expression of `mediump vec4 v` for each input.
std::vector<Vec3> evaluate(const std::string& expression, const std::vector<Vec4>& inputs) {
    requireHeadlessGl();
    std::string source = "#version 300 es\nprecision mediump float;\n";
    for (const char* file :
         {"ibl", "cone", "specular_occlusion", "brdf", "display", "texel", "direction", "shadowmask"})
        source += shaderFile(concat(file, ".glsl"));
    source +=
        "uniform highp sampler2D u_in;\nout vec4 o;\nvoid main() { vec4 v = texelFetch(u_in, ivec2(gl_FragCoord.xy), "
        "0); o = vec4(vec3(" +
        expression + "), 1.0); }";
    const Program program(shaderSource("programs/fullscreen.vert"), source);
    const RenderTarget target(int(inputs.size()), 1);
    const GlObject texture = makeTexture(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, GLsizei(inputs.size()), 1, 0, GL_RGBA, GL_FLOAT, inputs.data());
    target.bind();
    program.bind({{"u_in", texture}});
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_BLEND);
    glBindVertexArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return target.read().pixels;
}

/// The largest difference between GLSL and C++ over random inputs from 0 to 1.
float disagreement(const std::string& expression, const std::function<Vec3(Vec4)>& exact) {
    Random random(1);
    std::vector<Vec4> inputs(1000);
    for (Vec4& v : inputs) v = {random.uniform(), random.uniform(), random.uniform(), random.uniform()};
    const std::vector<Vec3> got = evaluate(expression, inputs);
    float worst = 0;
    for (size_t i = 0; i < got.size(); ++i)
        worst = isFinite(got[i]) ? std::max(worst, maxComponent(abs(got[i] - exact(inputs[i])))) : INFINITY;
    return worst;
}

TEST_CASE("one lamp and an even sky come back from their moments, under a tilted normal") {
    const auto tilted = [](float x, float y) { return normalize({x - 0.5f, y - 0.5f, 0.6f}); };
    // With a share z of the sky and 1 - z of a lamp along l, F = 2 z + (1 - z) and m = z n0 + (1 - z) l.
    const std::string lamp = "normalize(vec3(v.xy - 0.5, 0.6))";
    const std::string normal = "normalize(vec3(v.w - 0.5, -0.2, 0.6))";
    const std::string lean = "mix(" + lamp + ", vec3(0.0, 0.0, 1.0), v.z) / (1.0 + v.z)";
    const auto exact = [&](Vec4 v) {
        const auto irradiance = [&](Vec3 n) {
            return v.z * (1 + n.z) / 2 + (1 - v.z) * saturate(dot(n, tilted(v.x, v.y)));
        };
        return Vec3::all(irradiance(tilted(v.w, 0.3f)) / irradiance({0, 0, 1}));
    };
    CHECK(disagreement("bake_directionalFactor(bake_splitLight(" + lean +
                           ", vec3(0.0, 0.0, 1.0)), vec3(0.0, 0.0, 1.0), " + normal + ")",
                       exact) < 0.01);
}

TEST_CASE("stored directions and a mixed light's box are read alike in C++ and in GLSL") {
    const auto moments = [](Vec4 v) {
        const auto byte = [](float value) { return uint8_t(std::floor(255 * value)); };
        const LightMoments read = decodeDirection({byte(v.x), byte(v.y), byte(v.z), byte(0.5f + v.w / 2)}, 1);
        return (read.lean + Vec3::all(read.total)) / 32;
    };
    CHECK(disagreement("bake_directionMoments(floor(255.0 * vec4(v.xyz, 0.5 + v.w / 2.0)) / 255.0, vec3(1.0)).xyz",
                       moments) < 0.002);
    const MaskedLight light{0, {{0.1f, 0, -1}, {0.9f, 1, 2}}};
    CHECK(disagreement("bake_mixedShare(v.xyz, vec3(0.1, 0.0, -1.0), vec3(0.9, 1.0, 2.0))",
                       [&](Vec4 v) { return Vec3::all(light.drawnShareAt(v.xyz())); }) < 0.02);
}

TEST_CASE("mediump is 16 bits here, and no lobe gives NaN or infinity in it") {
    CHECK(evaluate("(v.x + v.y) - v.z", {{1, 1e-4f, 1, 0}})[0].x == 0);
    std::vector<Vec4> sweep;
    const std::array ends{0.0f, 1e-4f, 0.01f, 0.05f, 0.5f, 0.9995f, 1.0f};
    for (size_t i = 0; i < 2401; ++i) sweep.push_back({ends[i % 7], ends[i / 7 % 7], ends[i / 49 % 7], ends[i / 343]});
    for (const char* expression :
         {"bake_ggx(v.x, v.y, v.z, v.w, vec3(sqrt(1.0 - v.w * v.w), 0.0, 0.0)), "
          "bake_charlie(v.x, v.y, v.z, v.w), bake_specularOcclusionFit(v.x, v.y, v.z)",
          "bake_mipUnreal(v.x, 8.0), bake_antialiasedRoughness(v.x, v.yyy, v.zzz), "
          "bake_normalisation(v.xxx * 1e-20, v.yyy).x",
          "bake_fittedReflection(v.xxx, v.zzz * 1e-20, v.yyy, v.yyy, v.www, v.x)",
          "bake_splitLight(bake_lean(v), vec3(0.0, 0.0, 1.0)).xzw", "bake_directionMoments(v, v.xxx).xyw",
          "bake_highlightRoughness(v.x, v.yzw)", "bake_coneAxis(v.xy)"}) {
        INFO(expression);
        CHECK(std::ranges::all_of(evaluate(expression, sweep), isFinite));
    }
    // The peak of GGX at roughness 0.05, seen from above.
    CHECK(evaluate("bake_ggx(v.x, v.y, v.y, v.y, v.zzz)", {{0.05f, 1, 0, 0}})[0].x ==
          Approx(1 / (4 * kPi * std::pow(0.05, 4))).epsilon(0.02));
}

TEST_CASE("formulas that C++ has too agree with it") {
    CHECK(disagreement("bake_coneAxis(v.xy)", [](Vec4 v) { return decodeCone(v).axis; }) < 5e-3);
    const auto occlusion = [](Vec4 v) { return Vec3::all(ambientOcclusion(decodeCone(v), {0, 0, 1})); };
    for (const auto& form : {std::pair("Exact", 0.005), {"Quadratic", 0.032}, {"Linear", 0.11}}) {
        CHECK(disagreement(concat("bake_ambientOcclusion(bake_coneAxis(v.xy), v.z, v.w, bake_coneShare", form.first,
                                  "(v.z), vec3(0, 0, 1))"),
                           occlusion) < form.second);
    }
    CHECK(disagreement("bake_encodeSrgb(bake_rollOff(v.xyz * 8.0 * v.w))", [](Vec4 v) {
              const Rgba8 bytes = displayPixel(v.xyz() * (8 * v.w));
              return Vec3{float(bytes[0]), float(bytes[1]), float(bytes[2])} / 255;
          }) < 6e-3);
    CHECK(disagreement("bake_decodeRgbm(v, 2.0)", [](Vec4 v) { return v.xyz() * v.xyz() * (2 * square(v.w)); }) < 8e-3);
    const char* names[] = {"Unreal", "Filament", "Unity", "Linear"};
    for (int mapping = 0; mapping < 4; ++mapping) {
        CHECK(evaluate(concat("bake_mip", names[mapping], "(v.x, 8.0)"),
                       {{roughnessOfMip(MipMapping(mapping), 256, 3)}})[0]
                  .x == Approx(3).margin(0.01));
    }
}

TEST_CASE("between the default mapping's last mips, a highlight's peak goes as 1 / roughness^4") {
    const auto peakOfMip = [](int mip) { return std::pow(roughnessOfMip(MipMapping::Unreal, 256, mip), -4.0f); };
    for (const float roughness : {0.32f, 0.4f, 0.5f, 0.6f, 0.75f, 0.99f}) {
        const float mip = evaluate("bake_mipUnrealBlended(v.x, 8.0)", {{roughness}})[0].x;
        const float drawn = std::lerp(peakOfMip(int(mip)), peakOfMip(int(mip) + 1), mip - std::floor(mip));
        CHECK(drawn == Approx(std::pow(roughness, -4.0f)).epsilon(0.04));
    }
    CHECK(evaluate("bake_mipUnrealBlended(v.x, 8.0) - bake_mipUnreal(v.x, 8.0)", {{0.25f}})[0].x == 0);
}

TEST_CASE("the fitted specular occlusion is within 0.05 of brute force") {
    const std::vector<SpecularCase> cases = specularCases(4000);
    std::vector<Vec4> inputs(cases.size());
    std::ranges::transform(cases, inputs.begin(), [](const SpecularCase& c) {
        return Vec4{c.roughness, c.cosBeta, c.aperture};
    });
    const std::vector<Vec3> got = evaluate("bake_specularOcclusionFit(v.x, v.y, v.z)", inputs);
    double squares = 0;
    for (size_t i = 0; i < got.size(); ++i) squares += square(got[i].x - cases[i].share);
    CHECK(std::sqrt(squares / 4000) < 0.05);
}

TEST_CASE("a tangent-space cone follows a skinned vertex") {
    requireHeadlessGl();
    const std::vector<std::string> options{"SKINNED", "CONE_TANGENT_SPACE", "CONES", "VIEW_CONES"};
    const Program program(shaderSource("programs/surface.vert", options),
                          shaderSource("programs/surface.frag", options));
    const RenderTarget target(2, 2);
    const GlObject vertices(GlObject::Kind::VertexArray);
    glBindVertexArray(vertices);
    const GlObject buffer = makeBuffer(GL_ARRAY_BUFFER, asBytes(std::vector<Vec3>{{-9, -9, 0}, {9, -9, 0}, {0, 9, 0}}));
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, nullptr);
    const Vec4 cone = encodeCone({{0.6f, 0, 0.8f}});
    glVertexAttrib3f(1, 0, 0, 1);
    glVertexAttrib4f(2, 1, 0, 0, 1);
    glVertexAttrib4fv(6, &cone.x);
    glVertexAttrib4f(8, 1, 0, 0, 0);
    glVertexAttrib4f(9, 1, 0, 0, 0);
    const Mat4 quarterTurn{{{{0, 1, 0, 0}, {-1, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}}};
    program.set({{"u_worldFromObject", floatsOf(Mat4{})},
                 {"u_clipFromWorld", floatsOf(Mat4{})},
                 {"u_joints", floatsOf(std::array{Mat4{}, quarterTurn})},
                 {"u_opaque", {1}}});
    target.bind();
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_BLEND);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK(length(target.read().pixels[0] * 2 - Vec3{1, 1, 1} - Vec3{0, 0.6f, 0.8f}) < 0.01);
}

}  // namespace
}  // namespace bake::test
