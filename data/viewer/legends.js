// What each view's colours mean. The colours are those of surface.frag, light.frag and the bake's overflow.png.
import { MID_GREY } from "viewer/exposure.js";
import { MAX_SPLITS } from "viewer/shadows.js";
import { rounded } from "viewer/switches.js";
import { element, hexOf } from "viewer/widgets.js";
import { WHITE, scale } from "web/vector.js";

/** @typedef {{text: string, keys: [color: Vec, meaning: string][]}} Legend */

/** How bright a diagram draws a surface that faces the eye. */
const RELIEF = 0.55;

/** @param {string} text @param {number} unitsPerNit @param {string} unit @returns {(exposure: number) => Legend} */
const ofLight = (text, unitsPerNit, unit) => (exposure) => ({
    text,
    keys: [MID_GREY / 9, MID_GREY / 3, MID_GREY, 3 * MID_GREY].map((grey) => [
        scale(WHITE, grey),
        `${rounded((unitsPerNit * grey) / exposure)} ${unit}`,
    ]),
});

/** @param {string} text @returns {() => Legend} */
const ofOcclusion = (text) => () => ({
    text,
    keys: [
        [WHITE, "open"],
        [scale(WHITE, 0.5), "half"],
        [scale(WHITE, 0), "shut in"],
    ],
});

/** @param {number} split @returns {Vec} */
const hueOfSplit = (split) => [0, 2.1, 4.2].map((phase) => RELIEF * (0.5 + 0.5 * Math.cos(2.4 * split + phase)));

/** @type {Record<string, (exposure: number) => Legend>} */
const LEGENDS = {
    diffuse: ofLight("Base colour times diffuse light, with no reflections.", 1, "nits"),
    lightmap: ofLight("The baked light that falls on each surface. Real-time light is not in it.", Math.PI, "lux"),
    atlas: ofLight("One page of the lightmap, with the lights as they are switched.", Math.PI, "lux"),
    probes: () => ({ text: "A light grey ball at each probe, lit as a moving thing would be there.", keys: [] }),
    cubemap: () => ({ text: "The prefiltered sky alone. A higher mip is what a rougher surface reflects.", keys: [] }),
    "ambient-occlusion": ofOcclusion("The share of diffuse light that the visibility cones let in."),
    "specular-occlusion": ofOcclusion("The share of a reflection that the visibility cones let in, from here."),
    cones: () => ({
        text: "The direction in which each point is most open.",
        keys: [
            [[1, 0.5, 0.5], "+X"],
            [[0, 0.5, 0.5], "−X"],
            [[0.5, 1, 0.5], "up"],
            [[0.5, 0, 0.5], "down"],
            [[0.5, 0.5, 1], "+Z"],
            [[0.5, 0.5, 0], "−Z"],
        ],
    }),
    overflow: () => ({
        text: "How many dynamic lights reach each texel. Past three, its receivers take further draws.",
        keys: [
            [scale(WHITE, 0.4 * RELIEF), "up to 3"],
            [[RELIEF, RELIEF, 0], "4"],
            [[RELIEF, 0.6 * RELIEF, 0], "6"],
            [[RELIEF, 0, 0], "9 or more"],
        ],
    }),
    "texel-density": () => ({
        text: "Each small square is one texel of the lightmap. Click a surface for its texels per metre.",
        keys: [[scale([0.5, 0.7, 1], RELIEF), "every other block of 8 × 8 texels"]],
    }),
    "shadow-splits": () => ({
        text: "The shadow map that each pixel reads, narrowest first. Turn on the spot light if all is dark.",
        keys: [
            ...Array.from({ length: MAX_SPLITS }, (_, i) => /** @type {[Vec, string]} */ ([hueOfSplit(i), `${i + 1}`])),
            [scale(WHITE, 0.1 * RELIEF), "none"],
        ],
    }),
};

/** @param {string} view @param {number} exposure @returns {HTMLElement[]} Empty for a view that needs none. */
export function legendOf(view, exposure) {
    if (!(view in LEGENDS)) return [];
    const { text, keys } = LEGENDS[view](exposure);
    const chips = keys.map(([color, meaning]) =>
        element("span", { class: "key" }, element("i", { style: `background: ${hexOf(color)}` }), meaning),
    );
    return [element("p", {}, text), ...chips];
}
