"""Small glTF scenes for the engines' tests."""
import json
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from harness import Floats, run

Json = dict[str, Any]
Triple = tuple[float, float, float]


def encode_png(pixels: Floats) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    height, width, _ = pixels.shape
    rows = b"".join(b"\0" + row.astype(np.uint8).tobytes() for row in pixels)
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


class Builder:
    def __init__(self) -> None:
        self.json: Json = {"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": []}]}
        self.binary = b""

    def add(self, kind: str, entry: Json) -> int:
        self.json.setdefault(kind, []).append(entry)
        return len(self.json[kind]) - 1

    def view(self, data: bytes) -> int:
        index = self.add("bufferViews", {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(data)})
        self.binary += data + b"\0" * (-len(data) % 4)
        return index

    def primitive(self, attributes: dict[str, Floats], material: int) -> Json:
        """From three rows for each triangle. Colours are normalised 16-bit integers, as Blender writes them."""
        accessors = {}
        for name, rows in attributes.items():
            if name == "COLOR_0":
                values = np.round(rows * 65535).astype(np.uint16)
                kind = {"componentType": 5123, "normalized": True}
            elif name == "JOINTS_0":
                values = rows.astype(np.uint16)
                kind = {"componentType": 5123}
            else:
                values = rows.astype(np.float32)
                kind = {"componentType": 5126, "min": values.min(0).tolist(), "max": values.max(0).tolist()}
            accessors[name] = self.add("accessors", {"bufferView": self.view(values.tobytes()), "count": len(values),
                                                     "type": f"VEC{values.shape[1]}", **kind})
        return {"attributes": accessors, "material": material}

    def texture(self, pixels: Floats, **sampler: int) -> int:
        image = self.add("images", {"bufferView": self.view(encode_png(pixels)), "mimeType": "image/png"})
        return self.add("textures", {"source": image, "sampler": self.add("samplers", sampler)})

    def material(self, name: str, color: Triple, pbr: Json | None = None, **more: Any) -> int:
        factors = {"baseColorFactor": [*color, 1], "metallicFactor": 0, **(pbr or {})}
        return self.add("materials", {"name": name, "pbrMetallicRoughness": factors, **more})

    def mesh(self, *primitives: Json) -> int:
        return self.add("meshes", {"primitives": list(primitives)})

    def node(self, name: str, **fields: Any) -> None:
        self.json["scenes"][0]["nodes"].append(self.add("nodes", {"name": name, **fields}))

    def light(self, name: str, light: Json, **fields: Any) -> None:
        lights = self.json.setdefault("extensions", {"KHR_lights_punctual": {"lights": []}})["KHR_lights_punctual"]
        lights["lights"].append({"name": name, **light})
        self.node(name, extensions={"KHR_lights_punctual": {"light": len(lights["lights"]) - 1}}, **fields)

    def write(self, path: Path, *extensions: str) -> Path:
        self.json["buffers"] = [{"byteLength": len(self.binary)}]
        if extensions:
            self.json["extensionsUsed"] = list(extensions)
        text = json.dumps(self.json).encode()
        text += b" " * (-len(text) % 4)
        header = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(self.binary), len(text), b"JSON")
        path.write_bytes(header + text + struct.pack("<I4s", len(self.binary), b"BIN\0") + self.binary)
        return path


UNIT_SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]], float)


def quad(corner: Triple, u: Triple, v: Triple, repeats: float = 1) -> dict[str, Floats]:
    """Faces along u x v."""
    normal = np.cross(u, v)
    return {"POSITION": corner + UNIT_SQUARE @ np.array([u, v]),
            "NORMAL": np.tile(normal / np.linalg.norm(normal), (6, 1)),
            "TEXCOORD_0": UNIT_SQUARE * repeats}


def crate(side: float) -> dict[str, Floats]:
    """Stands on the origin, and has no bottom."""
    half = side / 2
    faces = [quad((-half, 0, half), (side, 0, 0), (0, side, 0)), quad((half, 0, -half), (-side, 0, 0), (0, side, 0)),
             quad((half, 0, half), (0, 0, -side), (0, side, 0)), quad((-half, 0, -half), (0, 0, side), (0, side, 0)),
             quad((-half, side, half), (side, 0, 0), (0, 0, -side))]
    return {name: np.concatenate([face[name] for face in faces]) for name in faces[0]}


