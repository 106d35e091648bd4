"""What the sample's device export weighs, what it loses, and how long it takes beside the bake."""
import json
from pathlib import Path

import numpy as np

from measure import run
from pictures import Floats, read_picture, relative_l1
from report import Report

PROJECT = Path(__file__).resolve().parent.parent / "data/sample/project.toml"
LOOKS = ("", "--light environment=0,0,0")


def pictures_of(folder: str) -> list[Floats]:
    pictures = []
    for look in LOOKS:
        run(f"bake-preview {folder} -o picture.exr --size 512x288 {look}")
        pictures.append(read_picture("picture.exr"))
    return pictures


def errors_of(picture: Floats, master: Floats) -> str:
    """Relative L1 after a tone curve that puts the master's median at a third, and in nits."""
    middle = 2 * np.median(master.mean(2))
    seen = relative_l1(picture / (picture + middle), master / (master + middle))
    return f"{seen:.1%}, {relative_l1(picture, master):.1%}"


def export(report: Report) -> None:
    whole = run(f"bake-project '{PROJECT}' -o master")
    master = pictures_of("master")
    rows = []
    for family in ("astc", "etc2", "plain"):
        cost = run(f"bake-export master -o {family} --target device --textures {family} --report export.json")
        counts = json.loads(Path("export.json").read_text())["counts"]
        if family == "astc":
            # The project has made this export too.
            bake_seconds = whole.seconds - cost.seconds
        rows.append([family, f"{counts['disk_bytes'] / 1e6:.1f} MB", f"{counts['memory_bytes'] / 1e6:.1f} MB",
                     *(errors_of(picture, wanted) for picture, wanted in zip(pictures_of(family), master)),
                     f"{cost.seconds / bake_seconds:.0%}"])
    report.table(["Textures", "On disk", "In memory", "Error by day", "By night", "Time, of the bake's"], rows)
