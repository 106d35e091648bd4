// Reads the light probes of a device export. docs/device-format.md describes them.
/** @import { FieldReader } from "./fields.js" */
/** @import { ProbeGrid, StoredKeyLight } from "./types/format.js" */
import { MOST_TEXELS_ALONG, decodeRgb9e5 } from "./fields.js";

/** Nine coefficients, each of red, green and blue. */
export const FLOATS_IN_A_PROBE = 27;
export const FREE_DISTANCE_SIDE = 8;

/** Each further coefficient is stored in 127ths of the greatest multiple of the mean that it can be. */
const MOST_OVER_MEAN = [2, 2, 2, 1.875, 1.875, 0.625, 1.875, 0.9375];
const STEPS = 127;

/** @param {FieldReader} reader @param {number} probes @returns {Float32Array} */
function readLayer(reader, probes) {
    const scale = reader.positive();
    const sh = new Float32Array(FLOATS_IN_A_PROBE * probes);
    for (let first = 0; first < sh.length; first += FLOATS_IN_A_PROBE) {
        const bits = reader.number();
        if (bits === 0) continue;
        const mean = decodeRgb9e5(bits).map((value) => value * scale);
        sh.set(mean, first);
        for (let index = 3; index < FLOATS_IN_A_PROBE; ++index) {
            const most = mean[index % 3] * MOST_OVER_MEAN[Math.floor(index / 3) - 1];
            sh[first + index] = (most * reader.signedByte()) / STEPS;
        }
    }
    return sh;
}

/** @param {FieldReader} reader @param {number} count @returns {(index: number) => boolean} */
function readBits(reader, count) {
    const bytes = reader.bytes(Math.ceil(count / 8));
    return (index) => ((bytes[index >> 3] >> (index % 8)) & 1) === 1;
}

/** @param {FieldReader} reader @param {number} probes @returns {(Uint8Array | undefined)[]} */
function readFreeDistances(reader, probes) {
    const isWalled = readBits(reader, probes);
    const readMap = () => reader.bytes(FREE_DISTANCE_SIDE ** 2);
    return Array.from({ length: probes }, (_, probe) => (isWalled(probe) ? readMap() : undefined));
}

/** @param {FieldReader} reader @param {number} lights @returns {StoredKeyLight} */
function readKeyLight(reader, lights) {
    const light = {
        layer: reader.number(0, lights),
        intensity: reader.reals(3),
        position: reader.reals(3),
        direction: reader.reals(3),
        right: reader.reals(3),
        up: reader.reals(3),
        coneScale: reader.real(),
        coneOffset: reader.real(),
        inverseRange: reader.real(),
        depth: reader.positive(),
        size: reader.number(1, MOST_TEXELS_ALONG),
    };
    const near = new Uint16Array(reader.bytes(2 * light.size ** 2).buffer);
    const isTinted = readBits(reader, near.length);
    const far = near.slice();
    const shares = new Uint8Array(3 * near.length);
    for (let texel = 0; texel < near.length; ++texel) {
        if (!isTinted(texel)) continue;
        far[texel] = reader.short();
        for (let channel = 0; channel < 3; ++channel) shares[3 * texel + channel] = reader.byte();
    }
    return { ...light, near, far, shares };
}

/** @param {FieldReader} reader @param {number} lights @returns {ProbeGrid} */
export function readProbeGrid(reader, lights) {
    const origin = reader.reals(3);
    const spacing = reader.positive();
    const counts = Array.from({ length: 3 }, () => reader.number(1, MOST_TEXELS_ALONG));
    const probes = counts[0] * counts[1] * counts[2];
    // Even a dark probe has its mean.
    reader.require(4 * probes * (1 + lights) <= reader.remaining);
    const layers = Array.from({ length: 1 + lights }, () => readLayer(reader, probes));
    const freeDistances = reader.flag() ? readFreeDistances(reader, probes) : [];
    const keyLightCount = reader.number(0, reader.remaining);
    const keyLights = Array.from({ length: keyLightCount }, () => readKeyLight(reader, lights));
    return { origin, spacing, counts, layers, freeDistances, keyLights };
}
