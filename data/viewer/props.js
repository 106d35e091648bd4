// What the viewer adds to a scene: a ball, the balls that stand for probes, and a spot light with its shadow spheres.
import { everyReflectionProbe } from "viewer/baked_light.js";
import { placing, sphereAround } from "viewer/frustum.js";
import { positionOfProbe } from "web/probes.js";
import { WHITE, length, normalize, scale, subtract } from "web/vector.js";

const MOST_PROBES_SHOWN = 3000;

/** @param {Stage} stage @param {BakeSphere} sphere @param {Uniforms} [look] @returns {BakeDraw} */
function ballAt({ bake: { ball }, lighting }, sphere, look = {}) {
    const uniforms = { ...ball.uniforms, ...everyReflectionProbe(lighting), ...look };
    return { ...ball, ...sphere, uniforms: { ...uniforms, u_worldFromObject: placing(sphere) } };
}

/** @param {Stage} stage @returns {BakeDraw[]} */
function probeBalls(stage) {
    const grid = stage.lighting.stored.probes;
    if (!grid) return [];
    const count = grid.counts[0] * grid.counts[1] * grid.counts[2];
    const step = Math.ceil(count / MOST_PROBES_SHOWN);
    return Array.from({ length: Math.ceil(count / step) }, (_, i) =>
        ballAt(stage, { centre: positionOfProbe(grid, i * step), radius: grid.spacing / 10 }),
    );
}

/** The scene's own, or else one in its middle. The spot light aims at the first.
 * @param {Bake} bake @returns {BakeSphere[]} */
export function shadowSpheresOf(bake) {
    const { centre, radius } = sphereAround(bake.detail);
    return bake.shadowSpheres.length > 0 ? bake.shadowSpheres : [{ centre, radius: radius / 4 }];
}

/** @param {Stage} stage @param {State} state @returns {BakeDraw[]} */
export function propsFor(stage, { ball, torch, view, exposure }) {
    const draws = [];
    const { radius } = sphereAround(stage.bake.detail);
    if (ball.on) draws.push(ballAt(stage, { centre: ball.position, radius: radius / 20 }));
    if (view === "probes") draws.push(...probeBalls(stage));
    /** @param {BakeSphere} sphere @param {number} alpha @param {Vec} glow */
    const ghost = (sphere, alpha, glow) => ({
        ...ballAt(stage, sphere, { u_baseColor: [0, 0, 0, alpha], u_opaque: [0] }),
        blended: true,
        castsShadow: false,
        emission: scale(glow, 1 / exposure),
    });
    if (torch.on) draws.push(ghost({ centre: torch.position, radius: radius / 100 }, 1, [4, 4, 4]));
    if (torch.on && torch.spheres)
        draws.push(...shadowSpheresOf(stage.bake).map((sphere) => ghost(sphere, 0.12, [0.2, 0.8, 1])));
    return draws;
}

/** @param {Bake} bake @param {State} state @returns {BakeLight[]} */
export function lightsFor(bake, { torch, exposure }) {
    if (!torch.on) return bake.realtimeLights;
    // At strength 1 it gives what it aims at about as much light as the picture's exposure expects.
    const toFocus = subtract(shadowSpheresOf(bake)[0].centre, torch.position);
    const spot = {
        type: "spot",
        position: torch.position,
        direction: normalize(toFocus),
        intensity: scale(WHITE, (3 * torch.strength * length(toFocus) ** 2) / exposure),
        innerConeAngle: 0.5,
        outerConeAngle: 0.9,
        range: 1e18,
        lightSwitch: -1,
    };
    return [...bake.realtimeLights, spot];
}
