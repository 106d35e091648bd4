// The local reflection probes, summed in their lights' present colours, as the runtime's ReflectionTarget does it.
/** @import { Device } from "./device.js" */
/** @import { TilePass, TileToDraw } from "./tile_pass.js" */
/** @import { ReflectionProbe, StoredReflections, Vec } from "./types/format.js" */
import { TILE_SIDE, decodeRgb9e5 } from "./fields.js";
import { COARSE_REFLECTION_TEXELS, REFLECTION_SIDE, TILED_REFLECTION_MIPS } from "./format.js";
import { uploadTiles } from "./tile_pass.js";
import { add, clamp, luminance, multiply, scale, subtract } from "./vector.js";

/** Those of a bake_ReflectionProbe in reflections.glsl. */
export const FLOATS_IN_A_BLOCK = 48;

const MIPS = 5;
/** The share of a cell, on each side, that is there only for filtering. */
const BORDER = 1 / 16;
/** The brightest texel is a quarter of the largest half float. */
const HALF_FLOAT_TOP = 16384;
/** In multiples of the brightest irradiance / pi. A wall of that brightness then has steps of 3%. */
const EIGHT_BIT_TOP = 8;

/** @param {ReflectionProbe} probe @param {Vec[]} colors @returns {Vec[]} For each face: its light, and a luminance. */
function ambientOf(probe, colors) {
    return Array.from({ length: 6 }, (_, face) => {
        let sum = [0, 0, 0, 0];
        for (const { layer, seen, direct } of probe.layers) {
            const withLamps = multiply(add(seen[face], direct[face]), colors[layer]);
            sum = add(sum, [...multiply(seen[face], colors[layer]), luminance(withLamps)]);
        }
        return sum;
    });
}

/** @param {number} linear @returns {number} */
function srgbByte(linear) {
    const encoded = linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
    return Math.round(255 * clamp(encoded, 0, 1));
}

/** @param {ReflectionProbe} probe @param {Vec} centre @param {number} radius @returns {boolean} */
function touches({ centre: own, yaw, reach: [low, high], fade }, centre, radius) {
    const [x, y, z] = subtract(centre, own);
    const place = [Math.cos(yaw) * x + Math.sin(yaw) * z, y, Math.cos(yaw) * z - Math.sin(yaw) * x];
    const outside = place.map((value, axis) => Math.max(low[axis] - value, value - high[axis], 0));
    return Math.hypot(...outside) < radius + fade;
}

export class Reflections {
    /** @param {Device} device @param {StoredReflections} stored */
    constructor(device, stored) {
        this.device = device;
        this.stored = stored;
        this.texture = device.makeTarget(device.lightFormat, stored.mips[0].width, stored.mips[0].height, MIPS);
        this.framebuffers = stored.mips.map((_, mip) => device.makeFramebuffer([this.texture], mip));
        this.sources = stored.mips.map((image) => uploadTiles(device, image));
        this.blocks = new Float32Array(FLOATS_IN_A_BLOCK * stored.probes.length);
        this.drawn = false;
    }

    /** @param {Vec} centre @param {number} radius @returns {number[]} */
    probesAround(centre, radius) {
        return this.stored.probes.flatMap((probe, index) => (touches(probe, centre, radius) ? [index] : []));
    }

    /** @param {number} index @returns {number[]} A probe's column and row. */
    cellOf(index) {
        return [index % this.stored.grid[0], Math.floor(index / this.stored.grid[0])];
    }

