// Finds the surface that a ray from the camera meets first.
import { add, cross, dot, length, subtract } from "web/vector.js";

/** In floats, as preview/draw_list.h lays out a Vertex. */
const VERTEX_SIZE = 22;
const LIGHTMAP_UV_AT = 14;

/** @param {Frustum} camera @param {Vec} place In the picture, from -1 to 1 rightward and upward. @returns {Ray} */
export function rayThrough({ eye, right, up, forward, halfSize }, [x, y]) {
    return { origin: eye, direction: add(add(forward, right, x * halfSize[0]), up, y * halfSize[1]) };
}

/** Möller and Trumbore (1997): solves origin + t direction = a + u (b - a) + v (c - a) by Cramer's rule.
 * @param {Ray} ray @param {Vec[]} corners @param {boolean} doubleSided @returns {number} t, or Infinity for a miss. */
function distanceTo({ origin, direction }, [a, b, c], doubleSided) {
    const first = subtract(b, a);
    const second = subtract(c, a);
    const across = cross(direction, second);
    const determinant = dot(first, across);
    if (determinant < 0 && !doubleSided) return Infinity;
    const offset = subtract(origin, a);
    const u = dot(offset, across) / determinant;
    if (!(u >= 0 && u <= 1)) return Infinity;
    const turned = cross(offset, first);
    const v = dot(direction, turned) / determinant;
    const distance = dot(second, turned) / determinant;
    return v >= 0 && u + v <= 1 && distance > 0 ? distance : Infinity;
}

/** A draw's radius is half of the longest side of its box.
 * @param {Ray} ray @param {BakeDraw} draw @returns {boolean} */
function passesNear({ origin, direction }, { centre, radius }) {
    return length(cross(subtract(centre, origin), direction)) <= Math.sqrt(3) * radius * length(direction);
}

/** @param {Vec[]} corners @returns {number} */
const areaOf = ([a, b, c]) => length(cross(subtract(b, a), subtract(c, a))) / 2;

/** A leaf's card counts as solid, whatever its texture cuts away.
 * @param {Stage} stage @param {Ray} ray @returns {Picked | undefined} */
export function pick({ bake, vertices, indices, lighting }, ray) {
    const floats = new Float32Array(vertices.buffer, vertices.byteOffset, vertices.length / 4);
    const corners = new Uint32Array(indices.buffer, indices.byteOffset, indices.length / 4);
    /** @param {number} first @returns {number[]} */
    const startsAt = (first) => [0, 1, 2].map((corner) => VERTEX_SIZE * corners[first + corner]);
    /** @param {number} first @returns {Vec[]} */
    const positionsAt = (first) => startsAt(first).map((at) => [floats[at], floats[at + 1], floats[at + 2]]);

    /** @type {{draw?: Picked["draw"], first: number, distance: number}} */
    let nearest = { first: 0, distance: Infinity };
    for (const draw of bake.draws.filter((each) => passesNear(ray, each))) {
        for (let first = draw.first; first < draw.first + draw.count; first += 3) {
            const distance = distanceTo(ray, positionsAt(first), draw.doubleSided);
            if (distance < nearest.distance) nearest = { draw, first, distance };
        }
    }
    const { draw, first } = nearest;
    if (!draw) return undefined;
    if (!draw.options.includes("LIGHTMAP")) return { draw };
    const uvs = startsAt(first).map((at) => [floats[at + LIGHTMAP_UV_AT], floats[at + LIGHTMAP_UV_AT + 1], 0]);
    return { draw, texelsPerMetre: lighting.stored.pageSize * Math.sqrt(areaOf(uvs) / areaOf(positionsAt(first))) };
}
