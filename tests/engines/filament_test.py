"""The filament target, drawn by Filament itself, beside cmgen's files of the same sky."""
import re
import struct
import unittest
from pathlib import Path

import numpy as np

import levels
from harness import (BUILD, SUNNY_SKY, Floats, attempt, read_image, read_raw, relative_error, run, run_page, scratch,
                     seen_error, shrunk, write_image)

WIDTH, HEIGHT, FOV_DEGREES = 384, 48, 2.4
SUPERSAMPLING = 3
# Metals of rising roughness, then two dielectrics: (metallic, roughness).
SPHERES = [(1, 0.1), (1, 0.25), (1, 0.4), (1, 0.6), (1, 0.8), (1, 1), (0, 0.3), (0, 1)]
# Where draw-filament looks. With a row along each, the sun is met from behind, from the front and from both sides.
FORWARDS = np.array([[0, 0, -1], [-1, 0, 0], [0, 0, 1], [1, 0, 0]])


def write_spheres(path: Path) -> Path:
    """Rows as the origin sees them. Each sphere is farther and larger than the last, so that none shades another."""
    rows = levels.Builder()
    cell = 2 * np.tan(np.radians(FOV_DEGREES / 2))
    for index, (metallic, roughness) in enumerate(SPHERES):
        material = rows.material("", (0.9, 0.7, 0.5), {"metallicFactor": metallic, "roughnessFactor": roughness})
        mesh = rows.mesh(rows.primitive(levels.ball(24), material))
        distance = 20 * 1.5 ** index
        for forward in FORWARDS:
            right = np.cross(forward, [0, 1, 0])
            centre = distance * (forward + (index - 3.5) * cell * right)
            rows.node("sphere", mesh=mesh, translation=centre.tolist(), scale=[0.46 * cell * distance] * 3)
    return rows.write(path)


def inside_spheres() -> Floats:
    """For each material, which pixels of the stacked rows lie well inside the outlines of its spheres."""
    y, x = (np.mgrid[:len(FORWARDS) * HEIGHT, :WIDTH] + 0.5) / HEIGHT
    return np.array([np.hypot(x - index - 0.5, y % 1 - 0.5) < 0.43 for index in range(len(SPHERES))])


def draw(scene: Path, folder: Path, width: int, height: int, fov: float) -> Floats:
    """Filament's four pictures, one below the other."""
    program = BUILD / "tests/draw-filament"
    assert program.exists(), "install libfilament-dev, and build again"
    run("xvfb-run", "-a", "-s", "-nolisten tcp", program, scene, width, height, fov, folder / f"{folder.name}_ibl.ktx",
        folder / f"{folder.name}_skybox.ktx", folder.with_suffix(".raw"))
    picture = read_raw(folder.with_suffix(".raw"), width, len(FORWARDS) * height)
    write_image(folder.with_suffix(".drawn.exr"), picture)
    return picture


def preview(baked: Path, name: str, width: int, height: int, fov: float, *flags: object) -> Floats:
    """The same four pictures from bake-preview."""
    pictures = []
    for forward in FORWARDS:
        run("bake-preview", baked, "-o", baked.with_name(name), "--size", f"{width}x{height}", "--eye", "0,0,0",
            "--target={},{},{}".format(*forward), "--fov", fov, *flags)
        pictures.append(read_image(baked.with_name(name)))
    stacked = np.concatenate(pictures)
    write_image(baked.with_name(name), stacked)
    return stacked


