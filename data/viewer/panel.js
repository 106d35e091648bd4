// The panel beside the picture. Its controls edit the state, and then fire an input event.
import { LightPanel } from "viewer/light_panel.js";
import { rounded } from "viewer/switches.js";
import { Part, button, checkbox, choice, element, fact, row, slider } from "viewer/widgets.js";

const HELP =
    "Drag to turn. Scroll or pinch to move in; drag with Shift or two fingers to slide. With the picture in focus, " +
    "the arrows turn and W, A, S, D, Q and E move. Click a surface to see what the bake took it for.";

/** @param {string} name @returns {[string, string]} */
const asOption = (name) => [name, name.replaceAll("-", " ")];

/** @param {Node | string} title @param {boolean} open @param {HTMLElement[]} children @returns {HTMLElement} */
const section = (title, open, ...children) =>
    element("details", open ? { open: "" } : {}, element("summary", {}, title), ...children);

/** @param {string} name @param {Vec} position @param {Vec[]} bounds @returns {HTMLElement[]} */
function placeControls(name, position, [low, high]) {
    return ["X", "Y", "Z"].map((text, axis) => {
        const range = { low: low[axis], high: high[axis] };
        const set = (/** @type {number} */ value) => (position[axis] = value);
        return row(text, slider(`${name} ${text}`, position[axis], range, set));
    });
}

/** @param {Stage} stage @returns {string[]} */
function viewsOf({ bake, lighting }) {
    const { probes, environment } = lighting.stored;
    return [
        ...bake.views.filter((view) => view !== "probes" || probes),
        ...(lighting.stored.pageCount > 0 ? ["atlas"] : []),
        ...(environment ? ["cubemap"] : []),
    ];
}

export class Panel {
    /** @param {HTMLElement} root @param {State} state @param {PanelActions} actions */
    constructor(root, state, actions) {
        this.state = state;
        this.actions = actions;
        this.title = element("h1", {});
        this.levels = new Part();
        this.lights = new LightPanel(state.switches, actions.adapt);
        this.view = new Part();
        this.viewDetail = new Part();
        this.exposure = new Part();
        this.cameras = new Part();
        this.torch = new Part();
        this.ball = new Part();
        this.techniques = new Part();
        this.sizes = new Part();
        this.warnings = new Part();
        this.warningsTitle = new Text();
        this.figures = { frame: new Text(), texels: new Text("0"), exposure: new Text() };
        const { frame, texels, exposure } = this.figures;
        const shown = [this.view.node, this.viewDetail.node, this.exposure.node, fact("Exposure as a flag", exposure)];
        /** Hidden until there is a bake. */
        this.sections = element(
            "div",
            { hidden: "" },
            section("Dynamic lights", true, this.lights.node),
            section("View", true, ...shown, this.cameras.node),
            section("Real-time light", false, this.torch.node),
            section("Moving object", false, this.ball.node),
            section("Techniques", false, this.techniques.node),
            section("Cost", false, fact("Frame time", frame), fact("Texels last redrawn", texels), this.sizes.node),
            section(this.warningsTitle, false, this.warnings.node),
            section("Moving around", false, element("p", {}, HELP)),
        );
        root.append(this.title, this.levels.node, this.sections);
    }

    /** @param {string[]} names @param {string} chosen @param {(name: string) => void} choose @returns {void} */
    showLevels(names, chosen, choose) {
        /** @type {[string, string][]} */
        const options = names.map((name) => [name, name]);
        this.levels.show(names, () => (names.length > 1 ? [choice("Level", options, chosen, choose)] : []));
    }

    /** @param {Stage} stage @returns {void} */
    showView(stage) {
        const { state } = this;
        const views = viewsOf(stage);
        this.view.show(views, () => [choice("Show", views.map(asOption), state.view, (name) => (state.view = name))]);
        const { pageCount, environment } = stage.lighting.stored;
        const lastMip = (environment?.texture.levels.length ?? 1) - 1;
        this.viewDetail.show([state.view, pageCount, lastMip], () => {
            const mips = { low: 0, high: lastMip, limits: [0, lastMip] };
            const setMip = (/** @type {number} */ mip) => (state.mip = mip);
            if (state.view === "cubemap") return [row("Mip", slider("Mip", state.mip, mips, setMip))];
            if (state.view !== "atlas" || pageCount < 2) return [];
            const pages = Array.from({ length: pageCount }, (_, index) => asOption(`${index}`));
            return [choice("Page", pages, `${state.page}`, (name) => (state.page = Number(name)))];
        });
    }

