// Starts the viewer, and draws a frame whenever something changes.
import { Controls } from "viewer/controls.js";
import { unpack } from "viewer/embedded.js";
import { sphereAround } from "viewer/frustum.js";
import { legendOf } from "viewer/legends.js";
import { LiveLink } from "viewer/live.js";
import { Panel } from "viewer/panel.js";
import { pick, rayThrough } from "viewer/picking.js";
import { Renderer } from "viewer/renderer.js";
import { loadStage } from "viewer/stage.js";
import { cardOf } from "viewer/surface_card.js";
import { Switches } from "viewer/switches.js";
import { Part } from "viewer/widgets.js";
import { add } from "web/vector.js";

/** A frame is drawn at twice the canvas's size if that has no more pixels than this: in motion, and at rest. */
const MOST_PIXELS_IN_MOTION = 2.2e6;
const MOST_PIXELS_AT_REST = 4.2e6;
/** From this many pixels to a point, jagged edges show only at rest, and the device is likely a slow one. */
const DENSE_SCREEN = 1.5;
const MOST_DENSITY = 2;
/** In milliseconds with no change, after which the picture is at rest. */
const REST = 150;
/** A save changes the exposure only if it is off by more than this factor, or it would undo the edit of a lamp. */
const TOLERATED_AFTER_SAVE = 8;
/** After a hitch the camera does not leap. */
const LONGEST_STEP_SECONDS = 0.1;

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {PageContents} */
const contents = JSON.parse(byId("contents").textContent ?? "");
const canvas = /** @type {HTMLCanvasElement} */ (byId("view"));
const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true });

/** @type {State} */
const state = {
    switches: new Switches(),
    view: contents.bake?.view ?? "shaded",
    without: new Set(contents.bake?.without),
    exposure: contents.bake?.exposure || 1,
    adapts: !contents.bake?.exposure,
    stops: 0,
    mip: 0,
    page: contents.bake?.page ?? 0,
    camera: -1,
    walking: false,
    torch: { on: false, position: [0, 0, 0], strength: 1, spheres: true },
    ball: { on: false, position: [0, 0, 0] },
};

/** @type {Stage | undefined} */
let stage;
/** @type {Renderer | undefined} There is none while the context is lost. */
let renderer;
/** @type {Ray | undefined} The click that the card answers. */
let clicked;
/** The next frame is metered, and the exposure follows if it is off by more than this factor. */
let tolerated = Infinity;
let frameIsDue = false;
let lastTime = 0;
let restTimer = 0;
const legend = new Part(byId("legend"));
const card = new Part(byId("card"));

/** @param {string} id @param {string} text Empty to hide the element. @returns {void} */
function say(id, text) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
    byId(id).hidden = text === "";
}

/** @returns {void} */
function invalidate() {
    clearTimeout(restTimer);
    if (!frameIsDue) requestAnimationFrame(frame);
    frameIsDue = true;
    canvas.setAttribute("aria-busy", "true");
}

/** @param {number} [factor] @returns {void} */
function adapt(factor = 1) {
    if (state.adapts) tolerated = Math.min(tolerated, factor);
}

/** @param {number} seconds @param {number} supersampling @returns {void} */
function draw(seconds, supersampling) {
    if (!renderer) return;
    const camera = controls.camera(canvas.width / canvas.height);
    try {
        if (tolerated < Infinity && renderer.showsLight(state.view)) {
            const metered = renderer.meter(state, camera, state.switches.factors());
            if (Math.max(metered / state.exposure, state.exposure / metered) > tolerated) state.exposure = metered;
            tolerated = Infinity;
        }
        renderer.render(state, camera, state.switches.factors(seconds), supersampling);
    } catch (error) {
        if (!gl?.isContextLost()) say("notice", /** @type {Error} */ (error).message);
    }
}