def ball(rings: int) -> dict[str, Floats]:
    """Of radius 1."""
    cells = np.array([[column, row] for row in range(rings) for column in range(2 * rings)], float)
    turn, drop = ((cells[:, None] + UNIT_SQUARE).reshape(-1, 2) * np.pi / rings).T
    points = np.stack([np.sin(drop) * np.cos(turn), np.cos(drop), np.sin(drop) * np.sin(turn)], 1)
    return {"POSITION": points, "NORMAL": points}


YARD_EYE: Triple = (0.4, 1.7, 3.6)
YARD_TARGET: Triple = (0, 1, -2)


def write_yard(path: Path, with_occlusion_map: bool = True) -> Path:
    """Three walls under the sky, with a sample of each thing that an importer or an optimiser gets wrong."""
    yard = Builder()
    nearest = 9728
    squares = np.array([[[230, 220, 200], [200, 60, 50]], [[50, 110, 200], [240, 200, 60]]], float)
    palette = yard.texture(squares, magFilter=nearest)
    tiles = yard.texture(np.array([[[190] * 3, [170] * 3], [[170] * 3, [190] * 3]], float))
    moved = {"KHR_texture_transform": {"offset": [0.2, 0.1], "scale": [1.5, 2], "rotation": 0.5}}

    floor = yard.material("stone", (1, 1, 1), {"baseColorTexture": {"index": tiles}})
    mural = yard.material("stone", (0.8, 0.8, 0.8), {"baseColorTexture": {"index": palette, "extensions": moved}})
    painted = yard.material("paint_alpha", (0.9, 0.9, 0.9))
    if with_occlusion_map:
        yard.json["materials"][painted]["occlusionTexture"] = {"index": palette}
    second = yard.material("second set", (0.8, 0.8, 0.8), {"baseColorTexture": {"index": palette, "texCoord": 1}})
    shades = np.array([[0.9, 0.1, 0.1, 1], [0.1, 0.9, 0.1, 1]])[UNIT_SQUARE[:, 0].astype(int)]
    yard.node("walls", mesh=yard.mesh(
        yard.primitive(quad((-3, 0, 3), (6, 0, 0), (0, 0, -6), repeats=30), floor),
        yard.primitive(quad((-3, 0, -3), (6, 0, 0), (0, 3, 0), repeats=4), mural),
        yard.primitive({**quad((-3, 0, 3), (0, 0, -6), (0, 3, 0)), "COLOR_0": shades}, painted),
        yard.primitive({**quad((3, 0, -3), (0, 0, 6), (0, 3, 0)), "TEXCOORD_1": 2 * UNIT_SQUARE[:, ::-1]}, second)))

    wood = yard.material("wood", (0.6, 0.4, 0.2))
    box = yard.mesh(yard.primitive(crate(0.6), wood))
    for index in range(6):
        yard.node(f"crate_{index}", mesh=box, translation=[index * 0.9 - 2.3, 0, index % 2 - 1.5],
                  scale=[-1 if index == 2 else 1, 1, 1], extras={"loot": index})
    yard.node("UCX_barrier", mesh=yard.mesh(yard.primitive(crate(1.5), wood)), translation=[0, 0, 1])

    sign = yard.material("sign", (0.1, 0.1, 0.1), emissiveFactor=[1, 0.5, 0.25], emissiveTexture={"index": palette},
                         extensions={"KHR_materials_emissive_strength": {"emissiveStrength": 400}})
    yard.node("sign", mesh=yard.mesh(yard.primitive(quad((-2.5, 1.4, -2), (2, 0, 0), (0, 1.2, 0)), sign)))
    poster = yard.material("poster", (0.2, 0.7, 0.4), extensions={"KHR_materials_unlit": {}})
    yard.node("poster", mesh=yard.mesh(yard.primitive(quad((1, 1.4, -2), (1, 0, 0), (0, 1, 0)), poster)))

    yard.light("lamp", {"type": "point", "intensity": 2500, "color": [1, 0.7, 0.4]}, translation=[-1, 2, 0.5])
    yard.light("torch", {"type": "point", "intensity": 1500, "color": [0.4, 0.6, 1]}, translation=[2, 1.5, 0])
    return yard.write(path, "KHR_lights_punctual", "KHR_texture_transform", "KHR_materials_unlit",
                      "KHR_materials_emissive_strength")


PAGE_SIDE = 64


def bake_yard(scene: Path, folder: Path, *flags: object) -> Path:
    """A quick bake, on several pages and with shared meshes."""
    run("bake-receivers", scene, "-o", folder, "--quality", "draft", "--texels-per-metre", 8,
        "--page-size", PAGE_SIDE, "--share-meshes", *flags)
    return folder
