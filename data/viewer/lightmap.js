// The runtime's DynamicLightmap and UpdateSchedule, for WebGL.
import { Directions } from "viewer/directions.js";
import { Program, makeTexture, uploadTexture, uploadVertices } from "viewer/gl.js";
import { scale } from "viewer/vector.js";

/** @type {Record<string, number>} */
export const PHASES_IN_A_FRAME = { full: 4, checkerboard: 2, "2x2": 1 };
const PHASE_ORDER = [0, 3, 1, 2];

/** @param {Vec[]} colors @param {Vec[]} previous @returns {string} The coarsest pattern that the change cannot show. */
function patternFor(colors, previous) {
    const change = Math.max(0, ...colors.flatMap((color, i) => color.map((value, c) => Math.abs(value - previous[i][c]) / Math.max(...color, ...previous[i], 1e-6))));
    return change > 0.04 ? "full" : 3 * change > 0.04 ? "checkerboard" : "2x2";
}

export class Lightmap {
    /** @param {WebGL2RenderingContext} gl @param {BakeLightmap} source @param {Record<string, string>} shaders */
    constructor(gl, source, shaders) {
        const { size, max, batches } = source.receivers;
        this.gl = gl;
        this.receivers = source.receivers;
        this.halves = Boolean(gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float"));
        this.scale = max > 0 ? max / (this.halves ? 3750 : 1) : 1;
        this.staticScale = source.scale / this.scale;
        this.textures = { u_static: uploadTexture(gl, source.texture) };
        this.texture = makeTexture(gl, gl.TEXTURE_2D, false);
        gl.texStorage2D(gl.TEXTURE_2D, 1, this.halves ? gl.RGBA16F : gl.SRGB8_ALPHA8, size, size);
        this.framebuffer = gl.createFramebuffer();
        this.bindTarget();
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);

        const options = source.texture.name === "rgbm8" ? ["STATIC_RGBM"] : [];
        gl.bindVertexArray(null);
        new Program(gl, [shaders["fullscreen.vert"], shaders["lightmap_clear.frag"]], options).use({ u_staticScale: [this.staticScale] }, this.textures);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        this.program = new Program(gl, [shaders["receivers.vert"], shaders["receivers.frag"]], options);
        this.vertices = uploadVertices(gl, source.records, [[2, gl.UNSIGNED_SHORT, 4, false], ...Array(3).fill([4, gl.UNSIGNED_BYTE, 4, true])]);
        this.directions = source.directions && new Directions(gl, this, source.directions, shaders, options);
        this.shadowmask = source.shadowmask && uploadTexture(gl, source.shadowmask);

        // A base batch and its additive ones are always drawn together.
        this.families = batches.flatMap((base, index) => (base.additive ? [] : [[base, ...batches.filter((other) => other.additive && other.base === index)]]));
        /** @type {Vec[][]} The colours that each phase shows. */
        this.shown = [];
        /** @type {Vec[]} */
        this.previous = [];
        this.turn = 0;
        this.pattern = "full";
        this.drawn = 0;
    }

    /** @returns {void} */
    bindTarget() {
        const gl = this.gl;
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
        gl.viewport(0, 0, this.receivers.size, this.receivers.size);
        gl.disable(gl.DEPTH_TEST);
        gl.disable(gl.BLEND);
        gl.blendFunc(gl.ONE, gl.ONE);
    }

    /** @param {Vec[]} colors @param {string} pattern "auto", or a key of PHASES_IN_A_FRAME. @returns {void} */
    update(colors, pattern) {
        this.pattern = this.turn === 0 ? "full" : pattern === "auto" ? patternFor(colors, this.previous) : pattern;
        const count = PHASES_IN_A_FRAME[this.pattern];
        this.turn -= this.turn % count;
        const phases = Array.from({ length: count }, () => PHASE_ORDER[this.turn++ % 4]);
        /** @param {BakeBatch} batch */
        const changed = (batch) => batch.lights.some((light) => String(this.shown[batch.phase]?.[light]) !== String(colors[light]));
        const due = this.families.filter((family) => phases.includes(family[0].phase) && family.some(changed)).flat();
        this.bindTarget();
        this.drawBatches(due, colors, this.program, this.textures);
        if (this.directions) {
            this.directions.bindTarget();
            const { adds, program, textures } = this.directions;
            this.drawBatches(due.filter((batch) => adds || !batch.additive), colors, program, textures);
        }
        for (const phase of phases) this.shown[phase] = colors;
        this.previous = colors;
        this.drawn = due.reduce((sum, batch) => sum + batch.count, 0);
    }

    /** @param {BakeBatch[]} batches @param {Vec[]} colors @param {Program} program
     * @param {Record<string, WebGLTexture>} textures @returns {void} */
    drawBatches(batches, colors, program, textures) {
        const gl = this.gl;
        gl.bindVertexArray(this.vertices);
        for (const batch of batches) {
            const slots = batch.lights.flatMap((light) => scale(colors[light], this.receivers.lights[light].range / this.scale));
            if (batch.additive) gl.enable(gl.BLEND);
            else gl.disable(gl.BLEND);
            program.use({ u_colors: [...slots, ...Array(9 - slots.length).fill(0)], u_size: [this.receivers.size], u_staticScale: [batch.additive ? 0 : this.staticScale] }, textures);
            gl.drawArrays(gl.POINTS, batch.first, batch.count);
        }
    }
}
