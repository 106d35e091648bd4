"""The tools beside cmgen, Cycles, Open Image Denoise and bare Embree."""
import json
from pathlib import Path

import numpy as np

import denoiser
import exact
from inputs import gallery, radiance_sky, sky
from measure import Cost, run, side_by_side
from pictures import Floats, bilinear, read_cubemap, read_picture, relative_l1
from report import Report, Trial, spell

AVX2 = "env BAKE_ISA=avx2"


def cubemap(report: Report) -> None:
    """The error is the mean relative error of 100 texels in each of four blurred mips.

    They are the four that cmgen makes, and for the default mapping the first four whose lobe is wider than a pixel.
    """
    small = sky(1024)
    peer = "cmgen -q --no-mirror --format=exr"
    counts = (64, 256, 1024, 4096)
    settings = {"default": f"prefilter-cubemap {small} -o unreal.ktx2",
                "default, AVX2": f"{AVX2} prefilter-cubemap {small} -o avx2.ktx2",
                "filament": f"prefilter-cubemap {small} --mapping filament -o filament.ktx2"}
    costs = side_by_side(*settings.values(),
                         *(f"{peer} --size=256 --ibl-samples={count} --ibl-ld={count} {small}" for count in counts))
    roughnesses = {"unreal": {m: 2 ** ((m - 6) / 1.2) for m in range(2, 6)},
                   "filament": {m: 1 - (1 - m / 4) ** 0.5 for m in range(1, 5)}}
    truth = {mapping: {m: exact.convolved_texels(read_picture(small), 256 >> m, roughness, 100)
                       for m, roughness in levels.items()} for mapping, levels in roughnesses.items()}

    def error(mips: list[Floats], mapping: str, axes: list[int]) -> float:
        return float(np.mean([relative_l1(exact.texel_towards(mips[m], direction[axes]), mean)
                              for m, texels in truth[mapping].items() for direction, mean in zip(*texels)]))

    outputs = [("unreal.ktx2", "unreal"), ("avx2.ktx2", "unreal"), ("filament.ktx2", "filament")]
    trials = [Trial("prefilter-cubemap", setting, cost, error(read_cubemap(Path(file)), mapping, [0, 1, 2]))
              for setting, (file, mapping), cost in zip(settings, outputs, costs)]
    for count, cost in zip(counts, costs[len(settings):]):
        mips = [np.array([read_picture(f"{count}/{Path(small).stem}/m{m}_{sign}{axis}.exr")
                          for axis in "xyz" for sign in "pn"]) for m in range(5)]
        # cmgen's equirect has X and Z exchanged.
        trials.append(Trial("cmgen", f"{count} samples", cost, error(mips, "filament", [2, 1, 0])))
    report.against_peer("Cubemap, 256 px", trials, trials[-2])

    rows = {}
    for kind, large in (("EXR", sky(8192)), ("Radiance", radiance_sky(8192))):
        ours = f"prefilter-cubemap {large} --size 1024 -o large.ktx2"
        default, filament = side_by_side(ours, f"{ours} --mapping filament")
        # cmgen takes over a minute, so it runs once.
        theirs = run(f"{peer} --size=1024 --ibl-ld=large {large}")
        rows[f"{kind}, default"] = [default, theirs]
        rows[f"{kind}, filament"] = [filament, theirs]
    report.pairs(["1024 px from an 8k sky", "prefilter-cubemap", "cmgen"], rows)


def tables(report: Report) -> None:
    """The FGD table's error is relative L1 of R and G, at every eighth row and column."""
    costs = side_by_side("bake-fgd-lut -o fgd.exr", f"{AVX2} bake-fgd-lut -o avx2.exr",
                         "cmgen -q --size=128 --ibl-dfg-multiscatter --ibl-dfg-cloth --ibl-dfg=dfg.exr", rounds=5)
    centres = (np.arange(4, 128, 8) + 0.5) / 128
    truth = np.array([[exact.fgd(n_dot_v, roughness) for n_dot_v in centres] for roughness in centres])
    # cmgen has the roughest row first, and holds G and R + G.
    theirs = read_picture("dfg.exr")[::-1, :, :2] @ np.array([[-1, 1], [1, 0]])
    results = [("bake-fgd-lut", "default", read_picture("fgd.exr")),
               ("bake-fgd-lut", "default, AVX2", read_picture("avx2.exr")), ("cmgen", "default", theirs)]
    trials = [Trial(tool, setting, cost, relative_l1(table[4::8, 4::8, :2], truth))
              for cost, (tool, setting, table) in zip(costs, results)]
    report.against_peer("FGD table, 128 px", trials, trials[-1])

    tools = sorted(tool.name for tool in (Path(__file__).parents[1] / "build/bin").iterdir())
    table, *starts = side_by_side("bake-specocc-lut -o specocc.ktx2", *(f"{tool} --version" for tool in tools))
    report.table(["Job", "Cost"], [["The occlusion table", spell(table)],
                                   ["The slowest tool's start-up", spell(max(starts, key=lambda cost: cost.seconds))]])


