// The runtime's DynamicReflections and reflectionUniforms(), for WebGL.
import { Program, makeTexture, uploadTexture } from "viewer/gl.js";
import { add, dot, multiply, scale } from "viewer/vector.js";

// As in format/reflections.h and in the runtime.
const MOST_PROBES = 64;
const MIPS = 5;
const TILE_SIDE = 128;
const BORDER = 1 / 16;
const FLOATS = 48;
const TILES_IN_A_DRAW = 16;
const HALF_FLOAT_TOP = 16384;
const EIGHT_BIT_TOP = 8;
const LUMINANCE = [0.2126, 0.7152, 0.0722];

/** @param {BakeReflectionTile} tile @param {Vec[]} colors @returns {Vec} */
const colorOf = (tile, colors) => colors[tile.layer - 1] ?? [1, 1, 1];

export class Reflections {
    /** @param {WebGL2RenderingContext} gl @param {BakeReflections} source @param {Record<string, string>} shaders
     * @param {boolean} halves Whether it can render to half floats. */
    constructor(gl, source, shaders, halves) {
        this.gl = gl;
        this.source = source;
        this.halves = halves;
        this.textures = { u_source: uploadTexture(gl, source.texture) };
        this.texture = makeTexture(gl, gl.TEXTURE_2D, true);
        gl.texStorage2D(gl.TEXTURE_2D, MIPS, halves ? gl.RGBA16F : gl.SRGB8_ALPHA8, source.grid[0] * TILE_SIDE, source.grid[1] * TILE_SIDE);
        this.framebuffers = Array.from({ length: MIPS }, (_, mip) => {
            const framebuffer = gl.createFramebuffer();
            gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
            gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, mip);
            return framebuffer;
        });
        gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
        gl.bufferData(gl.UNIFORM_BUFFER, 4 * FLOATS * MOST_PROBES, gl.DYNAMIC_DRAW);
        const options = source.texture.name === "rgbm8" ? ["TILES_RGBM"] : [];
        this.program = new Program(gl, [shaders["fullscreen.vert"], shaders["reflection_sum.frag"]], options);
        /** @type {string[]} The colours that each probe shows. */
        this.shown = [];
        /** @type {Uniforms} For a draw that may be anywhere. */
        this.everyProbe = {
            u_reflectionList: Array.from({ length: MOST_PROBES }, (_, index) => index),
            u_reflectionCount: [source.probes.length],
        };
    }

    /** @param {number} index @returns {Vec} A probe's column and row in the summed texture. */
    cellOf(index) {
        return [index % this.source.grid[0], Math.floor(index / this.source.grid[0])];
    }

    /** @param {number} index @param {Vec[]} colors @returns {Vec} A bake_ReflectionProbe. */
    uniformsOf(index, colors) {
        const { centre, yaw, walls, reach, fade, tiles } = this.source.probes[index];
        const ambient = Array.from({ length: 6 }, (_, face) => tiles.reduce((sum, tile) => {
            const seen = multiply(tile.seen[face], colorOf(tile, colors));
            const direct = multiply(tile.direct[face], colorOf(tile, colors));
            return add(sum, [...seen, dot(add(seen, direct), LUMINANCE)]);
        }, [0, 0, 0, 0]));
        const peak = tiles.reduce((sum, tile) => sum + tile.range * Math.max(...colorOf(tile, colors)), 0);
        const brightestFace = Math.max(...ambient.flatMap((face) => face.slice(0, 3)));
        const texelScale = this.halves ? peak / HALF_FLOAT_TOP : Math.min(peak, EIGHT_BIT_TOP * brightestFace);
        const corner = this.cellOf(index).map((cell, axis) => (cell + BORDER) / this.source.grid[axis]);
        const size = this.source.grid.map((cells) => (1 - 2 * BORDER) / cells);
        return [...centre, texelScale, ...walls[0], Math.cos(yaw), ...walls[1], Math.sin(yaw), ...reach[0], 1 / fade, ...reach[1], 0,
            ...corner, ...size, ...ambient.flat()];
    }

    /** @param {number} index @param {Vec[]} colors @returns {void} */
    sum(index, colors) {
        const { gl, source } = this;
        const uniforms = this.uniformsOf(index, colors);
        gl.bufferSubData(gl.UNIFORM_BUFFER, 4 * FLOATS * index, new Float32Array(uniforms));
        const factor = uniforms[3] > 0 ? source.scale / uniforms[3] : 0;
        const firstTile = source.probes.slice(0, index).reduce((count, probe) => count + probe.tiles.length, 0);
        const slots = source.probes[index].tiles.map((tile, i) => [...scale(colorOf(tile, colors), tile.range * factor), firstTile + i]);
        const [column, row] = this.cellOf(index);
        for (let first = 0; first < slots.length; first += TILES_IN_A_DRAW) {
            const some = slots.slice(first, first + TILES_IN_A_DRAW);
            if (first > 0) gl.enable(gl.BLEND);
            else gl.disable(gl.BLEND);
            this.framebuffers.forEach((framebuffer, mip) => {
                const side = TILE_SIDE >> mip;
                gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
                gl.viewport(column * side, row * side, side, side);
                this.program.use({ u_tiles: some.flat(), u_work: [some.length, source.texture.width / TILE_SIDE], u_mip: [mip, side] }, this.textures);
                gl.drawArrays(gl.TRIANGLES, 0, 3);
            });
        }
    }

    /** Sums the probes whose lights have changed.
     * @param {Vec[]} colors @returns {void} */
    update(colors) {
        const gl = this.gl;
        gl.disable(gl.DEPTH_TEST);
        gl.blendFunc(gl.ONE, gl.ONE);
        gl.bindVertexArray(null);
        this.source.probes.forEach((probe, index) => {
            const wanted = String(probe.tiles.map((tile) => colorOf(tile, colors)));
            if (this.shown[index] !== wanted) this.sum(index, colors);
            this.shown[index] = wanted;
        });
    }
}
