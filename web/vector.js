// Vectors and colours, as plain arrays.
/** @import { Vec } from "./types/format.js" */

export const WHITE = [1, 1, 1];

/** @param {Vec} a @param {Vec} b @param {number} [factor] @returns {Vec} a + b * factor */
export const add = (a, b, factor = 1) => a.map((value, i) => value + b[i] * factor);
/** @param {Vec} a @param {Vec} b @returns {Vec} */
export const subtract = (a, b) => add(a, b, -1);
/** @param {Vec} a @param {Vec} b @returns {Vec} */
export const multiply = (a, b) => a.map((value, i) => value * b[i]);
/** @param {Vec} a @param {number} factor @returns {Vec} */
export const scale = (a, factor) => a.map((value) => value * factor);
/** @param {Vec} a @param {Vec} b @returns {number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @param {Vec} a @param {Vec} b @returns {Vec} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @param {Vec} a @returns {number} */
export const length = (a) => Math.hypot(...a);
/** @param {Vec} a @returns {Vec} */
export const normalize = (a) => (length(a) > 0 ? scale(a, 1 / length(a)) : [1, 0, 0]);
/** @param {number} value @param {number} low @param {number} high @returns {number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
/** @param {Vec} color @returns {number} */
export const luminance = (color) => dot(color, [0.2126, 0.7152, 0.0722]);

/** @param {ArrayLike<number>} matrix Column by column. @param {Vec} point @returns {Vec} */
export function transformPoint(matrix, [x, y, z]) {
    return [0, 1, 2].map((row) => matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z + matrix[12 + row]);
}

/** @param {Vec} direction @returns {Vec} Two coordinates from -1 to 1. */
export function octahedral(direction) {
    const [x, y, z] = scale(direction, 1 / direction.reduce((sum, value) => sum + Math.abs(value), 1e-30));
    if (z >= 0) return [x, y];
    return [(1 - Math.abs(y)) * (x < 0 ? -1 : 1), (1 - Math.abs(x)) * (y < 0 ? -1 : 1)];
}
