"""The gltf target, and the optimisers' flags for the other targets."""
import json
import re
import shutil
import unittest
from pathlib import Path

import numpy as np

import levels
from harness import (SAMPLE, SUNNY_SKY, Floats, attempt, blocks_of, read_image, relative_error, run, run_block,
                     run_page, scratch, shrunk)
from levels import Json
from surfaces import Model, Place, bilinear, find, read_models, scatter

POINT_COUNT = 400
# What the docs give their optimisers, and what those write.
OPTIMISED_FILES = ("shipped/scene.glb", "packed.glb", "optimised.glb")


def lit(model: Model) -> list[Json]:
    return [primitive for primitive in model.primitives if primitive["node"] not in ("poster", "UCX_barrier")]


def lightmap_at(model: Model, points: Floats) -> Floats:
    """Irradiance / pi, as a viewer with MOZ_lightmap reads it."""
    pages: dict[int, Floats] = {}
    light = []
    for place in find(lit(model), points):
        reference = model.json["materials"][place.primitive["material"]]["extensions"]["MOZ_lightmap"]
        source = model.json["textures"][reference["index"]]["source"]
        if source not in pages:
            stored = model.image(source)
            pages[source] = np.where(stored < 0.04045, stored / 12.92, ((stored + 0.055) / 1.055) ** 2.4)
        light.append(bilinear(pages[source], place.value(f"TEXCOORD_{reference['texCoord']}")) * reference["intensity"])
    return np.array(light)


def master_place(place: Place) -> Floats:
    """The page and the coordinates, as docs/formats.md gives them for a baked folder."""
    whole_page = [1, 1, 0, 0, place.primitive["extras"].get("bake_lightmap_page", 0)]
    numbers = place.primitive["nodeExtras"].get("bake_lightmap", whole_page)
    return np.array([numbers[4], *(place.value("TEXCOORD_1") * numbers[:2] + numbers[2:4])])


def occlusion_at(model: Model, places: list[Place]) -> Floats:
    images = {index: model.image(index) for index in {place.primitive["occlusion"]["image"] for place in places}}
    return np.array([bilinear(images[place.primitive["occlusion"]["image"]], place.uv("occlusion"))[0]
                     for place in places])


def export(baked: Path) -> tuple[Model, str]:
    """The valid export, and its summary."""
    folder = baked.with_name(baked.name + "-gltf")
    summary = run("bake-export", baked, "-o", folder, "--target", "gltf", "--strict")
    [model] = read_models(folder / "scene.glb")
    assert not model.errors, model.errors
    return model, summary


def other_scene_targets() -> list[str]:
    """Every target but gltf that writes a scene.glb."""
    [offered] = re.findall(r"^  --target (device\|\S+)", run("bake-export", "--help"), re.MULTILINE)
    return [target for target in offered.split("|") if target not in ("gltf", "filament")]


