// The runtime's sampleProbes().
import { bytesOf } from "viewer/gl.js";
import { clamp } from "viewer/vector.js";

const FLOATS = 27;

export class Probes {
    /** @param {BakeProbes} grid */
    constructor(grid) {
        this.grid = grid;
        this.sh = new Float32Array(bytesOf(grid.sh).buffer);
        this.count = grid.counts[0] * grid.counts[1] * grid.counts[2];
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
}
