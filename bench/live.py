"""How soon bake-preview --watch shows a save, beside a whole bake of the same files, and how near it settles."""
import json
import shlex
import statistics
import struct
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path
from typing import Any

import inputs
from measure import run
from pictures import Floats, read_picture, relative_l1
from report import Report

Json = dict[str, Any]
ROUNDS = 3
POLL_SECONDS = 0.005
# The even lamps switch, and the odd ones are static.
PROJECT = """[[scene]]
file = "live.glb"
folder = "."
size = 512
env = "white.exr"
dynamic = ["lamp0", "lamp2"]
"""


class Glb:
    def __init__(self, path: str) -> None:
        data = Path(path).read_bytes()
        end = 20 + struct.unpack_from("<I", data, 12)[0]
        self.json: Json = json.loads(data[20:end])
        self.binary_chunk = data[end:]

    def save(self, path: str) -> None:
        text = json.dumps(self.json).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I", len(text)) + b"JSON" + text + self.binary_chunk
        Path(path).write_bytes(b"glTF" + struct.pack("<II", 2, 12 + len(chunks)) + chunks)

    def move(self, name: str, metres: float) -> None:
        node = next(node for node in self.json["nodes"] if node.get("name") == name)
        place, x = (node["matrix"], 12) if "matrix" in node else (node.setdefault("translation", [0, 0, 0]), 0)
        place[x] += metres

    def recolour(self, name: str, turn: int) -> None:
        lights = self.json["extensions"]["KHR_lights_punctual"]["lights"]
        light = next(light for light in lights if light["name"] == name)
        light["color"] = [(1, 0.3, 0.1)[(channel + turn) % 3] for channel in range(3)]
        light["intensity"] *= 1.2


class Watch:
    def __init__(self, project: str) -> None:
        command = ["bake-preview", "--watch", project, "--quiet"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        assert self.process.stdout
        self.address = self.process.stdout.readline().strip()
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def get(self, name: str) -> bytes:
        with self.opener.open(self.address + name) as response:
            return bytes(response.read())

    def wait(self, done: Callable[[Json], bool]) -> Json:
        while True:
            status: Json = json.loads(self.get("status"))
            if status["error"]:
                sys.exit(status["error"])
            if done(status):
                return status
            time.sleep(POLL_SECONDS)

    def settle(self) -> Json:
        return self.wait(lambda status: bool(status["settled"]))

    def time(self, save: Callable[[], None]) -> tuple[float, float]:
        """The seconds from a save to the next picture, and to the settled one."""
        revision = int(self.settle()["revision"])
        start = time.perf_counter()
        save()
        self.wait(lambda status: int(status["revision"]) > revision)
        shown = time.perf_counter() - start
        self.settle()
        return shown, time.perf_counter() - start

    def picture(self, scene: str) -> Floats:
        """As the page draws it: the export that is served, under the tints of its layers."""
        bake = json.loads(self.get("files/" + self.settle()["levels"][0]["picture"]))
        folder = Path("served")
        folder.mkdir(exist_ok=True)
        (folder / "scene.glb").write_bytes(Path(scene).read_bytes())
        for name, file in bake["lighting"].items():
            (folder / name).write_bytes(self.get("files/" + file))
        tints = [f"--light={layer['name']}={','.join(map(str, layer['tint']))}" for layer in bake["layers"]]
        return picture_of(f"served {shlex.join(tints)}")

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait()


def picture_of(arguments: str) -> Floats:
    run(f"bake-preview {arguments} --size 512x288 -o picture.exr")
    return read_picture("picture.exr")


def whole_bake() -> float:
    """Into a new folder, so that nothing is taken for up to date."""
    run("rm -rf fresh")
    return run("bake-project live.toml -o fresh").seconds


def error_of(watch: Watch) -> float:
    return relative_l1(watch.picture("fresh/scene.glb"), picture_of("fresh"))


def rows_for(scene: Glb, prop: str, watch: Watch) -> list[list[str]]:
    edits: dict[str, Callable[[int], None]] = {
        "A dynamic lamp's colour": lambda turn: scene.recolour("lamp0", turn),
        "A static lamp's colour": lambda turn: scene.recolour("lamp1", turn),
        "A lamp's place": lambda turn: scene.move("lamp1", 0.3 * (-1) ** turn),
        "A prop's place": lambda turn: scene.move(prop, 0.3 * (-1) ** turn),
    }
    rows = []
    for name, edit in edits.items():
        times = []
        for turn in range(ROUNDS):
            edit(turn)
            times.append((*watch.time(lambda: scene.save("live.glb")), whole_bake()))
        shown, settled, whole = (statistics.median(column) for column in zip(*times))
        rows.append([name, f"{shown:.2f} s", f"{shown / whole:.0%}", f"{settled / whole:.0%}", f"{whole:.1f} s",
                     f"{error_of(watch):.1%}"])
    return rows


def live(report: Report) -> None:
    scene = Glb(inputs.scene("rooms", 100, 4))
    scene.save("live.glb")
    run("oiiotool --pattern constant:color=1,1,1 64x32 3 -d half -o white.exr")
    Path("live.toml").write_text(PROJECT)
    watch = Watch("live.toml")
    try:
        report.table(["What is saved", "Shown after", "Of a whole bake", "Settled after", "A whole bake", "Error"],
                     rows_for(scene, "crate0", watch))
    finally:
        watch.stop()