def read_levels(path: Path) -> list[Floats]:
    """The texels of each level of a KTX cubemap of packed 11, 11 and 10-bit floats, as OpenGL defines those."""
    data = path.read_bytes()
    count, keys = struct.unpack_from("<II", data, 56)
    at = 64 + keys
    found = []
    for _ in range(count):
        size = 6 * struct.unpack_from("<I", data, at)[0]
        words = np.frombuffer(data, "<u4", size // 4, at + 4)
        halves = np.stack([(words & 0x7FF) << 4, (words >> 11 & 0x7FF) << 4, (words >> 22) << 5], 1)
        side = round((len(words) / 6) ** 0.5)
        found.append(halves.astype(np.uint16).view(np.float16).astype(float).reshape(6, side, side, 3))
        at += 4 + size
    return found


def read_harmonics(path: Path) -> Floats:
    number = r" ?(-?\d+\.\d+)"
    rows = re.findall(rf"^\({number}, {number}, {number}\); //", path.read_text(), re.MULTILINE)
    return np.array(rows, float).reshape(9, 3)


def mean_radiance(faces: Floats) -> Floats:
    across = (np.arange(faces.shape[1]) + 0.5) * 2 / faces.shape[1] - 1
    weights = (1 + across ** 2 + across[:, None] ** 2) ** -1.5
    return np.einsum("fyxc,yx->c", faces, weights) / (6 * weights.sum())


class Filament(unittest.TestCase):
    work: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.work = scratch(cls)

    def test_spheres_are_closer_to_the_path_tracer_than_cmgens(self) -> None:
        (self.work / "sky.exr").symlink_to(SUNNY_SKY)
        self.assertNotIn("warning", run_page("filament.md", self.work))
        run("cmgen", "-q", "-x", "cmgen/sky", "--format=ktx", "sky.exr", cwd=self.work)
        ours, theirs = self.work / "envs/sky", self.work / "cmgen/sky"
        self.assertEqual(*(sorted(path.name for path in folder.iterdir()) for folder in (ours, theirs)))
        for name in ("sky_ibl.ktx", "sky_skybox.ktx"):
            self.assertEqual((ours / name).read_bytes()[:60], (theirs / name).read_bytes()[:60])

        scene = write_spheres(self.work / "baked/scene.glb")
        traced = preview(scene.parent, "traced.exr", WIDTH, HEIGHT, FOV_DEGREES, "--reference", "--samples", 128)
        inside = inside_spheres()
        errors = []
        for folder in (ours, theirs):
            picture = shrunk(draw(scene, folder, WIDTH * SUPERSAMPLING, HEIGHT * SUPERSAMPLING, FOV_DEGREES),
                             SUPERSAMPLING)
            errors.append(seen_error(picture[inside.any(0)], traced[inside.any(0)]))
            each = " ".join(f"{seen_error(picture[mask], traced[mask]):.1%}" for mask in inside)
            print(f"{folder.relative_to(self.work)}: {errors[-1]:.1%} from the path tracer; each material: {each}")
            rows = zip(*(np.split(whole, len(FORWARDS)) for whole in (picture, traced, inside.any(0))))
            print("each row:", *(f"{seen_error(own[mask], wanted[mask]):.1%}" for own, wanted, mask in rows))
        # This holds for all rows together, not for each: cmgen loses much of the sun, which against the light hides
        # the errors of Filament's own model.
        self.assertLess(errors[0], errors[1])

        skybox = draw(scene, ours, 96, 64, 90)
        self.assertLess(seen_error(skybox, preview(scene.parent, "wide.exr", 96, 64, 90)), 0.03)

    def test_the_flags_of_the_docs_give_cmgens_sky(self) -> None:
        turn, drop = np.meshgrid((np.arange(256) + 0.5) * np.pi / 128, (np.arange(128) + 0.5) * np.pi / 128)
        directions = np.stack([np.sin(drop) * np.cos(turn), np.cos(drop), np.sin(drop) * np.sin(turn)], -1)
        sky = write_image(self.work / "labelled.exr", 0.5 + np.exp(2 * directions))
        for index, (cmgen, prefilter, export) in enumerate((
                ([], ["--rotate", 270], []),
                (["--no-mirror"], ["--mirror", "--rotate", 90], []),
                (["--extract-blur=0.5"], ["--rotate", 270], ["--skybox-blur", 0.5]))):
            with self.subTest(cmgen):
                ours, theirs, baked = (self.work / f"{name}{index}/sky" for name in ("ours", "theirs", "baked"))
                run("cmgen", "-q", "-x", theirs, "--format=ktx", "--size=32", "--ibl-samples=256", *cmgen, sky)
                run("prefilter-cubemap", sky, "-o", baked / "env.ktx2", "--size", 32, *prefilter)
                run("bake-export", baked, "-o", ours, "--target", "filament", "--strict", *export)
                for name in ("sky_ibl.ktx", "sky_skybox.ktx"):
                    own, wanted = read_levels(ours / name)[0], read_levels(theirs / name)[0]
                    # cmgen's own blur loses 7% of this sky's green, so a blur is judged by its peak.
                    self.assertLess(relative_error(own, wanted), 0.1 if export else 0.03, name)
                    self.assertAlmostEqual(own.max() / wanted.max(), 1, delta=0.02)
                self.assertLess(relative_error(*(read_harmonics(one / "sh.txt") for one in (ours, theirs))), 0.05)

    def test_a_sun_past_the_formats_range_keeps_its_energy(self) -> None:
        pixels = np.ones((512, 1024, 3))
        pixels[200, 300] = 2e6
        weights = np.sin((np.arange(512) + 0.5) * np.pi / 512)
        wanted = np.average(pixels.mean(1), 0, weights)
        run("prefilter-cubemap", write_image(self.work / "sun.exr", pixels), "-o", self.work / "sun/env.ktx2",
            "--mapping", "filament")
        run("bake-export", self.work / "sun", "-o", self.work / "bright", "--target", "filament", "--strict")
        for level in read_levels(self.work / "bright/bright_ibl.ktx"):
            np.testing.assert_allclose(mean_radiance(level), wanted, rtol=0.02)

    def test_a_folder_with_no_sky_is_refused(self) -> None:
        (self.work / "bare").mkdir()
        levels.write_yard(self.work / "bare/scene.glb")
        result = attempt("bake-export", self.work / "bare", "-o", self.work / "nothing", "--target", "filament")
        self.assertEqual(result.returncode, 1)
        self.assertIn("no env.ktx2", result.stdout)


if __name__ == "__main__":
    unittest.main()
