// The controls of the dynamic lights.
/** @import { Switches } from "viewer/switches.js" */
import { Part, button, checkbox, colorOfHex, element, hexOf, input, slider } from "viewer/widgets.js";

/** The limit keeps a strength, times the largest tint, within what the lighting takes. */
const STRENGTHS = { low: 0, high: 4, limits: [0, 1000], squared: true };

export class LightPanel {
    /** @param {Switches} switches @param {() => void} onSwitch Called when lights go on or off. */
    constructor(switches, onSwitch) {
        this.switches = switches;
        this.onSwitch = onSwitch;
        this.list = new Part();
        this.resets = 0;
        /** @type {(() => void)[]} Each brings a light's controls up to date. */
        this.refreshers = [];
        this.flags = /** @type {HTMLTextAreaElement} */ (
            element("textarea", {
                "aria-label": "The look as flags",
                placeholder: "All lights are as they were baked.",
                readonly: "",
                rows: "2",
            })
        );
        this.copy = button("Copy as --light flags", () => this.copyFlags());
        const reset = button("Reset lights", () => this.reset());
        this.footer = element("div", {}, element("div", { class: "row" }, reset, this.copy), this.flags);
        this.node = element("div", {}, this.list.node, this.footer);
    }

    /** @returns {void} */
    reset() {
        this.switches.reset();
        this.resets += 1;
        this.onSwitch();
    }

    /** The text stays selected, so the keyboard can copy it where a page may not. @returns {void} */
    copyFlags() {
        this.flags.select();
        navigator.clipboard?.writeText(this.flags.value).catch(() => document.execCommand("copy"));
    }

    /** A new bake may give the light another colour, so it is looked up each time.
     * @param {number} index @returns {HTMLElement} */
    controlsOf(index) {
        const { switches } = this;
        const { name } = switches.lights[index];
        const state = switches.stateOf(switches.lights[index]);
        const note = element("p", { hidden: "" });
        const swatch = input(`${name} colour`, { type: "color" }, ({ value }) => {
            const lacking = switches.setColor(switches.lights[index], colorOfHex(value));
            note.textContent = `It was baked with no ${lacking.join(" or ")}, so no switch can give it any.`;
            note.hidden = lacking.length === 0;
        });
        const power = checkbox(name, state.on, (on) => {
            state.on = on;
            switches.solo = undefined;
            this.onSwitch();
        });
        const toggleSolo = () => {
            switches.solo = switches.solo === name ? undefined : name;
            this.onSwitch();
        };
        const solo = button("solo", toggleSolo, { class: "solo", "aria-label": `${name} solo` });
        const toggleFlicker = () => (state.flicker = !state.flicker);
        const flicker = button("flicker", toggleFlicker, { class: "flicker", "aria-label": `${name} flicker` });
        const strength = slider(`${name} strength`, state.strength, STRENGTHS, (value) => (state.strength = value));
        this.refreshers.push(() => {
            const hex = hexOf(switches.colorOf(switches.lights[index]));
            if (swatch.value !== hex) swatch.value = hex;
            solo.setAttribute("aria-pressed", String(switches.solo === name));
            flicker.setAttribute("aria-pressed", String(state.flicker));
            power.style.opacity = switches.shines(switches.lights[index]) ? "" : "0.55";
        });
        return element("div", { class: "light" }, power, swatch, strength, solo, flicker, note);
    }

    /** @returns {void} */
    refresh() {
        const { lights } = this.switches;
        this.list.show([lights.map(({ name }) => name), this.resets], () => {
            this.refreshers = [];
            if (lights.length === 0) return [element("p", {}, "None. Bake with --dynamic to switch lights here.")];
            return lights.map((_, index) => this.controlsOf(index));
        });
        for (const refresh of this.refreshers) refresh();
        this.footer.hidden = lights.length === 0;
        const flags = this.switches.flags();
        if (this.flags.value !== flags) this.flags.value = flags;
        this.copy.toggleAttribute("disabled", flags === "");
    }
}
