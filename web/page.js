// One page of the lightmap, which follows its lights. It is scaled as the runtime's TargetScale does it.
/** @import { Device } from "./device.js" */
/** @import { TilePass } from "./tile_pass.js" */
/** @import { StoredPage, TiledImage, Vec } from "./types/format.js" */
import { WORDS_IN_A_RECORD, layerOfRecord } from "./fields.js";
import { uploadTiles } from "./tile_pass.js";

/** The texel that stands for one unit, and the least and the greatest peak that a scale serves, in units. */
const HALF_FLOAT_BAND = { texelOfUnit: 3750, least: 1 / 4096, most: 16 };
const EIGHT_BIT_BAND = { texelOfUnit: 1, least: 1 / 4, most: 1 };
/** Dimmer light counts as none, which keeps the gain a normal number. */
const LEAST_PEAK = 1e-15;

/** @param {TiledImage} image @param {number} record @returns {number} As a share of the image's maximum. */
function peakOfRecord({ records }, record) {
    const first = WORDS_IN_A_RECORD * record;
    const fromZero = (records[first] >>> 28) & 1;
    let peak = 0;
    for (let channel = 0; channel < 3; ++channel) {
        const low = ((records[first + 2] >>> (10 * channel)) & 1023) / 16;
        const span = ((records[first + 3] >>> (6 * channel)) & 63) / 4;
        peak = Math.max(peak, 2 ** -low * (2 ** span - fromZero));
    }
    return peak;
}

/** @param {TiledImage} image @returns {Map<number, {tiles: number[], peak: number}>} For each layer that it has. */
function reachOfLayers(image) {
    const layers = new Map();
    for (let tile = 0; tile + 1 < image.firstRecords.length; ++tile) {
        for (let record = image.firstRecords[tile]; record < image.firstRecords[tile + 1]; ++record) {
            const layer = layerOfRecord(image, record);
            const reach = layers.get(layer) ?? { tiles: [], peak: 0 };
            reach.tiles.push(tile);
            reach.peak = Math.max(reach.peak, peakOfRecord(image, record));
            layers.set(layer, reach);
        }
    }
    return layers;
}

export class Page {
    /** @param {Device} device @param {StoredPage} stored */
    constructor(device, { lightmap: image, shadowmask }) {
        const gl = device.gl;
        this.source = uploadTiles(device, image);
        this.lightmap = device.makeTarget(device.lightFormat, image.width, image.height);
        this.direction = image.directionPool && device.makeTarget(gl.RGBA8, image.width, image.height);
        this.shadowmask = shadowmask && device.upload(gl.TEXTURE_2D, shadowmask);
        this.framebuffer = device.makeFramebuffer(this.direction ? [this.lightmap, this.direction] : [this.lightmap]);
        this.layers = reachOfLayers(image);
        this.band = device.halfFloats ? HALF_FLOAT_BAND : EIGHT_BIT_BAND;
        /** The peak that the scale was made for, as a share of the image's maximum. */
        this.unit = 1;
        this.drawn = false;
    }

    /** @returns {number} Irradiance / pi is a texel times this. */
    get scale() {
        return (this.source.image.max * this.unit) / this.band.texelOfUnit;
    }

    /** No texel passes the sum of the layers' peaks. Nor, since all the layers together are at most 1, does it pass the
     * strongest colour and the static light's share of what that lacks.
     * @param {Vec[]} colors @returns {number} */
    peakUnder(colors) {
        const staticPeak = Math.min(this.layers.get(0)?.peak ?? 0, 1);
        let sum = staticPeak;
        let strongest = 0;
        for (const [layer, { peak }] of this.layers) {
            if (layer === 0) continue;
            sum += Math.max(...colors[layer]) * peak;
            strongest = Math.max(strongest, ...colors[layer]);
        }
        return Math.min(sum, strongest + Math.max(1 - strongest, 0) * staticPeak);
    }

    /** @param {TilePass} pass @param {Vec[]} colors One for each layer. @param {Set<number>} changed Layers.
     * @returns {void} */
    update(pass, colors, changed) {
        const peak = this.peakUnder(colors);
        const clips = peak > this.unit * this.band.most;
        const showsSteps = peak > LEAST_PEAK && peak < this.unit * this.band.least;
        if (clips || showsSteps) this.unit = 2 ** Math.ceil(Math.log2(peak));
        // All the tiles share the scale.
        const tiles =
            clips || showsSteps || !this.drawn
                ? this.source.image.firstRecords.subarray(1).keys()
                : new Set([...changed].flatMap((layer) => this.layers.get(layer)?.tiles ?? []));
        const gain = this.band.texelOfUnit / this.unit;
        pass.draw(
            this.source,
            this.framebuffer,
            Array.from(tiles, (tile) => ({ tile, gain })),
        );
        this.drawn = true;
    }
}