class Yard(unittest.TestCase):
    """Several pages, baked from a scene with cones."""
    with_cones = True
    work: Path
    scene: Path
    master: Model
    points: Floats
    light: Floats

    @classmethod
    def setUpClass(cls) -> None:
        cls.work = scratch(cls)
        cls.scene = levels.write_yard(cls.work / "yard.glb", with_occlusion_map=cls.with_cones)
        if cls.with_cones:
            run("bake-visibility-cones", cls.scene, "-o", cls.work / "cones.glb", "--max-distance", 1)
            cls.scene = cls.work / "cones.glb"
        baked = levels.bake_yard(cls.scene, cls.work / "baked")
        [cls.master] = read_models(baked / "scene.glb")
        cls.points = scatter(lit(cls.master), POINT_COUNT)
        places = [master_place(place) for place in find(lit(cls.master), cls.points)]
        pages = [read_image(path) for path in [baked / "lightmap.exr", *sorted(baked.glob("pages/*/lightmap.exr"))]]
        assert len(pages) > 1
        cls.light = np.array([bilinear(pages[int(place[0])], place[1:]) for place in places])

    def test_the_page_survives_optimisers(self) -> None:
        run_page("gltf.md", self.work)
        shipped, *optimised = read_models(*(self.work / name for name in OPTIMISED_FILES))
        self.assertEqual(shipped.errors, [])
        self.assertEqual(shipped.lights, [])
        self.assertLess(relative_error(lightmap_at(shipped, self.points), self.light), 0.02)

        parts = json.loads((self.work / "parts/scene.gltf").read_text())
        files = {image.get("name"): image["uri"] for image in parts["images"]}
        index = [image.get("name") for image in shipped.json["images"]].index("lightmap_1")
        np.testing.assert_array_equal(read_image(self.work / "parts" / files["lightmap_1"]), shipped.image(index))

        wanted_uvs = np.array([master_place(place)[1:] for place in find(lit(self.master), self.points)])
        wanted_occlusion = occlusion_at(shipped, find(lit(shipped), self.points))
        self.assertEqual(wanted_occlusion.std() > 0.1, self.with_cones)
        [source] = read_models(self.work / "yard.glb")
        textured = [primitive for primitive in lit(source) if primitive["color"]]
        on_textures = scatter(textured, POINT_COUNT)
        wanted_colors = np.array([place.uv("color") for place in find(textured, on_textures)])
        for model in (shipped, *optimised):
            with self.subTest(model.path.name):
                places = find([one for one in model.primitives if one["occlusion"]], self.points)
                self.assertEqual({place.primitive["occlusion"]["set"] for place in places}, {1})
                uvs = np.array([place.uv("occlusion") for place in places])
                self.assertLess(np.abs(uvs - wanted_uvs).max() * levels.PAGE_SIDE, 1 / 8)
                self.assertLess(np.abs(occlusion_at(model, places) - wanted_occlusion).max(), 0.02)
                places = find([one for one in model.primitives if one["color"]], on_textures)
                self.assertLess(np.abs([place.uv("color") for place in places] - wanted_colors).max(), 0.01)

    def test_the_flags_for_other_targets_keep_everything(self) -> None:
        # Only the device export keeps meshes shared, so only it needs both scenes.
        for target in other_scene_targets() if self.with_cones else ["device"]:
            folder = self.work / target
            run("bake-export", self.work / "baked", "-o", folder / "shipped", "--target", target)
            run_block(blocks_of("README.md", "sh")[0], folder)
            shipped, *optimised = read_models(*(folder / name for name in OPTIMISED_FILES))
            before = find(lit(shipped), self.points)
            for model in optimised:
                # No flag of gltfpack keeps a custom attribute. The docs say so, and give COLOR_1 for it.
                keeps_cones = self.with_cones and model.path.name != "packed.glb"
                with self.subTest(target=target, optimiser=model.path.name):
                    for old, new in zip(before, find(lit(model), self.points)):
                        for key in ("node", "nodeExtras", "extras", "materialName", "materialExtras"):
                            self.assertEqual(new.primitive[key], old.primitive[key])
                        for attribute in ["TEXCOORD_1"] + ["_VISIBILITY_CONE"] * keeps_cones:
                            np.testing.assert_allclose(new.value(attribute), old.value(attribute), atol=1e-5)


class SharedYard(Yard):
    """Without cones, which give each instance a mesh of its own, the crates share theirs."""
    with_cones = False

    def test_the_crates_share_a_mesh(self) -> None:
        self.assertEqual(sum("bake_lightmap" in one["nodeExtras"] for one in self.master.primitives), 6)

    def test_an_optimised_device_export_draws_the_same_picture(self) -> None:
        folder = self.work / "drawn"
        baked = levels.bake_yard(self.scene, folder / "baked", "--mixed", "lamp", "--dynamic", "torch",
                                 "--dynamic", "sign")
        run("bake-export", baked, "-o", folder / "shipped", "--target", "device")
        run_block(blocks_of("README.md", "sh")[0], folder)
        pictures = []
        for name in OPTIMISED_FILES:
            (folder / "shipped/scene.glb").write_bytes((folder / name).read_bytes())
            run("bake-preview", folder / "shipped", "-o", folder / "picture.exr", "--size", "128x72", "--strict",
                "--eye={},{},{}".format(*levels.YARD_EYE), "--target={},{},{}".format(*levels.YARD_TARGET),
                "--light", "sign=0,1,0")
            pictures.append(read_image(folder / "picture.exr"))
        for picture in pictures[1:]:
            self.assertLess(relative_error(picture, pictures[0]), 0.005)

    def test_dynamic_and_mixed_lights_are_baked_in(self) -> None:
        for name, flags, loss in (("dynamic", "--dynamic lamp --dynamic torch --dynamic sign", "switching"),
                                  ("mixed", "--mixed lamp --mixed torch --dynamic lamp", "highlights")):
            with self.subTest(name):
                model, summary = export(levels.bake_yard(self.scene, self.work / name, *flags.split()))
                self.assertEqual(model.lights, [])
                self.assertRegex(summary, f"Not shown: .*{loss}")
                self.assertLess(relative_error(lightmap_at(model, self.points), self.light), 0.03)

    def test_a_realtime_light_stays(self) -> None:
        model, _ = export(levels.bake_yard(self.scene, self.work / "realtime", "--realtime", "torch"))
        self.assertEqual(model.lights, ["torch"])
        self.assertEqual([light["intensity"] for light in model.json["extensions"]["KHR_lights_punctual"]["lights"]],
                         [1500])

    def test_a_lightmap_without_its_scene_is_refused(self) -> None:
        folder = shutil.copytree(self.work / "baked", self.work / "bare", ignore=shutil.ignore_patterns("scene.*"))
        for target in ("gltf", "godot"):
            result = attempt("bake-export", folder, "-o", self.work / "nothing", "--target", target)
            self.assertEqual(result.returncode, 1)
            self.assertIn("no scene.glb", result.stdout)
        self.assertFalse((self.work / "nothing/scene.glb").exists())