/** @param {number} time In milliseconds. @returns {void} */
function frame(time) {
    frameIsDue = false;
    if (!renderer) return;
    const elapsed = lastTime > 0 ? time - lastTime : 0;
    const density = Math.min(devicePixelRatio, MOST_DENSITY);
    const width = Math.max(Math.round(canvas.clientWidth * density), 1);
    const height = Math.max(Math.round(canvas.clientHeight * density), 1);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const walks = controls.advance(Math.min(elapsed / 1000, LONGEST_STEP_SECONDS));
    if (walks || state.switches.flickers()) invalidate();

    const smooth = density < DENSE_SCREEN && width * height < MOST_PIXELS_IN_MOTION;
    draw(time / 1000, smooth ? 2 : 1);
    const exposure = state.exposure * 2 ** state.stops;
    panel.showFigures(elapsed, renderer.baked.texels, exposure);
    legend.show([state.view, exposure], () => legendOf(state.view, exposure));
    legend.node.hidden = !legend.node.hasChildNodes();
    lastTime = frameIsDue ? time : 0;
    if (frameIsDue) return;
    if (smooth || width * height > MOST_PIXELS_AT_REST) return canvas.setAttribute("aria-busy", "false");
    restTimer = setTimeout(() => {
        draw(time / 1000, 2);
        canvas.setAttribute("aria-busy", "false");
    }, REST);
}

/** @param {Ray} [ray] Without it, the card closes. @returns {void} */
function inspect(ray) {
    clicked = ray;
    const picked = stage && ray && pick(stage, ray);
    card.show([picked?.draw.facts, picked?.texelsPerMetre], () => (picked ? cardOf(picked, () => inspect()) : []));
    card.node.hidden = !picked;
}

/** @returns {void} */
function resetCamera() {
    if (stage) controls.goTo(stage.bake.cameras[state.camera] ?? stage.bake.camera);
    adapt();
}

/** Puts the camera and the things that can be moved into a level that was not shown before.
 * @param {Bake} bake @returns {void} */
function enter(bake) {
    const { centre, radius } = sphereAround(bake.detail);
    state.torch.position = add(centre, [0.25, 0.18, 0.1], radius);
    state.ball.position = add(centre, [0.15, -0.08, 0], radius);
    state.camera = -1;
    clicked = undefined;
    resetCamera();
    document.title = `${bake.title} - bake`;
}

/** @returns {void} */
function startRenderer() {
    if (!gl || !stage || gl.isContextLost()) return;
    if (renderer) renderer.show(stage);
    else renderer = new Renderer(gl, contents.shaders, stage);
    say("notice", "");
    invalidate();
}

/** @param {Bake} bake @param {ReadFile} read @returns {Promise<void>} */
async function show(bake, read) {
    const earlier = stage;
    stage = await loadStage(/** @type {WebGL2RenderingContext} */ (gl), bake, read, earlier);
    if (earlier && earlier.lighting !== stage.lighting) earlier.lighting.dispose();
    state.switches.lights = bake.switches;
    state.page = Math.min(state.page, Math.max(stage.lighting.stored.pageCount - 1, 0));
    controls.fitTo(bake);
    if (earlier?.bake.title !== bake.title) enter(bake);
    adapt(TOLERATED_AFTER_SAVE);
    panel.refresh(stage);
    inspect(clicked);
    startRenderer();
}

/** @returns {Promise<void>} */
async function start() {
    if (!gl) throw new Error("This page needs WebGL 2, which this browser does not have or has turned off.");
    const { bake, files } = contents;
    if (bake && files) return show(bake, (name) => unpack(files[name]));
    const link = new LiveLink(canvas, {
        show,
        report(progress, fault, levels) {
            say("progress", progress);
            say("fault", fault);
            if (levels) panel.showLevels(levels, link.level, (name) => (link.level = name));
        },
    });
    return link.follow();
}

const controls = new Controls(canvas, state, {
    onChange: invalidate,
    onClick: (place) => inspect(place && rayThrough(controls.camera(canvas.width / canvas.height), place)),
});
const panel = new Panel(byId("panel"), state, { adapt: () => adapt(), resetCamera });
byId("panel").addEventListener("input", () => {
    if (stage) panel.refresh(stage);
    invalidate();
});
byId("toggle").addEventListener("click", () => {
    byId("panel").hidden = !byId("panel").hidden;
    byId("toggle").setAttribute("aria-expanded", String(!byId("panel").hidden));
    invalidate();
});
new ResizeObserver(invalidate).observe(canvas);
canvas.addEventListener("webglcontextlost", (event) => {
    event.preventDefault(); // or the browser would never give it back
    renderer = undefined;
    invalidate();
    say("notice", "The browser took the graphics context away. The picture returns when it is back.");
});
canvas.addEventListener("webglcontextrestored", startRenderer);
start().catch((error) => say("notice", error.message));
