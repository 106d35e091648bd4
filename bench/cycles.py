"""Runs inside Blender. Bakes a gallery's static light and each of its lamps, as bake-receivers does in one run.

Writes the layers to cycles.npy, and the seconds of baking alone to cycles.txt.
"""
import json
import math
import struct
import sys
import time
from pathlib import Path
from typing import Any

import bpy
import numpy as np

SIZE = 512


def read_gltf(path: str) -> Any:
    data = Path(path).read_bytes()
    return json.loads(data[20:20 + struct.unpack_from("<I", data, 12)[0]])


def load(path: str) -> None:
    """Leaves the meshes as one selected object, which Cycles bakes fastest, with the atlas as its active UVs."""
    setattr(np, "bool", bool)  # Blender 3.4's importer is older than Debian's NumPy.
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=path)
    bpy.ops.object.select_by_type(type="MESH")
    bpy.context.view_layer.objects.active = bpy.context.selected_objects[0]
    bpy.ops.object.join()
    bpy.context.object.data.uv_layers.active_index = 1
    for light in read_gltf(path)["extensions"]["KHR_lights_punctual"]["lights"]:
        lamp = bpy.data.lights[light["name"]]
        lamp.energy, lamp.shadow_soft_size = 4 * math.pi * light["intensity"], 0


def make_lambertian(tree: Any) -> list[Any]:
    """Replaces a material's shader by the model that bake-receivers has. Returns the socket of its glow, if any."""
    imported = tree.nodes["Principled BSDF"].inputs
    shader = tree.nodes.new("ShaderNodeBsdfDiffuse")
    shader.inputs["Color"].default_value = imported["Base Color"].default_value
    glows = []
    if any(imported["Emission"].default_value[:3]):
        diffuse, glow, shader = shader, tree.nodes.new("ShaderNodeEmission"), tree.nodes.new("ShaderNodeAddShader")
        for ours, theirs in (("Color", "Emission"), ("Strength", "Emission Strength")):
            glow.inputs[ours].default_value = imported[theirs].default_value
        for socket, term in zip(shader.inputs, (diffuse, glow)):
            tree.links.new(term.outputs[0], socket)
        glows.append(glow.inputs["Strength"])
    tree.links.new(shader.outputs[0], tree.nodes["Material Output"].inputs["Surface"])
    return glows


def bake(glows: list[Any], atlas: Any) -> tuple[Any, float]:
    """The layers, and their seconds. `glows` are the sockets that set the static light's strength."""
    lamps = [item for item in bpy.context.scene.objects if item.type == "LIGHT"]
    layers = []
    seconds = 0.0
    for layer in range(-1, len(lamps)):
        for index, lamp in enumerate(lamps):
            lamp.hide_render = index != layer
        start = time.perf_counter()
        bpy.ops.object.bake(type="DIFFUSE", pass_filter={"DIRECT", "INDIRECT"}, margin=2)
        seconds += time.perf_counter() - start
        layers.append(np.reshape(atlas.pixels[:], (SIZE, SIZE, 4))[::-1, :, :3])
        for socket in glows:
            socket.default_value = 0
    return np.array(layers), seconds


def main(path: str, samples: str) -> None:
    load(path)
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    for name, value in dict(samples=int(samples), max_bounces=32, diffuse_bounces=32, sample_clamp_indirect=0,
                            use_denoising=False, use_adaptive_sampling=False).items():
        setattr(scene.cycles, name, value)
    scene.world = bpy.data.worlds.new("white")
    scene.world.use_nodes = True
    background = scene.world.node_tree.nodes["Background"].inputs
    background["Color"].default_value = (1, 1, 1, 1)
    glows = [background["Strength"]]

    atlas = bpy.data.images.new("atlas", SIZE, SIZE, float_buffer=True)
    for material in bpy.data.materials:
        glows += make_lambertian(material.node_tree)
        target = material.node_tree.nodes.new("ShaderNodeTexImage")
        target.image, material.node_tree.nodes.active = atlas, target

    layers, seconds = bake(glows, atlas)
    np.save("cycles.npy", layers)
    Path("cycles.txt").write_text(str(seconds))


if __name__ == "__main__":
    main(*sys.argv[sys.argv.index("--") + 1:])
