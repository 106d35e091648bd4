// Starts the viewer, and draws a frame whenever something changes.
import { Controls } from "viewer/controls.js";
import { bytesOf, decodeImage } from "viewer/gl.js";
import { buildPanel } from "viewer/panel.js";
import { Renderer } from "viewer/renderer.js";
import { sphereAround } from "viewer/frustum.js";
import { loadLighting } from "web/load.js";
import { add, scale } from "web/vector.js";

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Bake} */
const bake = JSON.parse(byId("bake").textContent ?? "");
const canvas = /** @type {HTMLCanvasElement} */ (byId("view"));
const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true });
const scene = sphereAround(bake.detail);

/** @type {State} */
const state = {
    switches: bake.switches.map(({ color }) => {
        const strength = Math.max(...color);
        return {
            on: strength > 0,
            color: strength > 0 ? scale(color, 1 / strength) : [1, 1, 1],
            strength: strength || 1,
            flicker: false,
        };
    }),
    view: bake.view,
    without: new Set(bake.without),
    stops: 0,
    mip: 0,
    page: bake.page,
    walking: false,
    torch: { on: false, position: add(scene.centre, [0.25, 0.18, 0.1], scene.radius), strength: 1, spheres: true },
    ball: { on: false, position: add(scene.centre, [0.15, -0.08, 0], scene.radius) },
};

/** @type {Renderer | undefined} */
let renderer;
let frameIsDue = false;
let lastTime = 0;
/** @type {Figures | undefined} */
let figures;

/** @param {string} message Empty to take the notice away. @returns {void} */
function say(message) {
    byId("notice").textContent = message;
    byId("notice").hidden = message === "";
}

/** @returns {void} */
function invalidate() {
    if (!frameIsDue) requestAnimationFrame(frame);
    frameIsDue = true;
    canvas.setAttribute("aria-busy", "true");
}

/** @param {number} seconds @returns {Vec[]} */
function lightColors(seconds) {
    return state.switches.map(({ on, color, strength, flicker }, i) => {
        const waver = 0.75 + 0.15 * Math.sin(11 * seconds + 2 * i) + 0.1 * Math.sin(23.7 * seconds + 5 * i);
        return scale(color, on ? strength * (flicker ? waver : 1) : 0);
    });
}

/** @param {number} time In milliseconds. @returns {void} */
function frame(time) {
    frameIsDue = false;
    const elapsed = lastTime > 0 ? time - lastTime : 0;
    const density = Math.min(devicePixelRatio, 2);
    const width = Math.max(Math.round(canvas.clientWidth * density), 1);
    const height = Math.max(Math.round(canvas.clientHeight * density), 1);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (controls.advance(Math.min(elapsed / 1000, 0.1)) || state.switches.some((light) => light.on && light.flicker))
        invalidate();
    try {
        renderer?.render(
            state,
            controls.camera(width / height),
            lightColors(time / 1000),
            density < 1.5 && width * height < 2.2e6 ? 2 : 1,
        );
    } catch (error) {
        if (!gl?.isContextLost()) say(/** @type {Error} */ (error).message);
    }
    if (figures && renderer) {
        if (elapsed > 0) figures.frame.data = `${elapsed.toFixed(1)} ms`;
        figures.texels.data = renderer.baked.texels.toLocaleString("en");
    }
    lastTime = frameIsDue ? time : 0;
    if (!frameIsDue && renderer) canvas.setAttribute("aria-busy", "false");
}

/** @returns {Promise<import("web/lighting.js").LoadedLighting>} */
async function load() {
    if (!gl) throw new Error("This page needs WebGL 2, which this browser does not have or has turned off.");
    const lighting = await loadLighting(gl, (name) => bytesOf(bake.lighting[name]));
    figures = buildPanel(byId("panel"), bake, lighting, state, () => {
        controls.reset();
        invalidate();
    });
    return lighting;
}

/** @returns {Promise<void>} */
async function start() {
    try {
        const lighting = await loaded;
        const files = [...bake.images.map((image) => image.file), ...bake.overflow];
        renderer = new Renderer(lighting, bake, await Promise.all(files.map(decodeImage)));
        say("");
        invalidate();
    } catch (error) {
        say(/** @type {Error} */ (error).message);
    }
}

const controls = new Controls(canvas, bake, state, invalidate);
const loaded = load();
document.title = `${bake.title} - bake`;
byId("panel").addEventListener("input", invalidate);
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
    say("The browser took the graphics context away. The picture returns when it is back.");
});
canvas.addEventListener("webglcontextrestored", start);
start();
