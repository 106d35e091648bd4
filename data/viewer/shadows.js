// The runtime's selectShadowSplits(), and the uniforms of a real-time light.
import { clipFromWorld, looking, sphereAround } from "viewer/frustum.js";
import { clamp, dot, length, normalize, scale, subtract } from "web/vector.js";

export const SHADOW_SIZE = 1024;
export const MAX_SPLITS = 8;
const AXES = [
    [1, 0, 0],
    [-1, 0, 0],
    [0, 1, 0],
    [0, -1, 0],
    [0, 0, 1],
    [0, 0, -1],
];

/** @param {Frustum} frustum @param {BakeLight} light @param {Vec[]} bounds @returns {Frustum} */
function fitted(frustum, light, bounds) {
    const { centre, radius } = sphereAround(bounds);
    const middle = dot(subtract(centre, frustum.eye), frustum.forward);
    const reach = dot(subtract(bounds[1], bounds[0]), frustum.forward.map(Math.abs)) / 2 + 0.1 * radius;
    const far = frustum.perspective ? Math.max(Math.min(middle + reach, light.range), 0.01 * reach) : middle + reach;
    const near = frustum.perspective ? clamp(middle - reach, far / 256, far / 1.5) : middle - reach;
    return { ...frustum, near, far, halfSize: scale(frustum.halfSize, SHADOW_SIZE / (SHADOW_SIZE - 8)) };
}

/** @param {BakeSphere} sphere @param {BakeLight} light @param {boolean} allRound @returns {Frustum[]} One or none. */
function around({ centre, radius }, light, allRound) {
    if (light.type === "directional") {
        const frustum = looking([0, 0, 0], light.direction);
        const texel = (2 * radius) / (SHADOW_SIZE - 8);
        const snapped = [frustum.right, frustum.up].map((axis) => Math.round(dot(centre, axis) / texel) * texel);
        return [{ ...frustum, perspective: false, centre: snapped, halfSize: [radius, radius] }];
    }
    const toSphere = subtract(centre, light.position);
    const frustum = looking(light.position, allRound ? normalize(toSphere) : light.direction);
    const depth = dot(toSphere, frustum.forward);
    const clear = depth ** 2 - radius ** 2;
    const across = [dot(toSphere, frustum.right), dot(toSphere, frustum.up)];
    const offAxis =
        Math.acos(clamp(dot(normalize(toSphere), light.direction), -1, 1)) -
        Math.asin(Math.min(radius / length(toSphere), 1));
    if (
        depth < 1.2 * radius ||
        length(toSphere) - radius > light.range ||
        (light.type === "spot" && offAxis > light.outerConeAngle)
    )
        return [];
    return [
        {
            ...frustum,
            centre: scale(across, depth / clear),
            halfSize: across.map((x) => (radius * Math.sqrt(x * x + clear)) / clear),
        },
    ];
}

/** @param {BakeSphere} sphere @param {Vec} clip The camera's matrix. @returns {boolean} */
function isVisible({ centre, radius }, clip) {
    return AXES.every((axis) => {
        const plane = [0, 4, 8, 12].map((column) => clip[column + 3] + dot(axis, clip.slice(column, column + 3)));
        return dot(plane, centre) + plane[3] >= -radius * length(plane.slice(0, 3));
    });
}

/** @param {BakeLight} light @param {BakeSphere[]} spheres @param {Vec} cameraClip @param {Vec[]} bounds
 * @returns {Uniforms[]} For shadow.vert, for each split. */
export function selectSplits(light, spheres, cameraClip, bounds) {
    const allRound = light.type === "point" || (light.type === "spot" && light.outerConeAngle > 1.3);
    const whole =
        light.type === "directional"
            ? around(sphereAround(bounds), light, false)
            : allRound
              ? AXES.map((axis) => looking(light.position, axis))
              : [
                    {
                        ...looking(light.position, light.direction),
                        halfSize: Array(2).fill(Math.tan(light.outerConeAngle)),
                    },
                ];
    /** @param {Frustum} frustum */
    const width = (frustum) => Math.max(...frustum.halfSize);
    const close = spheres
        .filter((sphere) => isVisible(sphere, cameraClip))
        .flatMap((sphere) => around(sphere, light, allRound))
        .filter((frustum) => width(frustum) < width(whole[0]))
        .sort((a, b) => width(a) - width(b));
    return [...close.slice(0, MAX_SPLITS - whole.length), ...whole].map((frustum) => {
        const split = fitted(frustum, light, bounds);
        const texel = scale(split.halfSize, 2 / SHADOW_SIZE);
        return {
            u_clipFromWorld: clipFromWorld(split),
            u_splitEye: [...split.eye, Number(split.perspective)],
            u_splitForward: split.forward,
            u_splitTexelX: scale(split.right, texel[0]),
            u_splitTexelY: scale(split.up, texel[1]),
            texelSize: [Math.max(...texel)],
        };
    });
}

/** @param {BakeLight} light @param {Uniforms[]} splits @returns {Uniforms} For light.frag, but for the intensity. */
export function lightUniforms({ type, position, direction, innerConeAngle, outerConeAngle, range }, splits) {
    const coneScale = 1 / Math.max(Math.cos(innerConeAngle) - Math.cos(outerConeAngle), 1e-3);
    return {
        u_light: type === "directional" ? [...scale(direction, -1), 0] : [...position, 1],
        u_lightCone:
            type === "spot" ? [...scale(direction, coneScale), -Math.cos(outerConeAngle) * coneScale] : [0, 0, 0, 1],
        u_lightInverseRange: [type === "directional" ? 0 : 1 / range],
        u_splits: splits.flatMap((split) => Array.from(split.u_clipFromWorld)),
        u_splitTexelSizes: splits.map((split) => split.texelSize[0]),
        u_splitCount: [splits.length],
        u_shadowSize: [SHADOW_SIZE],
    };
}
