"""The godot target, imported and drawn by Godot itself."""
import json
import shutil
import unittest
from pathlib import Path

import numpy as np

import levels
from harness import (HERE, SAMPLE, SUNNY_SKY, Floats, attempt, blocks_of, read_image, read_raw, run, run_block,
                     run_page, scratch, seen_error, shrunk, write_image)
from levels import Json, Triple

WIDTH, HEIGHT = 512, 288
LIMIT = 0.06

PROJECT = """config_version=4
[application]
run/main_scene="res://main.tscn"
[display]
window/size/width=64
window/size/height=64
window/vsync/use_vsync=false
[editor_plugins]
enabled=PoolStringArray( "quit" )
[rendering]
quality/reflections/atlas_size=512
quality/reflections/atlas_subdiv=2
quality/reflections/high_quality_ggx=false
quality/directional_shadow/size=1024
"""
MAIN_SCENE = """[gd_scene format=2]
[ext_resource path="draw_godot.gd" type="Script" id=1]
[node name="Main" type="Node"]
script = ExtResource( 1 )
"""
PLUGIN = """[plugin]
name="quit"
description=""
author=""
version=""
script="quit_godot.gd"
"""


def write_empty_project(game: Path) -> None:
    (game / "project.godot").write_text(PROJECT)
    (game / "main.tscn").write_text(MAIN_SCENE)
    shutil.copy(HERE / "draw_godot.gd", game)
    (game / "addons/quit").mkdir(parents=True)
    (game / "addons/quit/plugin.cfg").write_text(PLUGIN)
    shutil.copy(HERE / "quit_godot.gd", game / "addons/quit")


def view(level: str, eye: Triple, target: Triple, diffuse_only: bool = True) -> Json:
    return {"game": f"res://{level}.gd", "eye": eye, "target": target, "fov": 50, "diffuse_only": diffuse_only}


LOUNGE = (1.5, 1.35, 2.3), (0.2, 1.15, -0.3)
# Views of one level share its instance, so those that make it matte come last.
VIEWS = {
    "shaded room": view("room", *LOUNGE, diffuse_only=False),
    "room": view("room", *LOUNGE),
    "yard": view("yard", levels.YARD_EYE, levels.YARD_TARGET),
    "optimised": view("optimised", levels.YARD_EYE, levels.YARD_TARGET),
    "inside hut": view("hut", (0, 1.2, 1.8), (0, 0.5, 0), diffuse_only=False),
    "outside hut": view("hut", (0, 1, 10), (0, 1, 8), diffuse_only=False),
    "sky": view("sky", (0, 0, 9), (-1, 0.4, 9.6)),
    "live": view("live", (0, 1, 0.01), (0, 0, 0)),
}


def write_sunlit_floor(path: Path) -> Path:
    floor = levels.Builder()
    grey = floor.material("grey", (0.5, 0.5, 0.5))
    floor.node("floor", mesh=floor.mesh(floor.primitive(levels.quad((-2, 0, 2), (4, 0, 0), (0, 0, -4)), grey)))
    thirty_degrees_down = [-np.sin(np.pi / 12), 0, 0, np.cos(np.pi / 12)]
    sun = {"type": "directional", "intensity": 1000, "color": [1, 0.5, 0.25]}
    floor.light("sun", sun, rotation=thirty_degrees_down)
    return floor.write(path, "KHR_lights_punctual")


def write_hut(path: Path) -> Path:
    """A sealed room with a candle and a metal crate, and a mirror ball out in the open."""
    hut = levels.Builder()
    walls = {name: rows[::-1] for name, rows in levels.crate(4).items()}
    walls["NORMAL"] = -walls["NORMAL"]
    varnish = hut.material("varnish", (0.6, 0.5, 0.4), {"roughnessFactor": 0.3})
    # An occlusion map that lies unlike the colour map is no cause for a warning, as Godot is not given it.
    grain = hut.texture(np.array([[[255] * 3, [230] * 3]], float))
    hut.json["materials"][varnish]["pbrMetallicRoughness"]["baseColorTexture"] = {"index": grain}
    hut.json["materials"][varnish]["occlusionTexture"] = {
        "index": grain, "extensions": {"KHR_texture_transform": {"scale": [2, 2]}}}
    floor = levels.quad((-2, 0, 2), (4, 0, 0), (0, 0, -4))
    hut.node("hut", mesh=hut.mesh(hut.primitive(walls, varnish), hut.primitive(floor, varnish)))
    brass = hut.material("brass", (0.9, 0.7, 0.3), {"metallicFactor": 1, "roughnessFactor": 0.3})
    hut.node("crate", mesh=hut.mesh(hut.primitive(levels.crate(0.8), brass)))
    hut.light("candle", {"type": "point", "intensity": 20}, translation=[0.8, 1.6, 1.2])
    chrome = hut.material("chrome", (0.9, 0.9, 0.9), {"metallicFactor": 1, "roughnessFactor": 0})
    hut.node("ball", mesh=hut.mesh(hut.primitive(levels.ball(16), chrome)), translation=[0, 1, 8])
    return hut.write(path, "KHR_lights_punctual", "KHR_texture_transform")