    /** @returns {HTMLElement[]} */
    exposureControls() {
        const { state } = this;
        const range = { low: -6, high: 6, limits: [-30, 30] };
        const stops = slider("Exposure", state.stops, range, (value) => (state.stops = value));
        const adapt = checkbox("Adapt when lights are switched", state.adapts, (on) => {
            state.adapts = on;
            this.actions.adapt();
        });
        return [row("Exposure", stops), adapt];
    }

    /** @param {Bake} bake @returns {HTMLElement[]} */
    cameraControls({ cameras }) {
        const { state, actions } = this;
        /** @type {[string, string][]} */
        const options = [["-1", "the first view"]];
        cameras.forEach(({ name }, index) => options.push([`${index}`, name]));
        const lookFrom = choice("Look from", options, `${state.camera}`, (index) => {
            state.camera = Number(index);
            actions.resetCamera();
        });
        const setWay = (/** @type {string} */ way) => (state.walking = way === "walk");
        return [
            ...(cameras.length > 0 ? [lookFrom] : []),
            choice("Camera", ["orbit", "walk"].map(asOption), state.walking ? "walk" : "orbit", setWay),
            element("div", { class: "row" }, button("Reset camera", actions.resetCamera)),
        ];
    }

    /** @param {Stage} stage @returns {void} */
    showProps({ bake, lighting }) {
        const { torch, ball } = this.state;
        const strengths = { low: 0, high: 4, limits: [0, 1000] };
        const setStrength = (/** @type {number} */ value) => (torch.strength = value);
        this.torch.show([bake.title, bake.detail], () => [
            checkbox("Spot light", torch.on, (on) => (torch.on = on)),
            checkbox("Show shadow spheres", torch.spheres, (on) => (torch.spheres = on)),
            row("Strength", slider("Spot light strength", torch.strength, strengths, setStrength)),
            ...placeControls("Spot light", torch.position, bake.detail),
        ]);
        const text = lighting.stored.probes ? "Ball lit by the probes" : "Ball lit by the sky";
        this.ball.show([bake.title, bake.detail, text], () => [
            checkbox(text, ball.on, (on) => (ball.on = on)),
            ...placeControls("Ball", ball.position, bake.detail),
        ]);
    }

    /** @param {string} name @returns {HTMLElement} */
    techniqueControl(name) {
        const { without } = this.state;
        return checkbox(asOption(name)[1], !without.has(name), (on) => (on ? without.delete(name) : without.add(name)));
    }

    /** Call it when the stage or the state has changed. @param {Stage} stage @returns {void} */
    refresh(stage) {
        const { bake, lighting } = stage;
        this.title.textContent = bake.title;
        this.sections.hidden = false;
        this.lights.refresh();
        this.showView(stage);
        this.exposure.show(true, () => this.exposureControls());
        this.cameras.show([bake.title, bake.cameras.map(({ name }) => name)], () => this.cameraControls(bake));
        this.showProps(stage);
        this.techniques.show(bake.techniques, () => bake.techniques.map((name) => this.techniqueControl(name)));
        this.sizes.show([bake.sizes, lighting.halfFloats], () => [
            fact("Lightmap target", lighting.halfFloats ? "half floats" : "8 bits (no float target)"),
            ...bake.sizes.map(({ name, bytes }) => fact(name, `${Math.ceil(bytes / 1000).toLocaleString("en")} kB`)),
        ]);
        this.warningsTitle.data = `Warnings (${bake.warnings.length})`;
        this.warnings.show(bake.warnings, () => bake.warnings.map((warning) => element("p", {}, warning)));
    }

    /** @param {number} milliseconds Since the last frame; 0 if that is not known.
     * @param {number} texels @param {number} exposure @returns {void} */
    showFigures(milliseconds, texels, exposure) {
        if (milliseconds > 0) this.figures.frame.data = `${milliseconds.toFixed(1)} ms`;
        this.figures.texels.data = texels.toLocaleString("en");
        this.figures.exposure.data = `--exposure ${rounded(exposure)}`;
    }
}
