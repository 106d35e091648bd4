// Pictures as {width, height, rgb}, linear and with the top row first, and the measures that compare them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FloatType } from "three";
import { EXRLoader } from "three/addons/loaders/EXRLoader.js";
import { run, work } from "./harness.js";

/** From rows of RGBA that begin at the bottom, as WebGL gives them. */
export function fromBottomUp(width, height, rgba) {
    const rgb = new Float32Array(3 * width * height);
    for (let pixel = 0; pixel < width * height; ++pixel) {
        const source = (height - 1 - Math.floor(pixel / width)) * width + (pixel % width);
        for (let channel = 0; channel < 3; ++channel) rgb[3 * pixel + channel] = rgba[4 * source + channel];
    }
    return { width, height, rgb };
}

export function previewOf(folder, ...flags) {
    const file = join(work, "preview.exr");
    run("bake-preview", folder, "-o", file, ...flags);
    const { width, height, data } = new EXRLoader()
        .setDataType(FloatType)
        .parse(new Uint8Array(readFileSync(file)).buffer);
    return fromBottomUp(width, height, data);
}

export function linearOfSrgb(byte) {
    const encoded = byte / 255;
    return encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;
}

export function relativeL1(values, wanted) {
    const difference = wanted.reduce((sum, value, index) => sum + Math.abs(values[index] - value), 0);
    return difference / wanted.reduce((sum, value) => sum + Math.abs(value), 0);
}

function greysOf({ width, height, rgb }) {
    return Float32Array.from({ length: width * height }, (_, i) => (rgb[3 * i] + rgb[3 * i + 1] + rgb[3 * i + 2]) / 3);
}

export function medianOf(picture) {
    const greys = greysOf(picture).sort();
    return greys[greys.length >> 1];
}

/** The means of blocks of 4 x 4 pixels. */
function shrunk(picture) {
    const side = 4;
    const width = picture.width / side;
    const height = picture.height / side;
    const rgb = new Float32Array(3 * width * height);
    picture.rgb.forEach((value, index) => {
        const pixel = Math.floor(index / 3);
        const column = Math.floor((pixel % picture.width) / side);
        const row = Math.floor(pixel / picture.width / side);
        rgb[3 * (row * width + column) + (index % 3)] += value / side ** 2;
    });
    return { width, height, rgb };
}

/** Relative L1 of blocks, after a tone curve that puts the wanted picture's median at a third. */
export function seenError(picture, wanted) {
    const blocks = shrunk(wanted);
    const middle = 2 * medianOf(blocks);
    const toned = ({ rgb }) => rgb.map((value) => value / (value + middle));
    return relativeL1(toned(shrunk(picture)), toned(blocks));
}

/** Counts the pixels in the first `columns` columns that stand out where the wanted picture is smooth. Antialiasing
 * only mixes neighbours, so their light comes from outside their chart. */
export function countDots(picture, wanted, columns) {
    const standsOut = 1.3;
    const smooth = 2;
    // Eight bits have coarse steps near black, and end at white.
    const step = 0.05 * medianOf(wanted);
    const greys = greysOf(picture);
    const wantedGreys = greysOf({ ...wanted, rgb: wanted.rgb.map((value) => Math.min(value, picture.white)) });
    const { width, height } = wanted;
    const offsets = [-width, 0, width].flatMap((down) => [down - 1, down, down + 1]);
    let dots = 0;
    for (let row = 1; row + 1 < height; ++row) {
        for (let column = 1; column < columns; ++column) {
            const pixel = row * width + column;
            const around = offsets.map((offset) => wantedGreys[pixel + offset]);
            const least = Math.min(...around);
            const most = Math.max(...around);
            if (most > smooth * least) continue;
            if (greys[pixel] > most * standsOut + step || greys[pixel] < least / standsOut - step) dots += 1;
        }
    }
    return dots;
}
