"""A glTF as glTF Transform reads it, and what lies at given points of its surfaces."""
import base64
import json
import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from harness import HERE, Floats, read_image, run
from levels import Json


@dataclass
class Model:
    path: Path
    json: Json  # The file's own.
    errors: list[Json]  # The Khronos validator's.
    lights: list[str]
    images: list[str]
    primitives: list[Json]  # See read_gltf.js.

    def image(self, index: int) -> Floats:
        path = self.path.with_suffix(f".{index}.png")
        path.write_bytes(base64.b64decode(self.images[index]))
        return read_image(path)


def read_models(*paths: Path) -> list[Model]:
    run("node", HERE / "read_gltf.js", *(name for path in paths for name in (path, path.with_suffix(".read"))))
    models = []
    for path in paths:
        data = path.read_bytes()
        own = json.loads(data[20:20 + struct.unpack_from("<I", data, 12)[0]])
        models.append(Model(path, own, **json.loads(path.with_suffix(".read").read_text())))
    return models


def corners_of(primitive: Json, attribute: str) -> Floats:
    """Triangles, corners, components."""
    rows = np.array(primitive["attributes"][attribute], float)
    return rows[primitive["indices"] or slice(None)].reshape(-1, 3, rows.shape[1])


def triangles_of(primitive: Json) -> Floats:
    assert not primitive["instanced"], "instances cannot have lightmap coordinates of their own"
    matrix = np.reshape(primitive["worldFromNode"], (4, 4))
    return corners_of(primitive, "POSITION") @ matrix[:3, :3] + matrix[3, :3]


@dataclass
class Place:
    primitive: Json
    triangle: int
    weights: Floats

    def value(self, attribute: str) -> Floats:
        corners = range(3 * self.triangle, 3 * self.triangle + 3)
        indices = self.primitive["indices"]
        rows = self.primitive["attributes"][attribute]
        return self.weights @ np.array([rows[indices[corner] if indices else corner] for corner in corners])

    def uv(self, slot: str) -> Floats:
        """Where the material's `occlusion` or `color` texture is read, as KHR_texture_transform defines it."""
        lookup = self.primitive[slot]
        u, v = self.value(f"TEXCOORD_{lookup['set']}") * lookup["scale"]
        cosine, sine = np.cos(lookup["rotation"]), np.sin(lookup["rotation"])
        return np.array([cosine * u + sine * v, cosine * v - sine * u]) + lookup["offset"]


def scatter(primitives: list[Json], count: int) -> Floats:
    """Points spread by area and clear of the triangles' edges."""
    triangles = np.concatenate([triangles_of(primitive) for primitive in primitives])
    across = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(across, axis=1)
    random = np.random.default_rng(1)
    chosen = random.choice(len(areas), count, p=areas / areas.sum())
    weights = 0.05 + 0.85 * random.dirichlet([1, 1, 1], count)
    return np.einsum("nc,ncx->nx", weights, triangles[chosen])


def find(primitives: list[Json], points: Floats) -> list[Place]:
    """By brute force: the nearest triangle that each point lies over."""
    each = [triangles_of(primitive) for primitive in primitives]
    owners = [(primitive, index) for primitive, own in zip(primitives, each) for index in range(len(own))]
    triangles = np.concatenate(each)
    edges = triangles[:, 1:] - triangles[:, :1]
    to_weights = np.linalg.pinv(edges)
    places = []
    for point in points:
        offset = point - triangles[:, 0]
        last_two = np.einsum("nx,nxw->nw", offset, to_weights)
        weights = np.column_stack([1 - last_two.sum(1), last_two])
        distance = np.linalg.norm(offset - np.einsum("nw,nwx->nx", last_two, edges), axis=1)
        distance[weights.min(1) < -0.01] = np.inf
        nearest = int(distance.argmin())
        assert distance[nearest] < 0.005, f"no surface lies at {point}"
        places.append(Place(*owners[nearest], weights[nearest]))
    return places


def bilinear(image: Floats, uv: Floats) -> Floats:
    last = np.array(image.shape[1::-1]) - 1
    at = np.clip(uv * (last + 1) - 0.5, 0, last)
    low: NDArray[np.int64] = at.astype(int)
    high = np.minimum(low + 1, last)
    s, t = at - low
    top = image[low[1], low[0]] * (1 - s) + image[low[1], high[0]] * s
    bottom = image[high[1], low[0]] * (1 - s) + image[high[1], high[0]] * s
    return np.asarray(top * (1 - t) + bottom * t)