def lightmap(report: Report) -> None:
    """The error is relative L1 with every light on, at 1,000 points. Cycles' time leaves out its start and import."""
    run("oiiotool --pattern constant:color=1,1,1 64x32 3 -d float -o white.exr")
    run(f"bake-receivers {gallery()} -o unwrapped --size 512 --quality draft")
    run("prefilter-cubemap white.exr -o unwrapped/env.ktx2 --size 16")
    run("trace-reference unwrapped -o points.json")
    points = np.array(json.loads(Path("points.json").read_text()))
    flags = "--size 512 --uv keep --env white.exr --dynamic lamp* --layers"

    def error(atlas: Floats) -> float:
        return relative_l1(bilinear(atlas, points[:, :2]), points[:, 2:])

    def bake(more_flags: str, prefix: str = "") -> tuple[Cost, list[Floats]]:
        cost, = side_by_side(f"{prefix} bake-receivers unwrapped/scene.glb -o baked {flags} {more_flags}")
        return cost, [read_picture(str(layer)) for layer in Path("baked").rglob("*.exr")
                      if layer.name != "preview_sky.exr"]

    def add(tool: str, setting: str, cost: Cost, layers: list[Floats]) -> None:
        trials.append(Trial(tool, setting, cost, error(np.sum(layers, 0))))

    def add_denoised(tool: str, setting: str, cost: Cost, layers: list[Floats]) -> None:
        if oidn:
            total, seconds = denoiser.denoise(oidn, layers)
            add(f"{tool} and OIDN", setting, Cost(cost.seconds + seconds, cost.megabytes), [total])

    trials: list[Trial] = []
    oidn = denoiser.find_library()
    if not oidn:
        print("Skipping Open Image Denoise, which is not installed. OIDN_LIBRARY can name its library.")
    for setting in ("draft", "default, AVX2", "default", "final"):
        add("bake-receivers", setting, *bake(f"--quality {setting.split(',')[0]}", AVX2 if "AVX2" in setting else ""))
    raw = bake("--no-denoise")
    add("bake-receivers, not denoised", "default", *raw)
    add_denoised("bake-receivers", "default", *raw)
    for samples in (4, 16):
        whole = run(f"blender -b --python-exit-code 1 -P '{Path(__file__).with_name('cycles.py')}' -- "
                    f"unwrapped/scene.glb {samples}")
        cycles = Cost(float(Path("cycles.txt").read_text()), whole.megabytes), list(np.load("cycles.npy"))
        add("Cycles", f"{samples} samples", *cycles)
        add_denoised("Cycles", f"{samples} samples", *cycles)
    slowest_peer = [trial for trial in trials if trial.tool == "Cycles"][-1]
    report.against_peer("Lightmap, seven layers", trials, slowest_peer)
    report.pairs(["Lightmap", "One dynamic light", "32"], {"The gallery at 512": side_by_side(
        *(f"bake-receivers {gallery(lamps=lamps)} -o baked --size 512 --dynamic lamp*" for lamps in (1, 32)))})


def cones(report: Report) -> None:
    """The whole bake against the fastest of Embree's calls on the same rays, with nothing else to do."""
    mesh = gallery(100_000)
    bakes, loops = [], []
    for _ in range(3):
        bakes.append(run(f"bake-visibility-cones {mesh} -o cones.glb").seconds)
        run(f"ray-loop {mesh} -o loop.json")
        loops.append(json.loads(Path("loop.json").read_text()))
    bare, call = min((np.median([loop["seconds"][name] for loop in loops]), name) for name in loops[0]["seconds"])
    report.table(["Cones", "Whole bake", f"`{call}` alone", "Share of its rate"],
                 [[f"100,000 triangles, {loops[0]['rays'] / 1e6:.1f} million rays", f"{np.median(bakes):.2f} s",
                   f"{bare:.2f} s", f"{bare / np.median(bakes):.0%}"]])
