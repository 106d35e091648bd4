"""What changing one of the sample's lights costs on Mesa: the receivers' point pass beside an export's tiles."""
import json
import subprocess
from pathlib import Path

from measure import run
from report import Report

PROJECT = Path(__file__).resolve().parent.parent / "data/sample/project.toml"


def switches(report: Report) -> None:
    run(f"bake-project '{PROJECT}' -o sample --quiet")
    run("bake-export sample -o sample-device --target device --quiet")
    printed = subprocess.run(["change-light", "sample", "sample-device"], stdout=subprocess.PIPE, text=True, check=True)
    lights = [json.loads(line) for line in printed.stdout.splitlines()]
    report.table(["Light", "Points: vertices", "Time", "Tiles: draws", "Vertices", "Time", "Speed"],
                 [[light["light"], f"{light['point_vertices']:,}", f"{1000 * light['point_seconds']:.0f} ms",
                   str(light["tile_draws"]), f"{light['tile_vertices']:,}", f"{1000 * light['tile_seconds']:.0f} ms",
                   f"{light['point_seconds'] / light['tile_seconds']:.1f}"] for light in lights])
