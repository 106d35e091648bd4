"""The shader pack through glslang and SPIRV-Cross, as docs/vulkan-and-metal.md has it, and under phones' rules.

Each rule is a function that lists what breaks it, and is also shown a shader that does.
"""
import json
import re
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

PACK = Path(__file__).resolve().parents[2] / "data/shaders"
PROGRAMS = PACK / "programs"
# A fragment shader has the vertex shader of its name, or else the one that fills the screen.
OTHER_VERTEX_SHADERS = {"light": "surface"}


@dataclass
class Stage:
    listing: str  # Of its SPIR-V, before any function is inlined.
    metal: str
    resources: dict  # Those that it uses.


def run(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        raise AssertionError(f"{' '.join(command)}\n{done.stdout}{done.stderr}")
    return done.stdout


def translate(sources, options=()):
    """From the text of each stage, by its extension, to its Stage."""
    with tempfile.TemporaryDirectory() as folder:
        for stage, text in sources.items():
            head = "#version 310 es\n#extension GL_GOOGLE_include_directive : require\n"
            Path(folder, f"shader.{stage}").write_text(head + text.split("\n", 1)[1])
        run("glslangValidator", "-V", "-R", "-l", "--aml", "--amb", "--sib", "8", "--sdub", "Uniforms", "1", "0",
            f"-I{PROGRAMS}", *(f"-D{option}" for option in options), *(f"shader.{stage}" for stage in sources),
            folder=folder)
        stages = {}
        for stage in sources:
            whole, small = f"{folder}/{stage}.spv", f"{folder}/{stage}.small.spv"
            run("spirv-opt", "-O", whole, "-o", small)
            run("spirv-val", "--target-env", "vulkan1.0", small)
            stages[stage] = Stage(run("spirv-dis", "--raw-id", whole),
                                  run("spirv-cross", small, "--msl", "--msl-ios", "--msl-version", "20100"),
                                  json.loads(run("spirv-cross", small, "--reflect")))
        return stages


def with_includes(path):
    return re.sub(r'(?m)^#include "(.*)"', lambda found: with_includes(path.parent / found[1]), path.read_text())


def translate_pack():
    """Every program, with no option and with all that add a term."""
    programs = [[path] for path in sorted(PROGRAMS.glob("*.comp"))]
    for fragment in sorted(PROGRAMS.glob("*.frag")):
        vertex = PROGRAMS / (OTHER_VERTEX_SHADERS.get(fragment.stem, fragment.stem) + ".vert")
        programs.append([vertex if vertex.exists() else PROGRAMS / "fullscreen.vert", fragment])
    translated = {}
    for paths in programs:
        sources = {path.suffix[1:]: path.read_text() for path in paths}
        tested = re.findall(r"(?:#ifn?def |defined\()(\w+)", "".join(map(with_includes, paths)))
        terms = sorted({name for name in tested if not re.search(r"^(BAKE|NO|VIEW)_|_MIP$|^UNLIT$", name)})
        translated[paths[-1].name] = translate(sources)
        if terms:
            translated[paths[-1].name + " with its terms"] = translate(sources, terms)
        # Some terms exclude others.
        if "LIGHTMAP" in terms:
            moving = [term for term in terms if term not in ("LIGHTMAP", "DIRECTION", "CONE_TEXTURE")]
            translated[paths[-1].name + " on what moves"] = translate(sources, moving)
    return translated


def blocks_of(stage):
    return {block["name"]: stage.resources["types"][block["type"]]["members"]
            for block in stage.resources.get("ubos", [])}


def mismatches(stages):
    """What would keep the stages from making one pipeline."""
    found = []
    owners, places = {}, {}
    for stage in stages.values():
        for kind in ("textures", "ubos", "ssbos", "images"):
            for each in stage.resources.get(kind, []):
                name, place = each["name"], (each["set"], each["binding"])
                if owners.setdefault(place, name) != name or places.setdefault(name, place) != place:
                    found.append(name)
    if "frag" in stages:
        written = {each["name"]: each["location"] for each in stages["vert"].resources.get("outputs", [])}
        found += [each["name"] for each in stages["frag"].resources.get("inputs", [])
                  if written.get(each["name"]) != each["location"]]
        offsets = [{member["name"]: member["offset"] for member in blocks_of(stage).get("Uniforms", [])}
                   for stage in stages.values()]
        found += [name for name in offsets[0] if offsets[1].get(name, offsets[0][name]) != offsets[0][name]]
    return found


def samplers_without_precision(text):
    code = re.sub(r"//.*", "", text)
    return [kind for before, kind in re.findall(r"(\w+|[(,])\s*\b([iu]?sampler(?:2D|3D|Cube)\w*)", code)
            if before not in ("mediump", "highp")]


def uniform_structs(stage):
    return [member["name"] for members in blocks_of(stage).values() for member in members
            if member["type"] in stage.resources["types"]]


def array_parameters(stage):
    arrays = set(re.findall(r"(%\d+) = OpTypeArray", stage.listing))
    arrays |= {name for name, to in re.findall(r"(%\d+) = OpTypePointer \w+ (%\d+)", stage.listing) if to in arrays}
    return [kind for kind in re.findall(r"OpFunctionParameter (%\d+)", stage.listing) if kind in arrays]


def derivatives_after_discard(stage):
    bodies = dict(re.findall(r"(%\d+) = OpFunction (.*?)OpFunctionEnd", stage.listing, flags=re.S))

    def inlined(function):
        return re.sub(r"OpFunctionCall %\d+ (%\d+)", lambda call: inlined(call[1]), bodies[function])

    main = inlined(re.search(r"OpEntryPoint \w+ (%\d+)", stage.listing)[1])
    return re.findall(r"Op(?:\w*ImplicitLod|DPd\w+|Fwidth\w*)", main.partition("OpKill")[2])


class ShaderPack(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.programs = translate_pack()
        cls.careless = translate({
            "vert": "\nlayout(location = 1) out vec2 v; void main() { v = vec2(0.0); gl_Position = vec4(1.0); }",
            "frag": """
                precision highp float;
                struct Lamp { vec4 color; };
                layout(std140) uniform Lamps { Lamp lamp; };
                uniform sampler2D picture;
                in vec2 v;
                layout(location = 2) in vec2 unwritten;
                out vec4 color;
                vec4 fetch(vec2 places[2]) { return texture(picture, places[0] + places[1]); }
                void main() { if (v.x > 0.0) discard; color = lamp.color * fetch(vec2[](v, unwritten)); }"""})

    def hold(self, rule):
        self.assertTrue(rule(self.careless["frag"]))
        for name, stages in self.programs.items():
            for stage in stages.values():
                self.assertEqual(rule(stage), [], name)

    def test_the_stages_of_each_program_fit_together(self):
        self.assertEqual(mismatches(self.careless), ["v", "unwritten"])
        for name, stages in self.programs.items():
            self.assertEqual(mismatches(stages), [], name)

    def test_each_stage_becomes_a_metal_function(self):
        keywords = {"vert": "vertex", "frag": "fragment", "comp": "kernel"}
        for name, stages in self.programs.items():
            for kind, stage in stages.items():
                self.assertRegex(stage.metal, rf"(?m)^{keywords[kind]} \w+ main0\(", name)

    def test_every_file_of_the_top_folder_is_in_some_program(self):
        texts = "".join(with_includes(path) for path in PROGRAMS.iterdir() if path.suffix != ".glsl")
        self.assertEqual([path.name for path in PACK.glob("*.glsl") if with_includes(path) not in texts], [])

    def test_the_tiles_have_the_bindings_that_the_docs_give(self):
        textures = self.programs["tiles.frag with its terms"]["frag"].resources["textures"]
        self.assertEqual({each["name"]: each["binding"] for each in textures},
                         {"u_records": 0, "u_colors": 1, "u_lightPool": 2, "u_directionPool": 3})

    def test_each_sampler_declares_its_precision(self):
        careless = "uniform sampler3D a; void f(highp sampler2D b, sampler2DArrayShadow c);"
        self.assertEqual(samplers_without_precision(careless), ["sampler3D", "sampler2DArrayShadow"])
        for path in PACK.rglob("*.*"):
            self.assertEqual(samplers_without_precision(path.read_text()), [], path.name)

    def test_points_have_a_size(self):
        self.assertNotIn("[[point_size]]", self.careless["vert"].metal)
        for name in ("receivers.frag", "direction.frag"):
            self.assertIn("out.gl_PointSize = 1.0", self.programs[name]["vert"].metal)

    def test_the_cone_is_interpolated_at_the_centroid(self):
        metal = self.programs["surface.frag on what moves"]["frag"].metal
        for name in ("v_coneAxis", "v_coneShape"):
            self.assertRegex(metal, rf"{name} \[\[user\(locn\d+\), centroid_perspective\]\]")

    def test_no_uniform_is_a_struct(self):
        self.hold(uniform_structs)

    def test_no_array_is_passed_to_a_function(self):
        self.hold(array_parameters)

    def test_discard_comes_last(self):
        self.hold(derivatives_after_discard)


if __name__ == "__main__":
    unittest.main()