class OtherFolders(unittest.TestCase):
    work: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.work = scratch(cls)

    def test_the_sample_has_no_live_light(self) -> None:
        (self.work / "sample").symlink_to(SAMPLE)
        model, _ = export(self.work / "sample")
        self.assertEqual(model.lights, [])

    def test_cones_alone_give_the_occlusion_of_a_corner(self) -> None:
        # A floor beside an endless wall sees (1 + sin) / 2 of the sky, where the sine is that of the angle from the
        # zenith to the wall's top.
        corner = levels.Builder()
        grey = corner.material("grey", (0.5, 0.5, 0.5))
        corner.node("floor", mesh=corner.mesh(corner.primitive(levels.quad((0, 0, 1), (2, 0, 0), (0, 0, -2)), grey)))
        corner.node("wall", mesh=corner.mesh(corner.primitive(levels.quad((0, 0, 8), (0, 0, -16), (0, 1, 0)), grey)))
        corner.light("lamp", {"type": "point"}, translation=[1, 1, 0])
        scene = corner.write(self.work / "corner.glb", "KHR_lights_punctual")
        run("bake-visibility-cones", scene, "-o", self.work / "corner/scene.glb", "--texture", 128,
            "--max-distance", 100, "--falloff", "none")
        model, _ = export(self.work / "corner")
        self.assertEqual(model.lights, ["lamp"])
        distances = np.linspace(0.2, 1.8, 9)
        places = find(model.primitives, np.outer(distances, [1, 0, 0]))
        wanted = (1 + distances / np.hypot(distances, 1)) / 2
        np.testing.assert_allclose(occlusion_at(model, places), wanted, atol=0.05)

    def test_cones_in_a_colour_set_survive_both_optimisers(self) -> None:
        folder = self.work / "colours"
        run("bake-visibility-cones", levels.write_yard(self.work / "yard.glb"), "-o", folder / "shipped/scene.glb",
            "--attribute", "COLOR_1", "--max-distance", 1)
        run_block(blocks_of("README.md", "sh")[0], folder)
        shipped, *optimised = read_models(*(folder / name for name in OPTIMISED_FILES))
        points = scatter(lit(shipped), POINT_COUNT)
        wanted = [place.value("COLOR_1") for place in find(lit(shipped), points)]
        for model in optimised:
            with self.subTest(model.path.name):
                places = find(lit(model), points)
                np.testing.assert_allclose([place.value("COLOR_1") for place in places], wanted, atol=0.5 / 255)
                self.assertEqual({place.primitive["extras"]["visibility_cone"]["attribute"] for place in places},
                                 {"COLOR_1"})

    def test_vertices_that_draco_rounded_are_made_valid(self) -> None:
        flag = levels.Builder()
        cloth = levels.quad((0, 0, 0), (1, 0, 0), (0, 1, 0))
        cloth["NORMAL"] *= 0.99
        cloth["TANGENT"] = np.array([[0.9, 0, 0, -0.99]] * 5 + [[0, 0, 0, 1]])
        cloth["JOINTS_0"] = np.tile([0, 1, 0, 0], (6, 1))
        cloth["WEIGHTS_0"] = np.tile([0.735, 0.245, 0, 0], (6, 1))
        flag.node("pole", children=[flag.add("nodes", {"name": "tip"})])
        flag.node("flag", mesh=flag.mesh(flag.primitive(cloth, flag.material("cloth", (1, 1, 1)))),
                  skin=flag.add("skins", {"joints": [1, 0]}))
        (self.work / "flag").mkdir()
        flag.write(self.work / "flag/scene.glb")
        model, _ = export(self.work / "flag")
        attributes = model.primitives[0]["attributes"]
        for name, wanted in (("NORMAL", [0, 0, 1]), ("TANGENT", [1, 0, 0, -1]), ("WEIGHTS_0", [0.75, 0.25, 0, 0])):
            np.testing.assert_allclose(attributes[name][0], wanted, atol=1e-6)

    def test_a_sky_alone_is_a_dome(self) -> None:
        run("prefilter-cubemap", SUNNY_SKY, "-o", self.work / "sky/env.ktx2", "--size", 16)
        model, _ = export(self.work / "sky")
        self.assertIn("KHR_materials_unlit", model.json["materials"][0]["extensions"])
        upper, lower = shrunk(model.image(0), 16).mean(1)
        wanted_upper, wanted_lower = np.array([np.median(half, (0, 1)) for half in np.split(read_image(SUNNY_SKY), 2)])
        np.testing.assert_array_equal(upper > lower, wanted_upper > wanted_lower)


if __name__ == "__main__":
    unittest.main()
