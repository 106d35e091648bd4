// The fields that the files of a device export are made of. docs/device-format.md describes them.
/** @import { PixelFormat, StoredTexture, TiledImage } from "./types/format.js" */

export const TILE_SIDE = 16;
export const WORDS_IN_A_RECORD = 4;
export const MOST_TEXELS_ALONG = 16384;
const MOST_SHEETS = 256;

/** Each has the number that Vulkan gives it.
 * @satisfies {Record<string, PixelFormat>} */
export const FORMATS = {
    r8: { code: 9, blockSide: 1, blockBytes: 1 },
    rgb8: { code: 23, blockSide: 1, blockBytes: 3 },
    rgba8: { code: 37, blockSide: 1, blockBytes: 4 },
    rgba16f: { code: 97, blockSide: 1, blockBytes: 8 },
    rgb9e5: { code: 123, blockSide: 1, blockBytes: 4 },
    etc2: { code: 147, blockSide: 4, blockBytes: 8 },
    etc2Alpha: { code: 151, blockSide: 4, blockBytes: 16 },
    astc: { code: 157, blockSide: 4, blockBytes: 16 },
};

/** Reads a file front to back, and throws an Error that names it at the first rule that is broken. */
export class FieldReader {
    /** @param {Uint8Array} bytes @param {string} name */
    constructor(bytes, name) {
        this.name = name;
        this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
        this.offset = 0;
    }

    /** @returns {number} */
    get remaining() {
        return this.view.byteLength - this.offset;
    }

    /** @param {boolean} rule @param {string} [complaint] @returns {void} */
    require(rule, complaint = "is damaged; copy or export it again") {
        if (!rule) throw new Error(`${this.name} ${complaint}`);
    }

    /** @param {number} count @returns {number} Where those bytes begin. */
    skip(count) {
        this.require(count <= this.remaining);
        this.offset += count;
        return this.offset - count;
    }

    /** @param {number} count @returns {Uint8Array<ArrayBuffer>} A copy, so that any typed array fits over it. */
    bytes(count) {
        const first = this.view.byteOffset + this.skip(count);
        return Uint8Array.from(new Uint8Array(this.view.buffer, first, count));
    }

    /** @returns {number} */
    byte() {
        return this.view.getUint8(this.skip(1));
    }

    /** @returns {number} */
    signedByte() {
        return this.view.getInt8(this.skip(1));
    }

    /** @returns {number} */
    short() {
        return this.view.getUint16(this.skip(2), true);
    }

    /** @param {number} [least] @param {number} [most] @returns {number} */
    number(least = 0, most = Infinity) {
        const value = this.view.getUint32(this.skip(4), true);
        this.require(value >= least && value <= most);
        return value;
    }

    /** @returns {bigint} */
    long() {
        return this.view.getBigUint64(this.skip(8), true);
    }

    /** @returns {boolean} */
    flag() {
        return this.number(0, 1) === 1;
    }

    /** @returns {number} */
    real() {
        const value = this.view.getFloat32(this.skip(4), true);
        this.require(Number.isFinite(value));
        return value;
    }

    /** @returns {number} */
    positive() {
        const value = this.real();
        this.require(value > 0);
        return value;
    }

    /** @param {number} count @returns {number[]} */
    reals(count) {
        return Array.from({ length: count }, () => this.real());
    }

    /** @returns {string} */
    text() {
        return new TextDecoder().decode(this.bytes(this.number()));
    }
}

/** @param {number} bits A texel of RGB9E5. @returns {number[]} */
export function decodeRgb9e5(bits) {
    const step = 2 ** ((bits >>> 27) - 24);
    return [0, 9, 18].map((shift) => ((bits >>> shift) & 511) * step);
}

/** @param {FieldReader} reader @param {(keyof typeof FORMATS)[]} formats @returns {StoredTexture} */
export function readTexture(reader, formats) {
    const code = reader.number();
    const index = formats.findIndex((name) => FORMATS[name].code === code);
    reader.require(index >= 0);
    const format = formats[index];
    const width = reader.number(1, MOST_TEXELS_ALONG);
    const height = reader.number(1, MOST_TEXELS_ALONG);
    const depth = reader.number(0, MOST_SHEETS);
    const faces = reader.number(1, 6);
    reader.require(faces === 1 || (faces === 6 && width === height && depth === 0));
    const { blockSide, blockBytes } = FORMATS[format];
    const levels = Array.from({ length: reader.number(1, Math.floor(Math.log2(width)) + 1) }, (_, level) => {
        const [across, down] = [width, height].map((side) => Math.ceil(Math.max(side >> level, 1) / blockSide));
        return reader.bytes(across * down * blockBytes * faces * Math.max(depth >> level, 1));
    });
    return { format, width, height, depth, faces, levels };
}

/** @param {TiledImage} image @param {number} record @returns {number} 0 is the static light. */
export const layerOfRecord = (image, record) => image.records[WORDS_IN_A_RECORD * record + 3] >>> 18;

/** @param {number} word @param {StoredTexture} pool @returns {boolean} */
function patchLiesIn(word, pool) {
    const side = 4 << ((word >>> 26) & 3);
    const right = 4 * (word & 511) + side;
    const bottom = 4 * ((word >>> 9) & 511) + side;
    return side <= TILE_SIDE && right <= pool.width && bottom <= pool.height && ((word >>> 18) & 255) < pool.depth;
}

/** @param {FieldReader} reader
 * @param {{width: number, height: number, layers: number, directional?: boolean}} rules
 * @returns {TiledImage} */
export function readTiledImage(reader, { width, height, layers, directional }) {
    const max = reader.real();
    reader.require(max >= 0);
    const tiles = Math.ceil(width / TILE_SIDE) * Math.ceil(height / TILE_SIDE);
    const counts = new Uint16Array(reader.bytes(2 * tiles).buffer);
    const firstRecords = new Float64Array(tiles + 1);
    counts.forEach((count, tile) => (firstRecords[tile + 1] = firstRecords[tile] + count));
    const records = new Uint32Array(reader.bytes(4 * WORDS_IN_A_RECORD * firstRecords[tiles]).buffer);
    const lightPool = readTexture(reader, ["astc", "etc2", "rgb8"]);
    const directionPool = directional ? readTexture(reader, ["astc", "etc2Alpha", "rgba8"]) : undefined;
    const image = { width, height, max, firstRecords, records, lightPool, directionPool };

    const pools = directionPool ? [lightPool, directionPool] : [lightPool];
    reader.require(pools.every((pool) => pool.depth > 0 && pool.levels.length === 1));
    for (let record = 0; record < firstRecords[tiles]; ++record) {
        reader.require(layerOfRecord(image, record) < layers);
        reader.require(pools.every((pool, word) => patchLiesIn(records[WORDS_IN_A_RECORD * record + word], pool)));
    }
    return image;
}
