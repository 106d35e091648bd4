// The controls. Text from a bake only ever becomes a text node or an attribute's value.
/** @import { LoadedLighting } from "web/lighting.js" */

/** @param {string} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 * @returns {HTMLElement} */
function element(tag, attributes, ...children) {
    const node = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
}

/** @param {string} name @param {Record<string, string>} attributes
 * @param {(input: HTMLInputElement) => void} onInput @returns {HTMLElement} */
function input(name, attributes, onInput) {
    const node = /** @type {HTMLInputElement} */ (element("input", { "aria-label": name, ...attributes }));
    node.addEventListener("input", () => onInput(node));
    return node;
}

/** @param {string} text @param {boolean} on @param {(on: boolean) => void} set @param {string} [name]
 * @returns {HTMLElement} */
function checkbox(text, on, set, name = text) {
    return element(
        "label",
        {},
        input(name, { type: "checkbox", ...(on && { checked: "" }) }, (node) => set(node.checked)),
        element("span", {}, text),
    );
}

/** @param {string} name @param {number} value @param {number} low @param {number} high
 * @param {(value: number) => void} set @returns {HTMLElement} */
function slider(name, value, low, high, set) {
    return input(name, { type: "range", min: `${low}`, max: `${high}`, step: "any", value: `${value}` }, (node) =>
        set(node.valueAsNumber),
    );
}

/** @param {string} text @param {HTMLElement} control @returns {HTMLElement} */
const labelled = (text, control) => element("label", {}, element("span", {}, text), control);

/** @param {string} text @param {string[]} names @param {string} chosen @param {(name: string) => void} set
 * @returns {HTMLElement} */
function choice(text, names, chosen, set) {
    const node = /** @type {HTMLSelectElement} */ (
        element(
            "select",
            { "aria-label": text },
            ...names.map((name) => new Option(name.replaceAll("-", " "), name, false, name === chosen)),
        )
    );
    node.addEventListener("input", () => set(node.value));
    return labelled(text, node);
}

/** @param {string} title @param {boolean} open @param {HTMLElement[]} children @returns {HTMLElement} */
const section = (title, open, children) =>
    element("details", open ? { open: "" } : {}, element("summary", {}, title), ...children);

/** @param {string} name @param {Node | string} value @returns {HTMLElement} */
const fact = (name, value) =>
    element("div", { class: "row" }, element("span", {}, name), element("span", { class: "value" }, value));

/** @param {string} name @param {SwitchState} light @returns {HTMLElement} */
function lightControls(name, light) {
    const hex = `#${light.color
        .map((value) =>
            Math.round(255 * value ** (1 / 2.2))
                .toString(16)
                .padStart(2, "0"),
        )
        .join("")}`;
    const color = input(`${name} colour`, { type: "color", value: hex }, ({ value }) => {
        light.color = [1, 3, 5].map((at) => (parseInt(value.slice(at, at + 2), 16) / 255) ** 2.2);
    });
    return element(
        "div",
        { class: "light" },
        element(
            "div",
            { class: "row" },
            checkbox(name, light.on, (on) => (light.on = on)),
            color,
        ),
        element(
            "div",
            { class: "row" },
            slider(
                `${name} strength`,
                Math.sqrt(light.strength),
                0,
                Math.max(2, Math.sqrt(light.strength)),
                (root) => (light.strength = root * root),
            ),
            checkbox("flicker", false, (on) => (light.flicker = on), `${name} flicker`),
        ),
    );
}

/** @param {string} name @param {Vec} position @param {Vec[]} bounds @returns {HTMLElement[]} */
function placeControls(name, position, [low, high]) {
    return ["X", "Y", "Z"].map((text, axis) =>
        labelled(
            text,
            slider(
                `${name} ${text}`,
                position[axis],
                Math.min(low[axis], position[axis]),
                Math.max(high[axis], position[axis]),
                (value) => (position[axis] = value),
            ),
        ),
    );
}

/** @param {HTMLElement} panel @param {Bake} bake @param {LoadedLighting} lighting @param {State} state
 * @param {() => void} resetCamera @returns {Figures} */
export function buildPanel(panel, bake, lighting, state, resetCamera) {
    const figures = { frame: new Text(), texels: new Text("0") };
    const {
        pages,
        stored: { probes, environment },
    } = lighting;
    const { torch, ball } = state;
    const reset = element("button", {}, "Reset camera");
    reset.addEventListener("click", resetCamera);
    const views = [
        ...bake.views.filter((view) => view !== "probes" || probes),
        ...(pages.length > 0 ? ["atlas"] : []),
        ...(environment ? ["cubemap"] : []),
    ];
    const mip = labelled(
        "Mip",
        slider("Mip", 0, 0, (environment?.texture.levels.length ?? 1) - 1, (value) => (state.mip = value)),
    );
    mip.hidden = true;
    const page = choice(
        "Page",
        pages.map((_, index) => `${index}`),
        `${state.page}`,
        (name) => (state.page = Number(name)),
    );
    const showPageChoice = () => (page.hidden = state.view !== "atlas" || pages.length < 2);
    showPageChoice();
    panel.append(
        element("h1", {}, bake.title),
        section("View", true, [
            choice("Show", views, state.view, (name) => {
                state.view = name;
                mip.hidden = name !== "cubemap";
                showPageChoice();
            }),
            mip,
            page,
            labelled(
                "Exposure",
                slider("Exposure", 0, -6, 6, (stops) => (state.stops = stops)),
            ),
            choice("Camera", ["orbit", "walk"], "orbit", (name) => (state.walking = name === "walk")),
        ]),
        section(
            "Dynamic lights",
            true,
            bake.switches.length > 0
                ? bake.switches.map(({ name }, i) => lightControls(name, state.switches[i]))
                : [element("p", {}, "None. Bake with --dynamic to switch lights here.")],
        ),
        section("Real-time light", false, [
            checkbox("Spot light", false, (on) => (torch.on = on)),
            checkbox("Show shadow spheres", true, (on) => (torch.spheres = on)),
            labelled(
                "Strength",
                slider("Spot light strength", 1, 0, 4, (value) => (torch.strength = value)),
            ),
            ...placeControls("Spot light", torch.position, bake.detail),
        ]),
        section("Moving object", false, [
            checkbox(probes ? "Ball lit by the probes" : "Ball lit by the sky", false, (on) => (ball.on = on)),
            ...placeControls("Ball", ball.position, bake.detail),
        ]),
        section("Techniques", false, [
            ...bake.techniques.map((name) =>
                checkbox(name.replaceAll("-", " "), !state.without.has(name), (on) =>
                    on ? state.without.delete(name) : state.without.add(name),
                ),
            ),
        ]),
        section("Cost", false, [
            fact("Frame time", figures.frame),
            fact("Texels last redrawn", figures.texels),
            fact("Lightmap target", lighting.halfFloats ? "half floats" : "8 bits (no float target)"),
            ...bake.sizes.map(({ name, bytes }) => fact(name, `${Math.ceil(bytes / 1000).toLocaleString("en")} kB`)),
        ]),
        section(
            `Warnings (${bake.warnings.length})`,
            false,
            bake.warnings.map((warning) => element("p", {}, warning)),
        ),
        section("Moving around", false, [
            element(
                "p",
                {},
                "Drag to turn. Scroll or pinch to move in; drag with Shift or two fingers to slide. " +
                    "With the picture in focus, the arrows turn and W, A, S, D, Q and E move.",
            ),
            reset,
        ]),
    );
    return figures;
}
