// The runtime's sampleKeyLight().
import { add, clamp, cross, dot, length, multiply, normalize, scale, subtract } from "viewer/vector.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** @param {Vec} direction @returns {Vec} Two coordinates from -1 to 1. */
export function octahedral(direction) {
    const [x, y, z] = scale(direction, 1 / direction.reduce((sum, value) => sum + Math.abs(value), 1e-30));
    return z >= 0 ? [x, y] : [(1 - Math.abs(y)) * (x < 0 ? -1 : 1), (1 - Math.abs(x)) * (y < 0 ? -1 : 1)];
}

export class KeyLight {
    /** @param {BakeKeyLight} light @param {ArrayBuffer} shadows */
    constructor(light, shadows) {
        this.light = light;
        this.directional = length(light.right) > 0;
        this.depths = new Uint16Array(shadows);
        this.shares = new Uint8Array(shadows);
    }

    /** @param {Vec} point @returns {Vec} */
    visibilityAt(point) {
        const { position, direction, right, up, size } = this.light, step = subtract(point, position);
        const [x, y] = (this.directional ? [right, up].map((edge) => dot(step, edge) / dot(edge, edge)) : octahedral(step))
            .map((u) => clamp(((u + 1) * size - 1) / 2, 0, size - 1));
        const depth = 65535 * clamp((this.directional ? dot(step, direction) : length(step)) / this.light.depth, 0, 1);
        let sum = [0, 0, 0];
        for (let corner = 0; corner < 4; ++corner) {
            const column = Math.floor(x) + (corner & 1), row = Math.floor(y) + (corner >> 1), texel = row * size + column;
            const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
            if (weight <= 0 || depth > this.depths[4 * texel + 1]) continue;
            sum = add(sum, [4, 5, 6].map((byte) => (depth <= this.depths[4 * texel] ? 1 : this.shares[8 * texel + byte] / 255)), weight);
        }
        return sum;
    }

    /** @param {BakeSphere} ball @returns {{toLight: Vec, illuminance: Vec}} */
    sample({ centre, radius }) {
        const light = this.light, step = subtract(light.position, centre), squared = Math.max(dot(step, step), radius ** 2, 1e-12);
        const toLight = this.directional ? scale(light.direction, -1) : normalize(step);
        const strength = this.directional ? 1 : clamp(1 - (squared * light.inverse_range ** 2) ** 2, 0, 1) / squared;
        const across = normalize(cross(toLight, Math.abs(toLight[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0])), over = cross(toLight, across);
        const taps = this.directional ? 96 : 16;
        let sum = [0, 0, 0];
        for (let tap = 0; tap < taps; ++tap) {
            const height = Math.cbrt((tap + 0.5) / taps), spoke = add(scale(across, Math.cos(tap * GOLDEN_ANGLE)), over, Math.sin(tap * GOLDEN_ANGLE));
            const inOutline = add(centre, spoke, radius * Math.sqrt(1 - height ** 2));
            const cone = clamp(dot(normalize(subtract(inOutline, light.position)), light.direction) * light.cone_scale + light.cone_offset, 0, 1);
            sum = add(sum, this.visibilityAt(add(inOutline, toLight, radius * height)), cone ** 2 / taps);
        }
        return { toLight, illuminance: scale(multiply(light.intensity, sum), strength) };
    }
}