class Godot(unittest.TestCase):
    work: Path
    exposures: dict[str, float]

    @classmethod
    def export(cls, baked: Path, level: str) -> None:
        run("bake-export", baked, "-o", cls.work / "game/levels" / level, "--target", "godot", "--strict",
            "--report", cls.work / "report.json")
        cls.exposures[level] = json.loads((cls.work / "report.json").read_text())["counts"]["exposure"]

    @classmethod
    def fill_project(cls) -> None:
        work = cls.work
        (work / "baked").symlink_to(SAMPLE)
        cls.exposures["room"] = float(run_page("godot.md", work).split("multiplied by ")[1].split()[0])
        cls.export(levels.bake_yard(levels.write_yard(work / "yard.glb"), work / "yard", "--env", SUNNY_SKY,
                                    "--mixed", "lamp", "--dynamic", "torch"), "yard")
        shutil.copytree(work / "game/levels/yard", work / "shipped")
        run_block(blocks_of("README.md", "sh")[0], work)
        optimised = shutil.copytree(work / "shipped", work / "game/levels/optimised")
        shutil.copy(work / "optimised.glb", optimised / "scene.glb")
        cls.exposures["optimised"] = cls.exposures["yard"]
        run("prefilter-cubemap", SUNNY_SKY, "-o", work / "sky/env.ktx2", "--size", 64)
        shutil.copytree(work / "sky", work / "hut")
        run("bake-receivers", write_hut(work / "hut.glb"), "-o", work / "hut", "--quality", "draft", "--size", 96,
            "--env", SUNNY_SKY)
        cls.export(work / "hut", "hut")
        cls.export(work / "sky", "sky")
        cls.export(work / "live", "live")

    @classmethod
    def godot(cls) -> list[object]:
        # Godot keeps its settings in the home folder.
        home = [f"{name}={cls.work}" for name in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME")]
        return ["env", *home, "xvfb-run", "-a", "-s", "-nolisten tcp", "godot3", "--audio-driver", "Dummy",
                "--path", cls.work / "game"]

    @classmethod
    def import_project(cls) -> None:
        # The editor sometimes crashes as it closes, so its exit status says nothing about the import.
        log = attempt(*cls.godot(), "--editor").stdout
        assert "imported the project" in log and "SCRIPT ERROR" not in log, log

    @classmethod
    def setUpClass(cls) -> None:
        cls.work = scratch(cls)
        cls.exposures = {}
        game = cls.work / "game"
        # This level is imported now and exported again later, unchanged, as after each new bake.
        (cls.work / "live").mkdir()
        cls.export(write_sunlit_floor(cls.work / "live/scene.glb").parent, "live")
        write_empty_project(game)
        cls.import_project()

        cls.fill_project()
        [code] = blocks_of("godot.md", "gdscript")
        for level in cls.exposures:
            (game / f"{level}.gd").write_text(code.replace("/room/", f"/{level}/"))
        (game / "views.json").write_text(json.dumps([{**one, "file": str(cls.work / f"{name}.raw")}
                                                     for name, one in VIEWS.items()]))
        cls.import_project()
        log = run(*cls.godot())
        (cls.work / "godot.log").write_text(log)
        print(log.splitlines()[0])
        assert "SCRIPT ERROR" not in log and "The bake has no" not in log, log

    def drawn(self, name: str) -> Floats:
        """In nits."""
        picture = read_raw(self.work / f"{name}.raw", WIDTH, HEIGHT) / self.exposures[name.split()[-1]]
        write_image(self.work / f"{name}.godot.exr", picture)
        return shrunk(picture, 4)

    def previewed(self, name: str, baked: str, *flags: object) -> Floats:
        eye, target = (",".join(map(str, VIEWS[name][key])) for key in ("eye", "target"))
        run("bake-preview", self.work / baked, "-o", self.work / f"{name}.exr", "--size", f"{WIDTH}x{HEIGHT}",
            f"--eye={eye}", f"--target={target}", "--fov", VIEWS[name]["fov"], *flags)
        return shrunk(read_image(self.work / f"{name}.exr"), 4)

    def require_near(self, name: str, reference: Floats, limit: float = LIMIT) -> None:
        error = seen_error(self.drawn(name), reference)
        print(f"{name}: {error:.1%} from bake-preview")
        self.assertLess(error, limit, name)

    def test_the_samples_diffuse_light(self) -> None:
        self.require_near("room", self.previewed("room", "baked", "--view", "diffuse"))

    def test_a_probe_reflects_the_room(self) -> None:
        # With a probe that holds one flat colour it is 11%.
        self.require_near("shaded room", self.previewed("shaded room", "baked"), 0.08)

    def test_without_probes_the_sky_is_reflected_only_in_the_open(self) -> None:
        self.require_near("inside hut", self.previewed("inside hut", "hut", "--view", "diffuse"))
        self.require_near("outside hut", self.previewed("outside hut", "hut", "--reference", "--samples", 2))

    def test_pages_instances_and_materials(self) -> None:
        reference = self.previewed("yard", "yard", "--view", "diffuse")
        for name in ("yard", "optimised"):
            self.require_near(name, reference)

    def test_a_sky_alone_faces_the_right_way(self) -> None:
        self.require_near("sky", self.previewed("sky", "sky"))

    def test_a_live_sun_has_its_strength(self) -> None:
        wanted = np.array([1, 0.5, 0.25]) * 1000 * np.sin(np.radians(30)) * 0.5 / np.pi
        np.testing.assert_allclose(self.drawn("live").mean((0, 1)), wanted, rtol=0.02)


if __name__ == "__main__":
    unittest.main()
