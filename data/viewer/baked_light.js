// The web module's lighting, under the names that the shader pack's programs give it.
/** @import { LoadedLighting } from "web/lighting.js" */
import { MOST_REFLECTION_PROBES } from "web/format.js";
import { FLOATS_IN_A_BLOCK } from "web/reflections.js";
import { WHITE, multiply, scale } from "web/vector.js";

/** The most that the lighting lets a colour be. */
const MOST_COLOR = 1e6;

/** For a draw that may be anywhere.
 * @param {LoadedLighting} lighting @returns {Uniforms} */
export const everyReflectionProbe = (lighting) => ({
    u_reflectionList: Array.from({ length: MOST_REFLECTION_PROBES }, (_, index) => index),
    u_reflectionCount: [lighting.stored.reflections?.probes.length ?? 0],
});

export class BakedLight {
    /** @param {LoadedLighting} lighting It may be replaced. */
    constructor(lighting) {
        const gl = lighting.gl;
        this.lighting = lighting;
        /** What the last change of a light redrew. */
        this.texels = 0;
        gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
        gl.bufferData(gl.UNIFORM_BUFFER, 4 * FLOATS_IN_A_BLOCK * MOST_REFLECTION_PROBES, gl.DYNAMIC_DRAW);
    }

    /** @param {BakeLayer[]} layers @param {Vec[]} colors One for each switch. @returns {void} */
    update(layers, colors) {
        const lighting = this.lighting;
        layers.forEach(({ lightSwitch, tint }, index) => {
            const color = multiply(tint, colors[lightSwitch] ?? WHITE).map((value) => Math.min(value, MOST_COLOR));
            lighting.setLayer(1 + index, color);
        });
        this.texels = lighting.update().texels || this.texels;
        if (lighting.reflections) lighting.gl.bufferSubData(lighting.gl.UNIFORM_BUFFER, 0, lighting.reflections.blocks);
    }

    /** @param {number} index A page. @param {WebGLTexture} standIn For what that page lacks. @returns {Textures} */
    textures(index, standIn) {
        const { pages, environment, sheen, fgd, specularOcclusion, reflections } = this.lighting;
        return {
            u_lightmap: pages[index]?.lightmap ?? standIn,
            u_direction: pages[index]?.direction ?? standIn,
            u_shadowmask: pages[index]?.shadowmask ?? standIn,
            u_env: environment?.texture,
            u_sheenEnv: sheen?.texture,
            u_fgd: fgd,
            u_specularOcclusion: specularOcclusion,
            u_reflections: reflections?.texture,
        };
    }

    /** @param {number} exposure @returns {Uniforms} */
    skyUniforms(exposure) {
        const { environment, sheen } = this.lighting;
        return {
            ...(environment && {
                u_envInfo: [environment.scale * exposure, environment.lastMip],
                u_skyMean: scale(environment.sh.slice(0, 3), exposure),
                u_sunLight: scale(environment.sunIlluminance, exposure / Math.PI),
            }),
            ...(sheen && { u_sheenInfo: [sheen.scale * exposure, sheen.lastMip] }),
        };
    }

    /** @param {number} index @param {number} exposure @returns {Uniforms} */
    pageUniforms(index, exposure) {
        return { u_lightmapScale: [(this.lighting.pages[index]?.scale ?? 0) * exposure] };
    }

    /** @param {BakeDraw} draw @param {number} exposure @returns {Uniforms} */
    drawUniforms(draw, exposure) {
        if (draw.options.includes("LIGHTMAP")) return this.pageUniforms(draw.page, exposure);
        const { sh, toLight, illuminance } = this.lighting.lightObject(draw.centre, draw.radius);
        return { u_sh: scale(sh, exposure), u_toKeyLight: toLight, u_keyLight: scale(illuminance, exposure / Math.PI) };
    }
}
