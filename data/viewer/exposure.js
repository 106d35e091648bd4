// Picks an exposure for a picture, as bake-preview does.
import { luminance } from "web/vector.js";

/** What the picture's usual brightness is brought to. */
export const MID_GREY = 0.2;
/** Half floats hold no more. */
const BRIGHTEST = 65504;
/** A black picture may be one that is too dim for its frame, and is tried again this much brighter. */
const STEP_FROM_BLACK = 1e5;
const MOST_BLACK_TRIES = 3;
const MOST_TRIES = 12;

/** The mean of square roots lies between the logarithmic mean, which shadows drag down, and the plain one, which a
 * window drags up. Black pixels do not count.
 * @param {ArrayLike<number>} pixels Linear RGBA. @returns {number} 0 if all are black. */
function usualBrightness(pixels) {
    let sum = 0;
    let count = 0;
    for (let at = 0; at < pixels.length; at += 4) {
        const brightness = luminance([pixels[at], pixels[at + 1], pixels[at + 2]]);
        if (!(brightness > 0)) continue;
        sum += Math.sqrt(Math.min(brightness, BRIGHTEST));
        count += 1;
    }
    return count > 0 ? (sum / count) ** 2 : 0;
}

/** A frame holds a limited range, so it is drawn again until the exposure changes by less than `tolerance` times.
 * @param {(exposure: number) => ArrayLike<number>} draw Gives the exposed pixels.
 * @param {number} first The exposure to start from, which stays if the picture is black.
 * @param {number} tolerance @returns {number} */
export function meter(draw, first, tolerance) {
    let exposure = first;
    let blackTries = 0;
    for (let tries = 0; tries < MOST_TRIES; ++tries) {
        const brightness = usualBrightness(draw(exposure));
        if (brightness === 0) blackTries += 1;
        if (blackTries === MOST_BLACK_TRIES) return first;
        const change = brightness > 0 ? MID_GREY / brightness : STEP_FROM_BLACK;
        exposure *= change;
        if (change < tolerance && change > 1 / tolerance) break;
    }
    return exposure;
}
