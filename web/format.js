// Reads lighting.bin and its pages. docs/device-format.md describes them.
/** @import { ReflectionProbe, StoredCubemap, StoredReflections } from "./types/format.js" */
/** @import { StoredLighting, StoredPage } from "./types/format.js" */
import { FieldReader, MOST_TEXELS_ALONG, readTexture, readTiledImage } from "./fields.js";
import { readProbeGrid } from "./probe_format.js";

export const LIGHTING_FILE = "lighting.bin";
/** @param {number} index @returns {string} */
export const pageFile = (index) => `lighting_page_${index}.bin`;

export const REFLECTION_SIDE = 128;
export const TILED_REFLECTION_MIPS = 3;
export const COARSE_REFLECTION_TEXELS = 16 * 16 + 8 * 8;
export const MOST_REFLECTION_PROBES = 64;

const FORMAT_VERSION = 2n;
const HEADER_BYTES = 32;
const MOST_LIGHTS = 4096;
const MOST_PAGES = 1024;
const MIP_FUNCTIONS = ["bake_mipUnreal", "bake_mipFilament", "bake_mipUnity", "bake_mipLinear"];
const CUT_OFF = "is cut off; copy or export it again";

/** @param {FieldReader} reader @param {string} signature @returns {bigint} The export's identity. */
function readHeader(reader, signature) {
    const size = reader.remaining;
    const start = String.fromCharCode(...reader.bytes(Math.min(size, signature.length)));
    reader.require(signature.startsWith(start), "is not that file of a device export");
    reader.require(size >= HEADER_BYTES, CUT_OFF);
    const version = reader.long();
    reader.require(version <= FORMAT_VERSION, "comes from a newer release; update this one, or export it again");
    const length = reader.long();
    reader.require(length <= size, CUT_OFF);
    reader.require(version === FORMAT_VERSION && length === BigInt(size));
    return reader.long();
}

/** @param {FieldReader} reader @returns {StoredCubemap} */
function readCubemap(reader) {
    const texture = readTexture(reader, ["astc", "etc2", "rgb9e5"]);
    const scale = reader.positive();
    const octaves = reader.real();
    reader.require(texture.faces === 6 && (texture.format === "rgb9e5" ? octaves === 0 : octaves > 0));
    const mapping = reader.number(0, MIP_FUNCTIONS.length - 1);
    const charlie = reader.flag();
    return {
        texture,
        scale,
        octaves,
        mipFunction: mapping === 0 && !charlie ? "bake_mipUnrealBlended" : MIP_FUNCTIONS[mapping],
        sh: reader.reals(27),
        sun: { toLight: reader.reals(3), illuminance: reader.reals(3), angularRadius: reader.real() },
    };
}

/** @param {FieldReader} reader @param {number} lights @returns {ReflectionProbe} */
function readReflectionProbe(reader, lights) {
    const readBox = () => [reader.reals(3), reader.reals(3)];
    const readAmbientCube = () => Array.from({ length: 6 }, () => reader.reals(3));
    return {
        centre: reader.reals(3),
        walls: readBox(),
        reach: readBox(),
        yaw: reader.real(),
        fade: reader.positive(),
        layers: Array.from({ length: reader.number(0, 1 + lights) }, () => ({
            layer: reader.number(0, lights),
            range: reader.positive(),
            seen: readAmbientCube(),
            direct: readAmbientCube(),
        })),
    };
}

/** @param {FieldReader} reader @param {number} lights @returns {StoredReflections} */
function readReflections(reader, lights) {
    const mostRows = 16;
    const count = reader.number(1, MOST_REFLECTION_PROBES);
    const probes = Array.from({ length: count }, () => readReflectionProbe(reader, lights));
    const across = Math.ceil(count / mostRows);
    const down = Math.ceil(count / across);
    const mips = Array.from({ length: TILED_REFLECTION_MIPS }, (_, mip) => {
        const side = REFLECTION_SIDE >> mip;
        return readTiledImage(reader, { width: across * side, height: down * side, layers: 1 + lights });
    });
    const coarseScale = reader.positive();
    const layers = probes.reduce((sum, probe) => sum + probe.layers.length, 0);
    const coarse = new Uint32Array(reader.bytes(4 * layers * COARSE_REFLECTION_TEXELS).buffer);
    return { probes, grid: [across, down], mips, coarseScale, coarse };
}

/** @param {Uint8Array} bytes @returns {StoredLighting} */
export function parseLighting(bytes) {
    const reader = new FieldReader(bytes, LIGHTING_FILE);
    const identity = readHeader(reader, "BAKELGHT");
    const lights = Array.from({ length: reader.number(0, MOST_LIGHTS) }, () => reader.text());
    const pageCount = reader.number(0, MOST_PAGES);
    const lighting = {
        identity,
        lights,
        pageCount,
        pageSize: reader.number(pageCount > 0 ? 1 : 0, MOST_TEXELS_ALONG),
        padding: reader.number(),
        sharedMeshes: reader.flag(),
        directional: reader.flag(),
        masked: reader.flag(),
        environment: reader.flag() ? readCubemap(reader) : undefined,
        sheen: reader.flag() ? readCubemap(reader) : undefined,
        fgd: reader.flag() ? readTexture(reader, ["rgba16f"]) : undefined,
        specularOcclusion: reader.flag() ? readTexture(reader, ["r8"]) : undefined,
        probes: reader.flag() ? readProbeGrid(reader, lights.length) : undefined,
        reflections: reader.flag() ? readReflections(reader, lights.length) : undefined,
    };
    reader.require(reader.remaining === 0);
    return lighting;
}

/** @param {Uint8Array} bytes @param {StoredLighting} lighting @param {number} index @returns {StoredPage} */
export function parsePage(bytes, lighting, index) {
    const reader = new FieldReader(bytes, pageFile(index));
    const belongs = readHeader(reader, "BAKEPAGE") === lighting.identity && reader.number() === index;
    reader.require(belongs, "belongs to another export, or to another page; export them again");
    const { pageSize, lights, directional, masked } = lighting;
    const rules = { width: pageSize, height: pageSize, layers: 1 + lights.length, directional };
    const lightmap = readTiledImage(reader, rules);
    const shadowmask = masked ? readTexture(reader, ["astc", "etc2Alpha", "rgba8"]) : undefined;
    reader.require(reader.remaining === 0);
    return { lightmap, shadowmask };
}
