// The parts that the panel is made of. Text from a bake only ever becomes a text node or an attribute's value.

/** @param {string} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 * @returns {HTMLElement} */
export function element(tag, attributes, ...children) {
    const node = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
}

/** @param {string} name @param {Record<string, string>} attributes
 * @param {(input: HTMLInputElement) => void} onInput @returns {HTMLInputElement} */
export function input(name, attributes, onInput) {
    const node = /** @type {HTMLInputElement} */ (element("input", { "aria-label": name, ...attributes }));
    node.addEventListener("input", () => onInput(node));
    return node;
}

/** A click counts as input to what holds it, as a change of any other control does.
 * @param {string} text @param {() => void} onClick @param {Record<string, string>} [attributes]
 * @returns {HTMLElement} */
export function button(text, onClick, attributes = {}) {
    const node = element("button", attributes, text);
    node.addEventListener("click", () => {
        onClick();
        node.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return node;
}

/** @param {string} text @param {boolean} on @param {(on: boolean) => void} set @returns {HTMLElement} */
export function checkbox(text, on, set) {
    const box = input(text, { type: "checkbox" }, (node) => set(node.checked));
    box.checked = on;
    return element("label", {}, box, element("span", {}, text));
}

/** With a field that shows its number, and takes one. A typed number may lie past the slider's ends, within `limits`.
 * @param {string} name @param {number} value @param {SliderRange} range @param {(value: number) => void} set
 * @returns {HTMLElement} */
export function slider(name, value, { low, high, limits = [-Infinity, Infinity], squared = false }, set) {
    /** @param {number} number */
    const placeOf = (number) => `${squared ? Math.sqrt(number) : number}`;
    // About a hundredth of the range.
    const decimals = Math.min(Math.max(2 - Math.floor(Math.log10(high - low)), 1), 9);
    /** @param {number} number */
    const textOf = (number) => `${Number(number.toFixed(decimals))}`;
    const ends = { min: placeOf(Math.min(low, value)), max: placeOf(Math.max(high, value)) };
    const track = input(name, { type: "range", ...ends, step: "any", value: placeOf(value) }, (node) => {
        const number = squared ? node.valueAsNumber ** 2 : node.valueAsNumber;
        field.value = textOf(number);
        set(number);
    });
    const field = input(`${name} as a number`, { type: "number", step: "any", value: textOf(value) }, (node) => {
        if (!(node.valueAsNumber >= limits[0] && node.valueAsNumber <= limits[1])) return;
        track.value = placeOf(node.valueAsNumber);
        set(node.valueAsNumber);
    });
    return element("span", { class: "slider" }, track, field);
}

/** @param {string} text @param {Node | string} control @returns {HTMLElement} */
export const row = (text, control) => element("div", { class: "row" }, element("span", {}, text), control);

/** @param {string} name @param {Node | string} value @returns {HTMLElement} */
export const fact = (name, value) => row(name, element("span", { class: "value" }, value));

/** @param {string} text @param {[value: string, text: string][]} options @param {string} chosen
 * @param {(value: string) => void} set @returns {HTMLElement} */
export function choice(text, options, chosen, set) {
    const node = /** @type {HTMLSelectElement} */ (element("select", { "aria-label": text }));
    node.append(...options.map(([value, shown]) => new Option(shown, value, false, value === chosen)));
    node.addEventListener("input", () => set(node.value));
    return row(text, node);
}

/** A part of the page that is built again only when what it shows has changed, so that a new bake does not take a
 * slider from under the user's hand. */
export class Part {
    /** @param {HTMLElement} [node] */
    constructor(node = element("div", {})) {
        this.node = node;
        /** @type {string | undefined} */
        this.key = undefined;
    }

    /** @param {unknown} facts All that it depends on. @param {() => (Node | string)[]} build @returns {void} */
    show(facts, build) {
        const key = JSON.stringify(facts);
        if (key !== this.key) this.node.replaceChildren(...build());
        this.key = key;
    }
}

/** @param {number} linear @returns {number} */
const encodeSrgb = (linear) => (linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);

/** @param {number} encoded @returns {number} */
export const decodeSrgb = (encoded) => (encoded < 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4);

/** @param {Vec} color Linear. @returns {string} As CSS and a colour field have it. */
export function hexOf(color) {
    const bytes = color.map((value) => Math.round(255 * encodeSrgb(value)));
    return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {string} hex @returns {Vec} Linear. */
export const colorOfHex = (hex) => [1, 3, 5].map((at) => decodeSrgb(parseInt(hex.slice(at, at + 2), 16) / 255));
