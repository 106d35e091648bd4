// The light on a moving thing, as the runtime's sampleProbes() and lightObject() give it.
/** @import { ProbeGrid, Vec } from "./types/format.js" */
/** @import { ObjectLight } from "./types/index.js" */
import { sampleKeyLight } from "./key_light.js";
import { FLOATS_IN_A_PROBE, FREE_DISTANCE_SIDE } from "./probe_format.js";
import { clamp, length, luminance, multiply, octahedral, scale, subtract } from "./vector.js";

export const NO_KEY_LIGHT = { toLight: [0, 0, 0], illuminance: [0, 0, 0] };

/** From the polynomials of a direction to the coefficients of irradiance that a light from there gives. */
const SH_FACTORS = [1 / 4, 1 / 2, 1 / 2, 1 / 2, 15 / 16, 15 / 16, 5 / 64, 15 / 16, 15 / 64];
/** In spacings of the grid: past the far corner of a cell. */
const FREE_DISTANCE_RANGE = 2;
/** A probe's weight falls by e for each hundredth of a spacing that it is more hidden than the best. */
const FADING = 100;
/** It lets a probe in sight take over even on the far face of its cell. */
const LEAST_WEIGHT = 1e-6;

/** @param {Vec} direction @returns {Vec} */
const polynomials = ([x, y, z]) => [1, y, z, x, x * y, y * z, 3 * z * z - 1, x * z, x * x - y * y];

/** Past an edge, an octahedral map goes on along that edge backward.
 * @param {Uint8Array} map @param {number} x @param {number} y @returns {number} In spacings. */
function freeDistanceAt(map, x, y) {
    const last = FREE_DISTANCE_SIDE - 1;
    if (x < 0 || x > last) return freeDistanceAt(map, clamp(x, 0, last), last - y);
    if (y < 0 || y > last) return freeDistanceAt(map, last - x, clamp(y, 0, last));
    return (map[y * FREE_DISTANCE_SIDE + x] * FREE_DISTANCE_RANGE) / 255;
}

/** @param {Uint8Array | undefined} map @param {Vec} offset In spacings from the probe. @returns {number} */
function depthBehindWall(map, offset) {
    if (!map || length(offset) === 0) return 0;
    const [across, down] = octahedral(offset).map((value) => ((value + 1) * FREE_DISTANCE_SIDE - 1) / 2);
    let free = 0;
    for (let tap = 0; tap < 4; ++tap) {
        const x = Math.floor(across) + (tap % 2);
        const y = Math.floor(down) + (tap >> 1);
        free += (1 - Math.abs(across - x)) * (1 - Math.abs(down - y)) * freeDistanceAt(map, x, y);
    }
    return Math.max(Math.min(length(offset), FREE_DISTANCE_RANGE) - free, 0);
}

/** @param {ProbeGrid} grid @param {number} index @returns {Vec} */
export function positionOfProbe({ origin, spacing, counts }, index) {
    const cells = [index, index / counts[0], index / counts[0] / counts[1]];
    return cells.map((cell, axis) => origin[axis] + spacing * (Math.floor(cell) % counts[axis]));
}

/** @param {ProbeGrid} grid @param {Vec} position
 * @returns {{index: number, weight: number}[]} The eight probes around it. Hidden ones fade. */
function cornersAround(grid, position) {
    const { origin, spacing, counts } = grid;
    const corners = Array.from({ length: 8 }, (_, corner) => {
        let index = 0;
        let weight = 1;
        for (const axis of [2, 1, 0]) {
            const place = clamp((position[axis] - origin[axis]) / spacing, 0, counts[axis] - 1);
            const step = (corner >> axis) & 1;
            index = index * counts[axis] + Math.min(Math.floor(place) + step, counts[axis] - 1);
            weight *= step === 1 ? place % 1 : 1 - (place % 1);
        }
        const offset = scale(subtract(position, positionOfProbe(grid, index)), 1 / spacing);
        return { index, weight, depth: depthBehindWall(grid.freeDistances[index], offset) };
    });
    const least = Math.min(...corners.map(({ depth }) => depth));
    const fading = corners.map(({ depth }) => Math.exp(FADING * (least - depth)));
    const weights = corners.map(({ weight }, corner) => Math.max(weight, LEAST_WEIGHT) * fading[corner]);
    const total = weights.reduce((sum, weight) => sum + weight);
    return corners.map(({ index }, corner) => ({ index, weight: weights[corner] / total }));
}

/** @param {ProbeGrid} grid @param {Vec} position @param {Vec[]} colors One for each layer. @returns {Vec} */
function sampleProbes(grid, position, colors) {
    const sum = Array(FLOATS_IN_A_PROBE).fill(0);
    for (const { index, weight } of cornersAround(grid, position)) {
        grid.layers.forEach((sh, layer) => {
            for (let i = 0; i < FLOATS_IN_A_PROBE; ++i) {
                sum[i] += weight * colors[layer][i % 3] * sh[index * FLOATS_IN_A_PROBE + i];
            }
        });
    }
    return sum;
}

/** The strongest light stays a light, and the others join the harmonics.
 * @param {ProbeGrid} grid @param {Vec} centre @param {number} radius @param {Vec[]} colors One for each layer.
 * @returns {ObjectLight} */
export function lightObject(grid, centre, radius, colors) {
    const sh = sampleProbes(grid, centre, colors);
    const lights = grid.keyLights.map((light) => {
        const { toLight, illuminance } = sampleKeyLight(light, centre, radius);
        return { toLight, illuminance: multiply(illuminance, colors[light.layer]) };
    });
    const [key = NO_KEY_LIGHT, ...others] = lights.sort((a, b) => luminance(b.illuminance) - luminance(a.illuminance));
    for (const { toLight, illuminance } of others) {
        const values = polynomials(toLight);
        for (let i = 0; i < FLOATS_IN_A_PROBE; ++i) {
            const term = Math.floor(i / 3);
            sh[i] += (values[term] * SH_FACTORS[term] * illuminance[i % 3]) / Math.PI;
        }
    }
    return { sh, ...key };
}
