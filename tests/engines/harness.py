"""What the engines' tests share: running the tools and the docs' commands, and comparing pictures."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
from numpy.typing import NDArray

Floats = NDArray[np.float64]

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(os.environ["BAKE_BUILD"]).resolve()
SAMPLE = BUILD / "sample"
SUNNY_SKY = ROOT / "data/sample/sky.exr"
PATH = os.pathsep.join([str(BUILD / "bin"), str(ROOT / "tests/node_modules/.bin"), os.environ["PATH"]])


def attempt(*command: object, cwd: Path | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(word) for word in command], cwd=cwd, env={**os.environ, "PATH": PATH}, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=500)


def run(*command: object, cwd: Path | None = None) -> str:
    """Returns all that it printed."""
    result = attempt(*command, cwd=cwd)
    if result.returncode != 0:
        raise AssertionError(f"{command} ended with {result.returncode}:\n{result.stdout}")
    return result.stdout


def blocks_of(page: str, language: str) -> list[str]:
    text = (ROOT / "docs/engines" / page).read_text()
    blocks = re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    assert blocks, f"{page} has no {language} block"
    return blocks


def run_block(block: str, folder: Path) -> str:
    return run("bash", "-euo", "pipefail", "-c", block, cwd=folder)


def run_page(page: str, folder: Path) -> str:
    return run_block("".join(blocks_of(page, "sh")), folder)


def scratch(case: type[unittest.TestCase]) -> Path:
    """A folder that lasts as long as the class's tests. With BAKE_KEEP_IN set it is made there, and stays."""
    if "BAKE_KEEP_IN" in os.environ:
        return Path(tempfile.mkdtemp(prefix=case.__name__, dir=os.environ["BAKE_KEEP_IN"]))
    return Path(case.enterClassContext(tempfile.TemporaryDirectory()))


def read_image(path: Path) -> Floats:
    """Rows from the top, with the values as they are stored."""
    # An ImageBuf would give its cached copy of a file that was written again within the second.
    image = oiio.ImageInput.open(str(path))
    assert image, oiio.geterror()
    pixels = image.read_image(oiio.FLOAT)
    image.close()
    return np.asarray(pixels, float)[..., :3]


def read_raw(path: Path, width: int, height: int) -> Floats:
    """An engine's RGBA floats."""
    return np.fromfile(path, np.float32).reshape(height, width, 4)[..., :3].astype(float)


def write_image(path: Path, pixels: Floats) -> Path:
    assert oiio.ImageBuf(np.ascontiguousarray(pixels, np.float32)).write(str(path))
    return path


def shrunk(picture: Floats, factor: int) -> Floats:
    height, width, _ = picture.shape
    return picture.reshape(height // factor, factor, width // factor, factor, 3).mean((1, 3))


def relative_error(values: Floats, wanted: Floats) -> float:
    return float(np.abs(values - wanted).sum() / np.abs(wanted).sum())


def seen_error(picture: Floats, reference: Floats) -> float:
    """Relative L1, after a tone curve that takes the reference's median to a third of white."""
    knee = 2 * np.median(reference.mean(-1))
    seen = picture / (picture + knee)
    wanted = reference / (reference + knee)
    return float(np.abs(seen - wanted).sum() / wanted.sum())
