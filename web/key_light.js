// The direct light of one lamp or sun on a moving thing, as the runtime's sampleKeyLight() gives it.
/** @import { StoredKeyLight, Vec } from "./types/format.js" */
import { WHITE, add, clamp, cross, dot, length, multiply, normalize, octahedral, scale, subtract } from "./vector.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const DEEPEST = 65535;
/** A sun's shadows are sharp, so they need more taps to pass smoothly over a thing. */
const SUN_TAPS = 96;
const LAMP_TAPS = 16;

/** @param {StoredKeyLight} light @returns {boolean} */
const isSun = (light) => length(light.right) > 0;

/** @param {StoredKeyLight} light @param {number} texel @param {number} depth @returns {Vec} */
function shareAt(light, texel, depth) {
    if (depth <= light.near[texel]) return WHITE;
    if (depth > light.far[texel]) return [0, 0, 0];
    return [0, 1, 2].map((channel) => light.shares[3 * texel + channel] / 255);
}

/** @param {StoredKeyLight} light @param {Vec} point @returns {Vec} */
function visibilityAt(light, point) {
    const { position, direction, right, up, size } = light;
    const step = subtract(point, position);
    const place = isSun(light) ? [right, up].map((edge) => dot(step, edge) / dot(edge, edge)) : octahedral(step);
    const [x, y] = place.map((value) => clamp(((value + 1) * size - 1) / 2, 0, size - 1));
    const distance = isSun(light) ? dot(step, direction) : length(step);
    const depth = DEEPEST * clamp(distance / light.depth, 0, 1);
    let sum = [0, 0, 0];
    for (let corner = 0; corner < 4; ++corner) {
        const column = Math.floor(x) + (corner & 1);
        const row = Math.floor(y) + (corner >> 1);
        const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
        if (weight > 0) sum = add(sum, shareAt(light, row * size + column, depth), weight);
    }
    return sum;
}

/** The mean over the side of a ball that faces the light.
 * @param {StoredKeyLight} light @param {Vec} centre @param {number} radius
 * @returns {{toLight: Vec, illuminance: Vec}} */
export function sampleKeyLight(light, centre, radius) {
    const step = subtract(light.position, centre);
    const squared = Math.max(dot(step, step), radius ** 2, 1e-12);
    const toLight = isSun(light) ? scale(light.direction, -1) : normalize(step);
    const strength = isSun(light) ? 1 : clamp(1 - (squared * light.inverseRange ** 2) ** 2, 0, 1) / squared;
    const across = normalize(cross(toLight, Math.abs(toLight[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0]));
    const over = cross(toLight, across);
    const taps = isSun(light) ? SUN_TAPS : LAMP_TAPS;
    let sum = [0, 0, 0];
    for (let tap = 0; tap < taps; ++tap) {
        const height = Math.cbrt((tap + 0.5) / taps);
        const spoke = add(scale(across, Math.cos(tap * GOLDEN_ANGLE)), over, Math.sin(tap * GOLDEN_ANGLE));
        const inOutline = add(centre, spoke, radius * Math.sqrt(1 - height ** 2));
        const cosine = dot(normalize(subtract(inOutline, light.position)), light.direction);
        const cone = clamp(cosine * light.coneScale + light.coneOffset, 0, 1);
        sum = add(sum, visibilityAt(light, add(inOutline, toLight, radius * height)), cone ** 2 / taps);
    }
    return { toLight, illuminance: scale(multiply(light.intensity, sum), strength) };
}
