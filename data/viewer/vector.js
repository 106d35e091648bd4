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
/** @param {Vec[]} bounds @returns {BakeSphere} */
export const sphereAround = ([low, high]) => ({ centre: scale(add(low, high), 0.5), radius: length(subtract(high, low)) / 2 });

/** A perspective frustum of 90 degrees, with +Y up as far as it can be.
 * @param {Vec} eye @param {Vec} forward @returns {Frustum} */
export function looking(eye, forward) {
    const right = normalize(cross(forward, [0, 1, 0]));
    return { eye, right, up: cross(right, forward), forward, perspective: true, centre: [0, 0], halfSize: [1, 1], near: 0.1, far: 100 };
}

/** @param {Frustum} frustum @returns {Vec} A column-major matrix. */
export function clipFromWorld({ eye, right, up, forward, perspective, centre, halfSize, near, far }) {
    /** @param {Vec} axis */
    const plane = (axis) => [...axis, -dot(axis, eye)];
    const depth = plane(forward), one = [0, 0, 0, 1], w = perspective ? depth : one, span = far - near;
    const rows = [
        scale(add(plane(right), w, -centre[0]), 1 / halfSize[0]),
        scale(add(plane(up), w, -centre[1]), 1 / halfSize[1]),
        perspective ? add(scale(depth, (far + near) / span), one, (-2 * far * near) / span) : add(scale(depth, 2 / span), one, -(far + near) / span),
        w,
    ];
    return [0, 1, 2, 3].flatMap((column) => rows.map((row) => row[column]));
}

/** @param {BakeSphere} sphere @returns {Vec} The matrix that takes the unit sphere there. */
export const placing = ({ centre, radius }) => [radius, 0, 0, 0, 0, radius, 0, 0, 0, 0, radius, 0, ...centre, 1];