    /** @param {number} index @param {Vec[]} colors @returns {number} From radiance to its texels; 0 if it is black. */
    writeBlock(index, colors) {
        const probe = this.stored.probes[index];
        const ambient = ambientOf(probe, colors);
        const peak = probe.layers.reduce((sum, { layer, range }) => sum + range * Math.max(...colors[layer]), 0);
        const brightestFace = Math.max(...ambient.flatMap((face) => face.slice(0, 3)));
        const factor = this.device.halfFloats ? peak / HALF_FLOAT_TOP : Math.min(peak, EIGHT_BIT_TOP * brightestFace);
        const corner = this.cellOf(index).map((cell, axis) => (cell + BORDER) / this.stored.grid[axis]);
        const size = this.stored.grid.map((cells) => (1 - 2 * BORDER) / cells);
        const fields = [
            [...probe.centre, factor],
            [...probe.walls[0], Math.cos(probe.yaw)],
            [...probe.walls[1], Math.sin(probe.yaw)],
            [...probe.reach[0], 1 / probe.fade],
            [...probe.reach[1], 0],
            [...corner, ...size],
            ...ambient,
        ];
        this.blocks.set(fields.flat(), FLOATS_IN_A_BLOCK * index);
        // Below this, the gain of a tile would overflow a float.
        const leastFactor = 1e-25;
        return factor > leastFactor ? 1 / factor : 0;
    }

    /** @param {number} index @param {Vec[]} colors @param {number} gain @returns {Float32Array} */
    sumCoarseMips(index, colors, gain) {
        const { probes, coarse, coarseScale } = this.stored;
        let next =
            COARSE_REFLECTION_TEXELS * probes.slice(0, index).reduce((sum, probe) => sum + probe.layers.length, 0);
        const sum = new Float32Array(4 * COARSE_REFLECTION_TEXELS);
        for (const { layer, range } of probes[index].layers) {
            const color = scale(colors[layer], range * coarseScale * gain);
            for (let texel = 0; texel < COARSE_REFLECTION_TEXELS; ++texel) {
                const light = decodeRgb9e5(coarse[next++]);
                for (let channel = 0; channel < 3; ++channel)
                    sum[4 * texel + channel] += light[channel] * color[channel];
            }
        }
        return sum;
    }

    /** @param {number} index @param {Float32Array} floats @returns {void} */
    uploadCoarseMips(index, floats) {
        const { gl, halfFloats } = this.device;
        const texels = halfFloats ? floats : Uint8Array.from(floats, srgbByte);
        const type = halfFloats ? gl.FLOAT : gl.UNSIGNED_BYTE;
        const [column, row] = this.cellOf(index);
        gl.bindTexture(gl.TEXTURE_2D, this.texture);
        let first = 0;
        for (let mip = TILED_REFLECTION_MIPS; mip < MIPS; ++mip) {
            const side = REFLECTION_SIDE >> mip;
            gl.texSubImage2D(gl.TEXTURE_2D, mip, column * side, row * side, side, side, gl.RGBA, type, texels, first);
            first += 4 * side * side;
        }
    }

    /** @param {number} index @param {number} mip @param {number} gain @returns {TileToDraw[]} */
    tilesOf(index, mip, gain) {
        const side = (REFLECTION_SIDE >> mip) / TILE_SIDE;
        const across = side * this.stored.grid[0];
        const [left, top] = scale(this.cellOf(index), side);
        return Array.from({ length: side * side }, (_, tile) => ({
            tile: (top + Math.floor(tile / side)) * across + left + (tile % side),
            gain: gain * this.stored.mips[mip].max,
        }));
    }

    /** A probe has one scale, which follows its lights, so it is drawn whole.
     * @param {TilePass} pass @param {Vec[]} colors One for each layer. @param {Set<number>} changed Layers.
     * @returns {void} */
    update(pass, colors, changed) {
        /** @type {TileToDraw[][]} */
        const tiles = this.sources.map(() => []);
        this.stored.probes.forEach((probe, index) => {
            if (this.drawn && !probe.layers.some(({ layer }) => changed.has(layer))) return;
            const gain = this.writeBlock(index, colors);
            this.uploadCoarseMips(index, this.sumCoarseMips(index, colors, gain));
            tiles.forEach((list, mip) => list.push(...this.tilesOf(index, mip, gain)));
        });
        this.sources.forEach((source, mip) => pass.draw(source, this.framebuffers[mip], tiles[mip]));
        this.drawn = true;
    }
}
