"""The tools against themselves: on more threads, and on larger inputs."""
import json
from pathlib import Path

from inputs import gallery, scene, sky
from measure import run, side_by_side
from report import Report, spell


def lightmap_of(mesh: str, size: int = 512) -> str:
    return f"bake-receivers {mesh} -o baked --size {size}" + " --dynamic lamp*" * mesh.startswith("gallery")


def cones_of(mesh: str) -> str:
    return f"bake-visibility-cones {mesh} -o cones.glb"


def cubemap_of(picture: str, size: int = 256) -> str:
    return f"prefilter-cubemap {picture} -o env.ktx2 --size {size}"


def threads(report: Report) -> None:
    jobs = {"Cubemap, 1024 px from an 8k sky": cubemap_of(sky(8192), 1024),
            "Sheen cubemap": cubemap_of(sky(1024), 64) + " --lobe charlie",
            "Cones, 100,000 triangles": cones_of(gallery(100_000)),
            "Lightmap, 512": lightmap_of(gallery())}
    report.pairs(["Threads", "Two", "One"],
                 {job: side_by_side(f"{line} --threads 2", f"{line} --threads 1") for job, line in jobs.items()})


def scaling(report: Report) -> None:
    jobs = {"Cubemap: source pixels, from 1k": (cubemap_of(sky(1024)), cubemap_of(sky(3240))),
            "Cones: triangles, from 100,000": (cones_of(gallery(100_000)), cones_of(gallery(1_000_000))),
            "Lightmap: triangles, from 40,000": (lightmap_of(gallery()), lightmap_of(gallery(400_000))),
            "Lightmap: texels, from 512²": (lightmap_of(gallery()), lightmap_of(gallery(), 1620))}
    report.pairs(["Growth", "Usual", "Ten times"], {job: side_by_side(*pair, rounds=1) for job, pair in jobs.items()})


def rooms(report: Report) -> None:
    """A grid of rooms with doorways and a switchable lamp in each, at even density."""
    lines = [f"bake-receivers {scene('rooms', 100, count)} -o baked --texels-per-metre 6 --dynamic lamp*"
             for count in (49, 196)]
    report.pairs(["Growth", "49 rooms", "196"], {"A grid of rooms": side_by_side(*lines, rounds=1)})


def large(report: Report) -> None:
    cost = run(lightmap_of(gallery(2_000_000, 16), 4096))
    rows = [["A 4096 atlas, 2 million triangles, 16 dynamic lights", spell(cost)]]
    for kind, shape in (("terrain", "one mesh"), ("rubble", "50,000 pieces")):
        run(f"{lightmap_of(scene(kind, 1_000_000), 2048)} --quality draft --samples 1 --report run.json")
        seconds = json.loads(Path("run.json").read_text())["stages"]["lay out atlas"]
        rows.append([f"Unwrapping and packing a million triangles, as {shape}", f"{seconds:.1f} s"])
    report.table(["Job", "Cost"], rows)
