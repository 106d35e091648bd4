// Draws tiles with programs/tiles.vert and tiles.frag of the shader pack, which describe the textures.
/** @import { Device } from "./device.js" */
/** @import { TiledImage, Vec } from "./types/format.js" */
import { TILE_SIDE } from "./fields.js";
import { SHADERS } from "./shaders.js";

/** @typedef {object} TileSource
 * @property {TiledImage} image
 * @property {WebGLTexture} records
 * @property {WebGLTexture} lightPool
 * @property {WebGLTexture} [directionPool] */
/** @typedef {{program: WebGLProgram, size: WebGLUniformLocation | null}} Variant */
/** @typedef {{tile: number, gain: number}} TileToDraw */

const TABLE_WIDTH = 2048;
const SAMPLERS = ["u_records", "u_colors", "u_lightPool", "u_directionPool"];
/** A tile's column, row, first record and number of records, and then its gain. */
const WORDS_IN_AN_INSTANCE = 5;

/** @param {number} entries @returns {number[]} Its width and its height. */
const tableShape = (entries) => [
    Math.min(Math.max(entries, 1), TABLE_WIDTH),
    Math.ceil(Math.max(entries, 1) / TABLE_WIDTH),
];

/** @param {Device} device @param {TiledImage} image @returns {TileSource} */
export function uploadTiles(device, image) {
    const gl = device.gl;
    const [width, height] = tableShape(image.records.length / 4);
    const padded = new Uint32Array(4 * width * height);
    padded.set(image.records);
    const records = device.makeTable(gl.RGBA32UI, width, height);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, padded);
    const lightPool = device.upload(gl.TEXTURE_2D_ARRAY, image.lightPool);
    const directionPool = image.directionPool && device.upload(gl.TEXTURE_2D_ARRAY, image.directionPool);
    return { image, records, lightPool, directionPool };
}

/** @param {TiledImage} image @param {TileToDraw[]} tiles @returns {ArrayBuffer} */
function instancesOf({ width, firstRecords }, tiles) {
    const across = Math.ceil(width / TILE_SIDE);
    const words = new Uint32Array(WORDS_IN_AN_INSTANCE * tiles.length);
    const floats = new Float32Array(words.buffer);
    tiles.forEach(({ tile, gain }, index) => {
        const first = WORDS_IN_AN_INSTANCE * index;
        words[first] = tile % across;
        words[first + 1] = Math.floor(tile / across);
        words[first + 2] = firstRecords[tile];
        words[first + 3] = firstRecords[tile + 1] - firstRecords[tile];
        floats[first + 4] = gain;
    });
    return words.buffer;
}

export class TilePass {
    /** @param {Device} device @param {number} layers The static one too. */
    constructor(device, layers) {
        const gl = device.gl;
        this.device = device;
        /** @type {Map<boolean, Variant>} By whether it draws directions. */
        this.variants = new Map();
        this.colorShape = tableShape(layers);
        this.colors = device.makeTable(gl.RGBA32F, this.colorShape[0], this.colorShape[1]);
        this.vertices = gl.createVertexArray();
        this.instances = gl.createBuffer();
        device.deleters.push(() => gl.deleteVertexArray(this.vertices));
        device.deleters.push(() => gl.deleteBuffer(this.instances));
        gl.bindVertexArray(this.vertices);
        gl.bindBuffer(gl.ARRAY_BUFFER, this.instances);
        gl.vertexAttribIPointer(0, 4, gl.UNSIGNED_INT, 4 * WORDS_IN_AN_INSTANCE, 0);
        gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 4 * WORDS_IN_AN_INSTANCE, 4 * 4);
        for (const location of [0, 1]) {
            gl.enableVertexAttribArray(location);
            gl.vertexAttribDivisor(location, 1);
        }
        /** What has been drawn since begin(). */
        this.work = { draws: 0, texels: 0 };
    }

    /** @param {boolean} directional @returns {Variant} */
    variant(directional) {
        const known = this.variants.get(directional);
        if (known) return known;
        const gl = this.device.gl;
        const fragment = SHADERS["tiles.frag"].replace("\n", directional ? "\n#define DIRECTION\n" : "\n");
        const program = this.device.link(SHADERS["tiles.vert"], fragment);
        gl.useProgram(program);
        SAMPLERS.forEach((name, unit) => gl.uniform1i(gl.getUniformLocation(program, name), unit));
        const variant = { program, size: gl.getUniformLocation(program, "u_size") };
        this.variants.set(directional, variant);
        return variant;
    }

    /** @param {Vec[]} colors One for each layer. @returns {void} */
    begin(colors) {
        const gl = this.device.gl;
        const [width, height] = this.colorShape;
        const table = new Float32Array(4 * width * height);
        colors.forEach((color, layer) => table.set(color, 4 * layer));
        gl.bindTexture(gl.TEXTURE_2D, this.colors);
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.FLOAT, table);
        this.work = { draws: 0, texels: 0 };
    }

    /** @param {TileSource} source @param {WebGLFramebuffer} framebuffer @param {TileToDraw[]} tiles @returns {void} */
    draw({ image, records, lightPool, directionPool }, framebuffer, tiles) {
        if (tiles.length === 0) return;
        const gl = this.device.gl;
        const { program, size } = this.variant(directionPool !== undefined);
        gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
        gl.viewport(0, 0, image.width, image.height);
        gl.useProgram(program);
        gl.uniform2f(size, image.width, image.height);
        [records, this.colors, lightPool, directionPool].forEach((texture, unit) => {
            gl.activeTexture(gl.TEXTURE0 + unit);
            gl.bindTexture(SAMPLERS[unit].endsWith("Pool") ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D, texture ?? null);
        });
        gl.bindVertexArray(this.vertices);
        gl.bindBuffer(gl.ARRAY_BUFFER, this.instances);
        // New storage for each draw, so that none waits for the one before it.
        gl.bufferData(gl.ARRAY_BUFFER, instancesOf(image, tiles), gl.STREAM_DRAW);
        gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, tiles.length);
        this.work.draws += 1;
        this.work.texels += tiles.length * TILE_SIDE ** 2;
    }
}
