"""Brute-force answers for the cubemap and the FGD table."""
import numpy as np

from pictures import Floats

# For each face, the directions of its centre, of its columns and of its rows.
FACES = np.array([[[1, 0, 0], [0, 0, -1], [0, -1, 0]], [[-1, 0, 0], [0, 0, 1], [0, -1, 0]],
                  [[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, -1, 0], [1, 0, 0], [0, 0, -1]],
                  [[0, 0, 1], [1, 0, 0], [0, -1, 0]], [[0, 0, -1], [-1, 0, 0], [0, -1, 0]]], np.float64)


def texel_towards(mip: Floats, direction: Floats) -> Floats:
    face = int(np.argmax(FACES[:, 0] @ direction))
    depth, across, down = FACES[face] @ direction
    column, row = (int((along / depth + 1) / 2 * mip.shape[1]) for along in (across, down))
    return np.asarray(mip[face, row, column])


def convolved_texels(sky: Floats, size: int, roughness: float, count: int) -> tuple[Floats, Floats]:
    """The directions of `count` random texels, and their means of the GGX convolution of every pixel of an equirect."""
    height, width = sky.shape[:2]
    polar, azimuth = np.meshgrid((np.arange(height) + 0.5) / height * np.pi,
                                 ((np.arange(width) + 0.5) / width - 0.5) * 2 * np.pi, indexing="ij")
    lights = np.stack([np.sin(polar) * np.cos(azimuth), np.cos(polar), np.sin(polar) * np.sin(azimuth)]).reshape(3, -1)
    flux = (np.dstack([sky, np.ones_like(polar)]) * np.sin(polar)[..., None]).reshape(-1, 4)
    gauss = 0.5 + np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) / np.sqrt(12)
    random = np.random.default_rng(size)
    centres, means = [], []
    for _ in range(count):
        face = FACES[random.integers(6)]
        points = face[0] + (2 * (random.integers(size, size=2) + gauss) / size - 1) @ face[1:]
        distances = np.linalg.norm(points, axis=1)
        cosine = np.maximum(points / distances[:, None] @ lights, 0)
        # With n = v, (n.h)^2 = (1 + n.l) / 2.
        sums = (cosine / np.square((1 + cosine) / 2 * (roughness ** 4 - 1) + 1)) @ flux
        centres.append(points.mean(0))
        means.append(np.average(sums[:, :3] / sums[:, 3:], 0, distances ** -3))
    return np.array(centres), np.array(means)


def fgd(n_dot_v: float, roughness: float, steps: int = 512) -> Floats:
    """The integrals of (1 - Fc) f cos and of Fc f cos, on a grid of half vectors spread as D cos."""
    alpha2 = roughness ** 4
    edge, turn = np.meshgrid(*[(np.arange(steps) + 0.5) / steps] * 2)
    # The share of the lobe beyond a half vector is edge^2, which puts more of the grid in the tail.
    n_dot_h = np.sqrt(edge ** 2 / (alpha2 + (1 - alpha2) * edge ** 2))
    v_dot_h = np.sqrt((1 - n_dot_v ** 2) * (1 - n_dot_h ** 2)) * np.cos(np.pi * turn) + n_dot_v * n_dot_h
    n_dot_l = np.maximum(2 * v_dot_h * n_dot_h - n_dot_v, 0)
    visibility = 0.5 / (n_dot_l * np.sqrt(alpha2 + (1 - alpha2) * n_dot_v ** 2)
                        + n_dot_v * np.sqrt(alpha2 + (1 - alpha2) * n_dot_l ** 2))
    weight = 4 * visibility * n_dot_l * v_dot_h / n_dot_h * 2 * edge
    fresnel = (1 - v_dot_h) ** 5
    return np.array([np.mean(weight * (1 - fresnel)), np.mean(weight * fresnel)])
