// A checkbox for each dynamic light, and a slider for the exposure.

/** @param {string} text @param {Record<string, string | boolean>} properties
 * @param {(input: HTMLInputElement) => void} act
 * @returns {HTMLElement} */
function control(text, properties, act) {
    const input = Object.assign(document.createElement("input"), properties);
    input.addEventListener("input", () => act(input));
    const label = document.createElement("label");
    label.append(input, " ", text);
    return label;
}

/** @template Thing @param {import("../types/level.js").Level<Thing>} bake @returns {void} */
export function showSwitches(bake) {
    const exposure = bake.exposure;
    const switches = bake.lights.map((name) =>
        control(name, { type: "checkbox", checked: true }, (box) => bake.setLight(name, box.checked ? 1 : 0)),
    );
    const stops = { type: "range", min: "-6", max: "6", step: "any", value: "0" };
    const slider = control("exposure", stops, (input) => (bake.exposure = exposure * 2 ** input.valueAsNumber));
    document.getElementById("switches")?.replaceChildren(...switches, slider);
}
