// What the user has done to the dynamic lights. It goes by their names, so it outlasts a new bake.
//
// A switch multiplies a light's baked colour, which is all that a game can do. The user sees and picks the product.
import { WHITE, multiply, scale } from "web/vector.js";

/** A channel under this share of a light's brightest one holds little but rounding, and is not raised. */
const LEAST_CHANNEL = 0.002;
const CHANNEL_NAMES = ["red", "green", "blue"];

/** @param {BakeSwitch} light @returns {SwitchState} */
function firstStateOf({ factor }) {
    const strength = Math.max(...factor);
    const on = strength > 0;
    return { on, tint: on ? scale(factor, 1 / strength) : WHITE, strength: on ? strength : 1, flicker: false };
}

/** Two waves that never line up, and that differ from light to light.
 * @param {number} seconds @param {number} index @returns {number} */
function flickerAt(seconds, index) {
    return 0.75 + 0.15 * Math.sin(11 * seconds + 2 * index) + 0.1 * Math.sin(23.7 * seconds + 5 * index);
}

/** @param {string} word @returns {string} */
const forShell = (word) => (/^[\p{L}\p{N}_=,.+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** @param {string} flag @param {string} value @returns {string} As it is typed. */
export const flagText = (flag, value) => `${flag} ${forShell(value)}`;

/** @param {number} value @returns {number} To three digits. */
export const rounded = (value) => Number(value.toPrecision(3));

export class Switches {
    constructor() {
        /** @type {BakeSwitch[]} Those of the bake that is shown. */
        this.lights = [];
        /** @type {Map<string, SwitchState>} */
        this.states = new Map();
        /** @type {string | undefined} The light that is on alone. */
        this.solo = undefined;
    }

    /** @param {BakeSwitch} light @returns {SwitchState} */
    stateOf(light) {
        const state = this.states.get(light.name) ?? firstStateOf(light);
        this.states.set(light.name, state);
        return state;
    }

    /** Every light as it was baked. @returns {void} */
    reset() {
        this.solo = undefined;
        for (const light of this.lights) Object.assign(this.stateOf(light), firstStateOf({ ...light, factor: WHITE }));
    }

    /** @param {BakeSwitch} light @returns {boolean} */
    shines(light) {
        const soloed = this.lights.some(({ name }) => name === this.solo);
        return soloed ? light.name === this.solo : this.stateOf(light).on;
    }

    /** @param {BakeSwitch} light @returns {Vec} The colour that it has now, with no channel above 1. */
    colorOf(light) {
        const color = multiply(light.authored, this.stateOf(light).tint);
        return scale(color, 1 / Math.max(...color, 1));
    }

    /** @param {BakeSwitch} light @param {Vec} color
     * @returns {string[]} The channels that it cannot give, since it was baked without them. */
    setColor(light, color) {
        const has = light.authored.map((value) => value >= LEAST_CHANNEL);
        this.stateOf(light).tint = color.map((value, i) => (has[i] ? value / light.authored[i] : 1));
        return CHANNEL_NAMES.filter((_, i) => !has[i] && color[i] >= LEAST_CHANNEL);
    }

    /** @returns {boolean} */
    flickers() {
        return this.lights.some((light) => this.shines(light) && this.stateOf(light).flicker);
    }

    /** @param {number} [seconds] Without it, no light flickers. @returns {Vec[]} What multiplies each light. */
    factors(seconds) {
        return this.lights.map((light, index) => {
            const { tint, strength, flicker } = this.stateOf(light);
            const waver = flicker && seconds !== undefined ? flickerAt(seconds, index) : 1;
            return scale(tint, this.shines(light) ? strength * waver : 0);
        });
    }

    /** @returns {string} The flags with which bake-preview draws the same. */
    flags() {
        const factors = this.factors().map((factor) => factor.map(rounded).join());
        return this.lights
            .flatMap(({ name }, i) => (factors[i] === WHITE.join() ? [] : flagText("--light", `${name}=${factors[i]}`)))
            .join(" ");
    }
}
