// bake/runtime.h, on a driver that the tests hand in.
#include <catch2/catch.hpp>

#include "bake/runtime.h"
#include "runtime/fixtures/fake_gl.h"
#include "runtime/fixtures/made_export.h"
#include "runtime/portable/allocations.h"

namespace bake::test {
namespace {

using Catch::Contains;

struct Game {
    FakeGl gl;
    DeviceExport made = madeExport();
    bake_runtime* runtime = bake_runtime_create();

    ~Game() { bake_runtime_destroy(runtime); }

    bake_result load(const Bytes& bytes, bake_target target = BAKE_TARGET_AUTO) const {
        return bake_runtime_load(runtime, bytes.data(), bytes.size(), target);
    }
    bake_result load(bake_target target = BAKE_TARGET_AUTO) const {
        return load(encodeDeviceLighting(made.lighting), target);
    }
    Bytes fileOfPage(size_t page) const { return encodeDevicePage(made.pages[page], made.lighting, page); }
    bake_result loadPage(size_t page, const Bytes& bytes) const {
        return bake_runtime_load_page(runtime, page, bytes.data(), bytes.size());
    }
    bake_result loadPage(size_t page) const { return loadPage(page, fileOfPage(page)); }
    void loadAll() const {
        REQUIRE(load() == BAKE_OK);
        for (size_t page = 0; page < made.pages.size(); ++page) REQUIRE(loadPage(page) == BAKE_OK);
    }
    bake_page page(size_t index) const {
        bake_page result{};
        REQUIRE(bake_runtime_get_page(runtime, index, &result) == BAKE_OK);
        return result;
    }
    float redOnBall() const {
        const float centre[3] = {};
        bake_object_light light{};
        REQUIRE(bake_runtime_light_object(runtime, centre, 0.1f, &light) == BAKE_OK);
        return light.sh[0][0];
    }
    std::string message() const { return bake_runtime_message(runtime); }
};

TEST_CASE_METHOD(Game, "a loader that lacks a function is refused, and the earlier one stays") {
    CHECK(bake_use_gl_loader(nullptr) == BAKE_ERROR_ARGUMENT);
    const auto olderDriver = [](const char* name) {
        return std::string_view(name) == "glTexStorage2D" ? nullptr : FakeGl::load(name);
    };
    CHECK(bake_use_gl_loader(olderDriver) == BAKE_ERROR_NO_GL);
    loadAll();
    CHECK(gl.draws == 3 + 3);
}

TEST_CASE_METHOD(Game, "the lights, the sky and the probes are those of the export") {
    loadAll();
    CHECK(bake_runtime_page_count(runtime) == 3);
    CHECK(bake_runtime_light_count(runtime) == 3);
    CHECK(std::string(bake_runtime_light_name(runtime, kTorch)) == "torch");
    CHECK(bake_runtime_light_name(runtime, 3) == nullptr);
    size_t light = 0;
    CHECK(bake_runtime_find_light(runtime, "sign", &light) == BAKE_OK);
    CHECK(light == kSign);

    bake_shared shared{};
    REQUIRE(bake_runtime_get_shared(runtime, &shared) == BAKE_OK);
    CHECK(gl.objects[shared.environment.texture] == 6 * 4 * 4 * 4);
    CHECK(gl.objects[shared.fgd] == 4 * 4 * 8);
    CHECK(gl.objects[shared.specular_occlusion] == 27);
    CHECK((shared.environment.scale == 2 && shared.environment.last_mip == 2 && shared.environment.sh[0][1] == 0.25f));
    CHECK(std::string(shared.environment.mip_function) == "bake_mipFilament");
    CHECK((shared.sheen.texture == 0 && shared.sheen.mip_function == nullptr));

    CHECK(redOnBall() == Approx(2 + 1 + 0.5 + 0.25));
    REQUIRE(bake_runtime_set_light(runtime, kLamp, 3, 0, 0) == BAKE_OK);
    CHECK(redOnBall() == Approx(2 + 3 + 0.5 + 0.25));

    const float low[3] = {9, 0, 0};
    const float high[3] = {10, 1, 1};
    bake_reflection_list list{};
    REQUIRE(bake_runtime_reflections_around(runtime, low, high, &list) == BAKE_OK);
    CHECK((list.count == 1 && list.indices[0] == 1));

    CHECK_THAT(bake_shader_file("ibl.glsl"), Contains("bake_mipFilament") && Catch::EndsWith("#endif\n"));
    CHECK(bake_shader_file("none.glsl") == nullptr);
}

TEST_CASE_METHOD(Game, "an update reports what the driver was given, allocates nothing, and is free when idle") {
    loadAll();
    const size_t draws = gl.draws;
    const size_t vertices = gl.vertices;
    bake_work work{};
    const size_t allocations = allocationCount();
    const bake_result set = bake_runtime_set_light(runtime, kLamp, 0.5f, 0.5f, 0.5f);
    const bake_result updated = bake_runtime_update(runtime, BAKE_NO_BUDGET, &work);
    const size_t allocated = allocationCount() - allocations;
    CHECK((set == BAKE_OK && updated == BAKE_OK));
    CHECK(allocated == 0);
    CHECK((work.draws == 5 && gl.draws - draws == 5));
    CHECK(gl.vertices - vertices == 4 * (6 + kTilesOfProbe / 2));
    CHECK((work.texels == (6 + kTilesOfProbe / 2) * kTileTexels && work.waiting_texels == 0));

    const size_t calls = gl.calls;
    CHECK(bake_runtime_update(runtime, BAKE_NO_BUDGET, nullptr) == BAKE_OK);
    CHECK(gl.calls == calls);
}

TEST_CASE_METHOD(Game, "pages take and give back their memory one by one") {
    REQUIRE(load() == BAKE_OK);
    const auto withoutPages = gl.objects;
    const size_t bytes = gl.textureBytes();
    CHECK(page(2).lightmap == 0);

    // No switch reaches this page, so it keeps only its light, its directions and its mask.
    REQUIRE(loadPage(2) == BAKE_OK);
    CHECK(gl.textureBytes() - bytes == kMadePageSize * kMadePageSize * (8 + 4 + 4));
    REQUIRE(loadPage(0) == BAKE_OK);
    const size_t withTwo = gl.textureBytes();
    REQUIRE(loadPage(0) == BAKE_OK);
    CHECK(gl.textureBytes() == withTwo);

    CHECK(bake_runtime_drop_page(runtime, 2) == BAKE_OK);
    CHECK((page(2).lightmap == 0 && page(0).lightmap != 0));
    CHECK(bake_runtime_drop_page(runtime, 1) == BAKE_OK);
    CHECK(bake_runtime_drop_page(runtime, 0) == BAKE_OK);
    CHECK(gl.objects == withoutPages);
    bake_runtime_destroy(std::exchange(runtime, nullptr));
    CHECK((gl.objects.empty() && gl.strayDeletions == 0));
}

TEST_CASE_METHOD(Game, "a call before a load says so") {
    size_t light = 0;
    bake_shared shared{};
    CHECK(loadPage(0) == BAKE_ERROR_NOT_LOADED);
    CHECK(bake_runtime_set_light(runtime, 0, 1, 1, 1) == BAKE_ERROR_NOT_LOADED);
    CHECK(bake_runtime_update(runtime, BAKE_NO_BUDGET, nullptr) == BAKE_ERROR_NOT_LOADED);
    CHECK(bake_runtime_find_light(runtime, "lamp", &light) == BAKE_ERROR_NOT_LOADED);
    CHECK(bake_runtime_get_shared(runtime, &shared) == BAKE_ERROR_NOT_LOADED);
    CHECK(message() == "no lighting is loaded");
    CHECK(gl.calls == 0);
}

TEST_CASE_METHOD(Game, "a bad argument is refused, and changes nothing") {
    loadAll();
    size_t light = 0;
    bake_object_light onBall{};
    const float centre[3] = {0, NAN, 0};
    CHECK(bake_runtime_update(nullptr, 0, nullptr) == BAKE_ERROR_ARGUMENT);
    CHECK(bake_runtime_load(runtime, nullptr, 8, BAKE_TARGET_AUTO) == BAKE_ERROR_ARGUMENT);
    CHECK(bake_runtime_get_page(runtime, 0, nullptr) == BAKE_ERROR_ARGUMENT);
    CHECK(bake_runtime_light_object(runtime, centre, 1, &onBall) == BAKE_ERROR_ARGUMENT);
    CHECK(bake_runtime_drop_page(runtime, 3) == BAKE_ERROR_ARGUMENT);
    CHECK_THAT(message(), Contains("no page 3"));
    CHECK(bake_runtime_find_light(runtime, "moon", &light) == BAKE_ERROR_ARGUMENT);
    CHECK_THAT(message(), Contains("'moon'"));
    CHECK(bake_runtime_set_light(runtime, 3, 1, 1, 1) == BAKE_ERROR_ARGUMENT);
    for (const float bad : {-1.0f, NAN, INFINITY, 2e6f})
        CHECK(bake_runtime_set_light(runtime, kLamp, 1, bad, 1) == BAKE_ERROR_ARGUMENT);
    bake_work work{};
    CHECK(bake_runtime_update(runtime, BAKE_NO_BUDGET, &work) == BAKE_OK);
    CHECK(work.draws == 0);
}

TEST_CASE_METHOD(Game, "each fault of a file has its code, and leaves what was loaded") {
    loadAll();
    const auto objects = gl.objects;
    const Bytes whole = encodeDeviceLighting(made.lighting);
    const auto withByte = [&](size_t place, uint8_t value) {
        Bytes bytes = whole;
        bytes[place] = value;
        return bytes;
    };
    constexpr size_t kVersion = 8, kTopOfLightCount = 35;
    CHECK(load(fileOfPage(0)) == BAKE_ERROR_NOT_AN_EXPORT);
    CHECK(load(withByte(kVersion, 99)) == BAKE_ERROR_NEWER_FORMAT);
    CHECK(load(withByte(kTopOfLightCount, 1)) == BAKE_ERROR_DAMAGED);
    CHECK(load(Bytes(whole.begin(), whole.end() - 1)) == BAKE_ERROR_CUT_OFF);
    CHECK_THAT(message(), Contains("lighting.bin: is cut off"));
    CHECK(loadPage(0, fileOfPage(1)) == BAKE_ERROR_OTHER_EXPORT);
    ++made.lighting.identity;
    CHECK(loadPage(0) == BAKE_ERROR_OTHER_EXPORT);
    CHECK_THAT(message(), Contains("lighting_page_0.bin"));
    CHECK(gl.objects == objects);
}

TEST_CASE_METHOD(Game, "each thing that a device lacks has its code, and leaves what was loaded") {
    loadAll();
    const auto objects = gl.objects;
    SECTION("ES 3.0") {
        gl.majorVersion = 2;
        CHECK(load() == BAKE_ERROR_NO_GL);
    }
    SECTION("a texture as large as a page") {
        made.lighting.pageSize = 4096;
        CHECK(load() == BAKE_ERROR_TOO_LARGE);
        CHECK_THAT(message(), Contains("4096") && Contains("2048") && Contains("smaller pages"));
    }
    SECTION("ASTC") {
        gl.extensions = {"GL_EXT_color_buffer_float"};
        made.pages[0].lightmap.lightPool = {PixelFormat::Astc, {4, 4, 1}, {Bytes(16)}};
        CHECK(loadPage(0) == BAKE_ERROR_NO_ASTC);
        CHECK_THAT(message(), Contains("etc2"));
    }
    SECTION("float targets") {
        gl.extensions = {"GL_EXT_color_buffer_half_float"};
        CHECK(load(BAKE_TARGET_PACKED_FLOATS) == BAKE_ERROR_NO_TARGET);
        gl.extensions = {};
        CHECK(load(BAKE_TARGET_HALF_FLOATS) == BAKE_ERROR_NO_TARGET);
    }
    SECTION("a target that it claimed") {
        gl.framebuffersAreComplete = false;
        CHECK(load() == BAKE_ERROR_NO_TARGET);
    }
    SECTION("a working compiler") {
        gl.compiles = false;
        CHECK(load() == BAKE_ERROR_DRIVER);
    }
    SECTION("memory") {
        gl.memory = gl.textureBytes() + 1000;
        CHECK(load() == BAKE_ERROR_OUT_OF_MEMORY);
    }
    CHECK(gl.objects == objects);
    CHECK(page(0).lightmap != 0);
}

TEST_CASE_METHOD(Game, "a page that finds no memory leaves nothing behind, and loads when another is dropped") {
    REQUIRE(load() == BAKE_OK);
    REQUIRE(loadPage(0) == BAKE_OK);
    const auto objects = gl.objects;
    gl.memory = gl.textureBytes() + 15000;
    CHECK(loadPage(1) == BAKE_ERROR_OUT_OF_MEMORY);
    CHECK(gl.objects == objects);
    CHECK(page(1).lightmap == 0);
    REQUIRE(bake_runtime_drop_page(runtime, 0) == BAKE_OK);
    CHECK(loadPage(1) == BAKE_OK);
}

TEST_CASE_METHOD(Game, "after a lost context no call is made, the lights go on, and a load brings all back") {
    loadAll();
    const size_t objects = gl.objects.size();
    bake_context_lost();
    gl.replaceContext();
    const size_t calls = gl.calls;
    CHECK(bake_runtime_set_light(runtime, kLamp, 0, 0, 0) == BAKE_OK);
    CHECK(bake_runtime_update(runtime, BAKE_NO_BUDGET, nullptr) == BAKE_ERROR_CONTEXT_LOST);
    CHECK(loadPage(0) == BAKE_ERROR_CONTEXT_LOST);
    CHECK(bake_runtime_drop_page(runtime, 1) == BAKE_OK);
    CHECK(page(0).lightmap == 0);
    CHECK(gl.calls == calls);

    loadAll();
    CHECK(gl.objects.size() == objects);
    CHECK(gl.strayDeletions == 0);
    CHECK(redOnBall() == Approx(2 + 0.5 + 0.25));
}

}  // namespace
}  // namespace bake::test
