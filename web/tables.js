// The two tables that engine.glsl reads: the reflection probes, and the lights whose direct part it draws.
/** @import { Device } from "./device.js" */
/** @import { LoadedLighting } from "./lighting.js" */
/** @import { DrawnLight } from "./types/settings.js" */
import { inPlainState } from "./gl_state.js";
import { FLOATS_IN_A_BLOCK } from "./reflections.js";
import { multiply, scale } from "./vector.js";

const TEXELS_OF_A_LIGHT = 6;
/** The box of a light that has its channel to itself. */
const EVERYWHERE = [Array(3).fill(-1e18), Array(3).fill(1e18)];

/** @param {DrawnLight} light @param {number[]} color @returns {number[]} */
function rowOf(light, color) {
    const [low, high] = light.box ?? EVERYWHERE;
    const channel = [0, 1, 2, 3].map((each) => Number(each === light.channel));
    const intensity = multiply(light.intensity, color);
    return [[...low, 0], [...high, 0], channel, light.place, light.cone, [...intensity, light.inverse_range]].flat();
}

export class Tables {
    /** @param {LoadedLighting} lighting @param {DrawnLight[]} lights */
    constructor(lighting, lights) {
        this.lighting = lighting;
        this.drawnLights = lights;
    }

    /** @param {Device} device @returns {void} */
    create(device) {
        const probeCount = this.lighting.stored.reflections?.probes.length ?? 1;
        this.device = device;
        this.probes = device.makeTable(device.gl.RGBA32F, FLOATS_IN_A_BLOCK / 4, probeCount);
        this.lights = device.makeTable(device.gl.RGBA32F, TEXELS_OF_A_LIGHT, Math.max(this.drawnLights.length, 1));
    }

    /** @param {WebGLTexture | undefined} table @param {number} width @param {Float32Array} floats @returns {void} */
    fill(table, width, floats) {
        if (!table || floats.length === 0) return;
        const gl = this.lighting.gl;
        gl.bindTexture(gl.TEXTURE_2D, table);
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, floats.length / 4 / width, gl.RGBA, gl.FLOAT, floats);
    }

    /** @param {number} exposure @returns {void} */
    update(exposure) {
        const { gl, device, colors, reflections } = this.lighting;
        if (!device || gl.isContextLost()) return;
        inPlainState(gl, () => {
            if (device !== this.device) this.create(device);
            const rows = this.drawnLights.flatMap((light) => rowOf(light, scale(colors[light.layer], exposure)));
            this.fill(this.lights, TEXELS_OF_A_LIGHT, new Float32Array(rows));
            if (reflections) this.fill(this.probes, FLOATS_IN_A_BLOCK / 4, reflections.blocks);
        });
    }
}
