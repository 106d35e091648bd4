"""Open Image Denoise's filter for lightmaps, through its C interface. Debian 12 does not have it."""
import ctypes
import ctypes.util
import os
import time
from collections.abc import Sequence

import numpy as np

from pictures import Floats

DEVICE_TYPE_CPU = 1
FORMAT_FLOAT3 = 3
# How far charts are continued outward, so that the filter does not take the empty atlas for darkness.
RINGS = 8


def find_library() -> str | None:
    return os.environ.get("OIDN_LIBRARY") or ctypes.util.find_library("OpenImageDenoise")


def dilated(layers: Sequence[Floats]) -> Floats:
    """Each empty texel beside a chart takes the mean of its neighbours, ring by ring."""
    stack = np.array(layers)
    filled = stack.sum((0, 3)) > 0
    steps = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    for _ in range(RINGS):
        counts = np.sum([np.roll(filled, step, (0, 1)) for step in steps], 0)
        sums = np.sum([np.roll(stack, step, (1, 2)) for step in steps], 0)
        ring = ~filled & (counts > 0)
        stack[:, ring] = sums[:, ring] / counts[ring][:, None]
        filled |= ring
    return stack


def denoise(library: str, layers: Sequence[Floats]) -> tuple[Floats, float]:
    """The sum of the layers, each denoised alone, and the seconds of the filter's own work."""
    oidn = ctypes.CDLL(library)
    oidn.oidnNewDevice.restype = ctypes.c_void_p
    oidn.oidnNewFilter.restype = ctypes.c_void_p
    device = ctypes.c_void_p(oidn.oidnNewDevice(DEVICE_TYPE_CPU))
    oidn.oidnCommitDevice(device)
    lightmap_filter = ctypes.c_void_p(oidn.oidnNewFilter(device, b"RTLightmap"))
    picture = np.zeros(layers[0].shape, np.float32)
    height, width, _ = picture.shape
    # The last three are an offset and two strides, of which 0 means tightly packed.
    sizes = [ctypes.c_size_t(size) for size in (width, height, 0, 0, 0)]
    for name in (b"color", b"output"):
        oidn.oidnSetSharedFilterImage(lightmap_filter, name, ctypes.c_void_p(picture.ctypes.data), FORMAT_FLOAT3,
                                      *sizes)
    oidn.oidnCommitFilter(lightmap_filter)

    total = np.zeros(picture.shape)
    seconds = 0.0
    for layer in dilated(layers):
        picture[:] = layer
        start = time.perf_counter()
        oidn.oidnExecuteFilter(lightmap_filter)
        seconds += time.perf_counter() - start
        total += picture
    message = ctypes.c_char_p()
    if oidn.oidnGetDeviceError(device, ctypes.byref(message)) != 0:
        raise RuntimeError(f"Open Image Denoise failed: {message.value!r}")
    oidn.oidnReleaseFilter(lightmap_filter)
    oidn.oidnReleaseDevice(device)
    return total, seconds
