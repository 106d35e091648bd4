// The runtime's sampleProbes() and lightObject().
import { bytesOf } from "viewer/gl.js";
import { KeyLight, octahedral } from "viewer/key_light.js";
import { clamp, dot, length, multiply, scale, subtract } from "viewer/vector.js";

const FLOATS = 27, FACTORS = [1 / 4, 1 / 2, 1 / 2, 1 / 2, 15 / 16, 15 / 16, 5 / 64, 15 / 16, 15 / 64];

const LUMINANCE = [0.2126, 0.7152, 0.0722];
export const NO_KEY = { toLight: [0, 0, 0], illuminance: [0, 0, 0] };

/** @param {Vec} direction @returns {Vec} */
const polynomials = ([x, y, z]) => [1, y, z, x, x * y, y * z, 3 * z * z - 1, x * z, x * x - y * y];

// As in format/free_distances.h and runtime/probe_lighting.cpp.
const MAP_SIDE = 8, MAP_RANGE = 2, FADING = 100, LEAST_WEIGHT = 1e-6;

/** @param {string} map @param {number} x @param {number} y @returns {number} In spacings. */
function freeDistanceAt(map, x, y) {
    const last = MAP_SIDE - 1;
    if (x < 0 || x > last) return freeDistanceAt(map, clamp(x, 0, last), last - y);
    if (y < 0 || y > last) return freeDistanceAt(map, last - x, clamp(y, 0, last));
    const first = 2 * (y * MAP_SIDE + x);
    return (parseInt(map.slice(first, first + 2), 16) * MAP_RANGE) / 255;
}

/** @param {string} map @param {Vec} offset In spacings from the probe. @returns {number} */
function depthBehindWall(map, offset) {
    if (map === "" || length(offset) === 0) return 0;
    const [across, down] = octahedral(offset).map((value) => ((value + 1) * MAP_SIDE - 1) / 2);
    let free = 0;
    for (let tap = 0; tap < 4; ++tap) {
        const x = Math.floor(across) + (tap % 2);
        const y = Math.floor(down) + (tap >> 1);
        free += (1 - Math.abs(across - x)) * (1 - Math.abs(down - y)) * freeDistanceAt(map, x, y);
    }
    return Math.max(Math.min(length(offset), MAP_RANGE) - free, 0);
}

export class Probes {
    /** @param {BakeProbes} grid */
    constructor(grid) {
        this.grid = grid;
        this.count = grid.counts[0] * grid.counts[1] * grid.counts[2];
        const { buffer } = bytesOf(grid.binary);
        this.sh = new Float32Array(buffer, 0, FLOATS * this.count * (1 + grid.lights.length));
        let end = this.sh.byteLength;
        this.keyLights = (grid.key_lights ?? []).map((light) => new KeyLight(light, buffer.slice(end, (end += 8 * light.size ** 2))));
    }

    /** @param {number} index @returns {Vec} */
    positionOf(index) {
        const { origin, spacing, counts } = this.grid;
        return [index, index / counts[0], index / counts[0] / counts[1]].map((cell, axis) => origin[axis] + spacing * (Math.floor(cell) % counts[axis]));
    }

    /** @param {Vec} position @returns {{index: number, weight: number}[]} The eight around it. Hidden ones fade. */
    cornersAround(position) {
        const { origin, spacing, counts } = this.grid;
        const corners = Array.from({ length: 8 }, (_, corner) => {
            let index = 0, weight = 1;
            for (const axis of [2, 1, 0]) {
                const place = clamp((position[axis] - origin[axis]) / spacing, 0, counts[axis] - 1);
                const step = (corner >> axis) & 1;
                index = index * counts[axis] + Math.min(Math.floor(place) + step, counts[axis] - 1);
                weight *= step ? place % 1 : 1 - (place % 1);
            }
            const offset = scale(subtract(position, this.positionOf(index)), 1 / spacing);
            return { index, weight, depth: depthBehindWall(this.grid.free_distances?.[index] ?? "", offset) };
        });
        const least = Math.min(...corners.map(({ depth }) => depth));
        const weights = corners.map(({ weight, depth }) => Math.max(weight, LEAST_WEIGHT) * Math.exp(FADING * (least - depth)));
        const total = weights.reduce((sum, weight) => sum + weight);
        return corners.map(({ index }, corner) => ({ index, weight: weights[corner] / total }));
    }

    /** @param {Vec} position @param {Vec[]} colors One for each dynamic light. @returns {Vec} Nine RGB coefficients. */
    sample(position, colors) {
        const sum = Array(FLOATS).fill(0);
        for (const { index, weight } of this.cornersAround(position)) {
            [[1, 1, 1], ...colors].forEach((color, layer) => {
                for (let i = 0; i < FLOATS; ++i) sum[i] += weight * color[i % 3] * this.sh[(layer * this.count + index) * FLOATS + i];
            });
        }
        return sum;
    }

    /** @param {BakeSphere} ball @param {Vec[]} colors @returns {{sh: Vec, toLight: Vec, illuminance: Vec}} */
    lightObject(ball, colors) {
        const sh = this.sample(ball.centre, colors), [key = NO_KEY, ...others] = this.keyLights
            .map((source) => ({ ...source.sample(ball), color: colors[source.light.layer - 1] ?? [1, 1, 1] }))
            .map(({ toLight, illuminance, color }) => ({ toLight, illuminance: multiply(illuminance, color) }))
            .sort((a, b) => dot(b.illuminance, LUMINANCE) - dot(a.illuminance, LUMINANCE));
        for (const { toLight, illuminance } of others) {
            polynomials(toLight).forEach((value, i) => illuminance.forEach((lux, channel) => (sh[3 * i + channel] += (value * FACTORS[i] * lux) / Math.PI)));
        }
        return { sh, ...key };
    }
}
