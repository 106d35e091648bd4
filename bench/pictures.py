"""Reads what the tools and their peers write."""
import json
import struct
from pathlib import Path

import numpy as np
import OpenImageIO
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def read_picture(path: str) -> Floats:
    """Rows, columns and RGB."""
    source = OpenImageIO.ImageInput.open(path)
    pixels = np.array(source.read_image("float"), np.float64)
    source.close()
    return pixels[..., :3]


def read_cubemap(path: Path) -> list[Floats]:
    """The mips of an RGBA16F KTX2 cubemap, each as faces, rows, columns and RGB."""
    data = path.read_bytes()
    sidecar = json.loads(path.with_suffix(".json").read_text())
    mips = []
    for level, mip in enumerate(sidecar["mips"]):
        offset, length = struct.unpack_from("<QQ", data, 80 + 24 * level)
        texels = np.frombuffer(data[offset:offset + length], "<f2").reshape(6, mip["size"], mip["size"], 4)
        mips.append(texels[..., :3].astype(np.float64) * sidecar["scale"])
    return mips


def bilinear(picture: Floats, uvs: Floats) -> Floats:
    place = np.clip(uvs * picture.shape[0] - 0.5, 0, picture.shape[0] - 1.001)
    x, y = place.astype(int).T
    right, down = (place % 1).T[..., None]
    rows = [picture[row, x] * (1 - right) + picture[row, x + 1] * right for row in (y, y + 1)]
    return np.asarray(rows[0] * (1 - down) + rows[1] * down)


def relative_l1(got: Floats, exact: Floats) -> float:
    return float(np.abs(got - exact).sum() / exact.sum())
