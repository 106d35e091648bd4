// The runtime's sampleProbes() and lightObject().
import { bytesOf } from "viewer/gl.js";
import { KeyLight } from "viewer/key_light.js";
import { clamp, dot, multiply } from "viewer/vector.js";

const FLOATS = 27, FACTORS = [1 / 4, 1 / 2, 1 / 2, 1 / 2, 15 / 16, 15 / 16, 5 / 64, 15 / 16, 15 / 64];

const LUMINANCE = [0.2126, 0.7152, 0.0722];
export const NO_KEY = { toLight: [0, 0, 0], illuminance: [0, 0, 0] };

/** @param {Vec} direction @returns {Vec} */
const polynomials = ([x, y, z]) => [1, y, z, x, x * y, y * z, 3 * z * z - 1, x * z, x * x - y * y];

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

    /** @param {Vec} position @param {Vec[]} colors One for each dynamic light. @returns {Vec} Nine RGB coefficients. */
    sample(position, colors) {
        const { origin, spacing, counts } = this.grid, sum = Array(FLOATS).fill(0);
        for (let corner = 0; corner < 8; ++corner) {
            let index = 0, weight = 1;
            for (const axis of [2, 1, 0]) {
                const place = clamp((position[axis] - origin[axis]) / spacing, 0, counts[axis] - 1), step = (corner >> axis) & 1;
                index = index * counts[axis] + Math.min(Math.floor(place) + step, counts[axis] - 1);
                weight *= step ? place % 1 : 1 - (place % 1);
            }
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
