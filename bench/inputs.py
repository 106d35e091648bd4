"""Makes each input once, in the working folder, and gives its name."""
from functools import cache

from measure import run


@cache
def sky(width: int) -> str:
    """Blender's sunrise, with no DWA compression and no negative pixels, which cmgen cannot read."""
    name = f"sky{width}.exr"
    run(f"oiiotool /usr/share/blender/datafiles/studiolights/world/sunrise.exr --ch R,G,B "
        f"--resize:filter=triangle {width}x{width // 2} --clamp:min=0 -d float --compression zip -o {name}")
    return name


@cache
def radiance_sky(width: int) -> str:
    name = f"sky{width}.hdr"
    run(f"oiiotool {sky(width)} -o {name}")
    return name


@cache
def scene(kind: str, triangles: int, lamps: int = 0) -> str:
    name = f"{kind}-{triangles}-{lamps}.glb"
    run(f"make-inputs -o {name} --kind {kind} --triangles {triangles} --lamps {lamps}")
    return name


def gallery(triangles: int = 40_000, lamps: int = 6) -> str:
    return scene("gallery", triangles, lamps)
