// Frustums, spheres and their matrices.
import { add, cross, dot, length, normalize, scale, subtract } from "web/vector.js";

/** @param {Vec[]} bounds @returns {BakeSphere} */
export const sphereAround = ([low, high]) => ({
    centre: scale(add(low, high), 0.5),
    radius: length(subtract(high, low)) / 2,
});

/** A perspective frustum of 90 degrees, with +Y up as far as it can be.
 * @param {Vec} eye @param {Vec} forward @returns {Frustum} */
export function looking(eye, forward) {
    const right = normalize(cross(forward, [0, 1, 0]));
    return {
        eye,
        right,
        up: cross(right, forward),
        forward,
        perspective: true,
        centre: [0, 0],
        halfSize: [1, 1],
        near: 0.1,
        far: 100,
    };
}

/** @param {Frustum} frustum @returns {Vec} A column-major matrix. */
export function clipFromWorld({ eye, right, up, forward, perspective, centre, halfSize, near, far }) {
    /** @param {Vec} axis */
    const plane = (axis) => [...axis, -dot(axis, eye)];
    const depth = plane(forward);
    const one = [0, 0, 0, 1];
    const w = perspective ? depth : one;
    const span = far - near;
    const rows = [
        scale(add(plane(right), w, -centre[0]), 1 / halfSize[0]),
        scale(add(plane(up), w, -centre[1]), 1 / halfSize[1]),
        perspective
            ? add(scale(depth, (far + near) / span), one, (-2 * far * near) / span)
            : add(scale(depth, 2 / span), one, -(far + near) / span),
        w,
    ];
    return [0, 1, 2, 3].flatMap((column) => rows.map((row) => row[column]));
}

/** @param {BakeSphere} sphere @returns {Vec} The matrix that takes the unit sphere there. */
export const placing = ({ centre, radius }) => [radius, 0, 0, 0, 0, radius, 0, 0, 0, 0, radius, 0, ...centre, 1];
