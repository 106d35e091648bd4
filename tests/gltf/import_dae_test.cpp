// COLLADA files.
#include "bake/scene/surface_point.h"
#include "gltf/imported.h"
#include "support/process.h"

namespace bake::test {
namespace {

TEST_CASE("a DAE in centimetres with Z up is read however it was saved, with space before its numbers") {
    const TempFolder folder;
    for (const std::string& text : savedVariants(R"(<?xml version="1.0"?>
<COLLADA version="1.4.1"><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert><diffuse><color>  1 0 0 1 </color></diffuse>
</lambert></technique></profile_COMMON></effect></library_effects>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="9"> 0 0 0 100 0 0 0 0 200</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>
)")) {
        CHECK(relativeError(cornersOf(imported(writeFile(folder / "a.dae", text))),
                            std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}}) < 1e-6);
        CHECK_THAT(errorOf([&] { imported(writeFile(folder / "a.dae", text.substr(0, text.size() - 40))); }),
                   Contains("cut off"));
    }
}

TEST_CASE("a DAE's lights have their nodes' names and whole cones, and Blender's area lamp is no point") {
    const TempFolder folder;
    const Path file = writeFile(folder / "a.dae", R"(<COLLADA version="1.4.1">
<asset><contributor><authoring_tool>Blender 3.4.1</authoring_tool></contributor></asset>
<library_lights><light id="s"><technique_common><spot><color>2 0 0</color><falloff_angle>60</falloff_angle>
<falloff_exponent>0.25</falloff_exponent></spot></technique_common><extra><technique><spotblend>0.25</spotblend></technique></extra></light>
<light id="a"><technique_common><point><color>1 1 1</color></point></technique_common><extra><technique><type>4</type></technique></extra></light>
</library_lights><library_visual_scenes><visual_scene id="v"><node id="ID7" name="Porch"><instance_light url="#s"/></node>
<node name="Porch"><instance_light url="#s"/></node><node id="Panel"><instance_light url="#a"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#v"/></scene></COLLADA>)");
    Journal journal;
    const Scene scene = readScene(file, Images::All, journal);
    REQUIRE(scene.lights.size() == 2);
    CHECK(scene.nodes[scene.lights[0].node].name == "Porch");
    CHECK(std::ranges::count(scene.nodes, "ID7", &Node::name) == 1);
    CHECK(scene.lights[0].intensity.x == Approx(2 * 54.351).epsilon(1e-4));
    CHECK(scene.lights[0].outerConeAngle == Approx(kPi / 6));
    CHECK(scene.lights[0].innerConeAngle == Approx(kPi / 8));
    CHECK_THAT(journal.warnings().at(0), Contains("'Panel' is left out"));
}

}  // namespace
}  // namespace bake::test
