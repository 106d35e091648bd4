// Opens the viewer from a file in headless Chromium. BAKE_BUILD is the build folder, with the baked sample in it.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { newPage, run, sample, work } from "../web/harness.js";

const preview = (folder, file, ...flags) => {
    run("bake-preview", folder, "-o", join(work, file), ...flags);
    return join(work, file);
};

const settled = (page) => page.waitForSelector("canvas[aria-busy=false]", { timeout: 200000 });

/** The canvas is 320 x 180. `faults` collects console errors and requests that leave the page. */
async function open(file, before) {
    const { page, faults } = await newPage(640, 180);
    page.on(
        "request",
        (request) =>
            !/^(data|blob):/.test(request.url()) &&
            request.url() !== pathToFileURL(file).href &&
            faults.push(request.url()),
    );
    if (before) await page.addInitScript(before);
    await page.goto(pathToFileURL(file).href);
    return { page, faults };
}

/** The RGB bytes of a PNG file, or of the canvas once it has settled. */
async function pixels(page, png) {
    await settled(page);
    return page.evaluate(
        async (base64) => {
            const image = base64
                ? await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]))
                : document.querySelector("canvas");
            const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
            context.drawImage(image, 0, 0);
            return [...context.getImageData(0, 0, image.width, image.height).data].filter((_, i) => i % 4 < 3);
        },
        png && readFileSync(png).toString("base64"),
    );
}

const difference = (a, b) =>
    a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / b.reduce((sum, value) => sum + value);

test("the sample looks as bake-preview draws it, also when a light is switched and the context is lost", async () => {
    const flags = ["--size", "320x180", "--exposure", "0.006"];
    const { page, faults } = await open(preview(sample, "view.html", ...flags));
    const day = await pixels(page);
    const wanted = await pixels(page, preview(sample, "day.png", ...flags));
    assert.equal(day.length, wanted.length);
    assert.ok(difference(day, wanted) < 0.02, `day: ${difference(day, wanted)}`);

    await page.getByLabel("environment", { exact: true }).uncheck();
    const night = await pixels(page);
    assert.ok(difference(night, day) > 0.2);
    assert.ok(
        difference(night, await pixels(page, preview(sample, "night.png", ...flags, "--light", "environment=0,0,0"))) <
            0.02,
    );

    await page.evaluate(() =>
        (window.lose = document
            .querySelector("canvas")
            .getContext("webgl2")
            .getExtension("WEBGL_lose_context")).loseContext(),
    );
    await page.getByText("graphics context").waitFor();
    await page.evaluate(() => window.lose.restoreContext());
    await page.getByText("graphics context").waitFor({ state: "hidden" });
    assert.ok(difference(await pixels(page), night) < 0.001);
    assert.deepEqual(faults, []);
});

test("names stay text, and every control draws without an error", async () => {
    const folder = join(work, "odd");
    const name = "</script><img src=x onerror=alert(1)>";
    cpSync(new URL("../golden/baked", import.meta.url), folder, { recursive: true });
    for (const file of ["receivers.json", "probes.json"])
        writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replace("glow", name));
    const { page, faults } = await open(preview(folder, "odd.html"));
    assert.equal(await page.getByText(name).count(), 1);
    assert.equal(await page.locator("img").count(), 0);

    let last = await pixels(page);
    await page.evaluate(() => document.querySelectorAll("details").forEach((section) => (section.open = true)));
    const steps = [
        () => page.getByLabel("Spot light", { exact: true }).check(),
        () => page.getByLabel("Ball lit by the probes").check(),
        () => page.locator("canvas").press("ArrowLeft"),
        ...["probes", "cones", "shadow-splits", "atlas", "cubemap"].map(
            (view) => () => page.getByLabel("Show", { exact: true }).selectOption(view),
        ),
    ];
    for (const step of steps) {
        await step();
        const now = await pixels(page);
        assert.ok(difference(now, last) > 0, String(step));
        last = now;
    }
    assert.deepEqual(faults, []);
});

test("a bake of several pages, with only the sky that it left, looks as bake-preview draws it", async () => {
    const folder = join(work, "paged");
    const sources = new URL("../compatibility/0.1.0/sources/", import.meta.url).pathname;
    run(
        "bake-receivers",
        join(sources, "yard.obj"),
        "-o",
        folder,
        "--env",
        join(sources, "sky.hdr"),
        "--dynamic",
        "glow",
        "--texels-per-metre",
        "8",
        "--page-size",
        "16",
        "--quality",
        "draft",
    );
    const flags = ["--size", "320x180", "--exposure", "0.3"];
    const { page, faults } = await open(preview(folder, "paged.html", ...flags));
    assert.ok(difference(await pixels(page), await pixels(page, preview(folder, "paged.png", ...flags))) < 0.02);

    await page.getByLabel("Show", { exact: true }).selectOption("atlas");
    const first = await pixels(page);
    await page.getByLabel("Page", { exact: true }).selectOption("1");
    assert.ok(difference(await pixels(page), first) > 0.02);
    assert.deepEqual(faults, []);
});

test("local reflections and light volumes look as bake-preview draws them, also when a light is switched", async () => {
    const folder = join(work, "local");
    const source = join(work, "local.glb");
    writeFileSync(
        source,
        glbOfSquares({
            nodes: [
                {
                    name: "floor",
                    mesh: 0,
                    rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2],
                    translation: [0, 1, 0],
                    scale: [2, 2, 1],
                },
                { name: "wall", mesh: 1, translation: [0, 1, -1], scale: [2, 1, 1] },
                { name: "sign", mesh: 2, translation: [-1, 0.8, -0.9], scale: [0.5, 0.5, 1] },
                {
                    name: "board",
                    mesh: 1,
                    translation: [0.5, 0.3, 0],
                    scale: [1.2, 0.2, 1],
                    extras: { bake: "occluder" },
                },
                { name: "lamp", translation: [1.5, 0.6, -0.4], extensions: { KHR_lights_punctual: { light: 0 } } },
            ],
            materials: [
                { pbrMetallicRoughness: { roughnessFactor: 0.1 } },
                { pbrMetallicRoughness: { metallicFactor: 0 } },
                { emissiveFactor: [1, 0.2, 0] },
            ],
            extensions: { KHR_lights_punctual: { lights: [{ type: "point" }] } },
        }),
    );
    run(
        "bake-receivers",
        source,
        "-o",
        folder,
        "--dynamic",
        "lamp",
        "--dynamic",
        "sign",
        "--reflections",
        "auto",
        "--probes",
        "0.5",
        "--size",
        "32",
        "--quality",
        "draft",
    );
    const flags = ["--size", "320x180", "--exposure", "2", "--eye", "0,1,1.5", "--target", "0,0.3,-1"];
    const { page, faults } = await open(preview(folder, "local.html", ...flags));
    const errorFrom = async (...more) =>
        difference(await pixels(page), await pixels(page, preview(folder, "local.png", ...flags, ...more)));
    assert.ok((await errorFrom()) < 0.01, String(await errorFrom()));
    for (const technique of ["local-reflections", "light-volumes"])
        assert.ok((await errorFrom("--without", technique)) > 0.02, technique);
    await page.getByLabel("lamp", { exact: true }).uncheck();
    assert.ok((await errorFrom("--light", "lamp=0,0,0")) < 0.02);
    assert.deepEqual(faults, []);
});

/** A GLB whose meshes are one square, from -1 to 1 at z = -1 and facing +Z, in each of the materials. */
function glbOfSquares(parts) {
    const corners = Buffer.from(new Float32Array([-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1]).buffer);
    const gltf = JSON.stringify({
        asset: { version: "2.0" },
        scenes: [{ nodes: parts.nodes.map((_, i) => i) }],
        meshes: parts.materials.map((_, material) => ({
            primitives: [{ attributes: { POSITION: 0 }, mode: 5, material }],
        })),
        ...parts,
        accessors: [{ bufferView: 0, componentType: 5126, count: 4, type: "VEC3", min: [-1, -1, -1], max: [1, 1, -1] }],
        bufferViews: [{ buffer: 0, byteLength: corners.length }],
        buffers: [{ byteLength: corners.length }],
    });
    const text = Buffer.from(gltf.padEnd(4 * Math.ceil(gltf.length / 4)));
    const word = (value) => Buffer.from(new Uint32Array([value]).buffer);
    const chunks = Buffer.concat([
        word(text.length),
        Buffer.from("JSON"),
        text,
        word(corners.length),
        Buffer.from("BIN\0"),
        corners,
    ]);
    return Buffer.concat([Buffer.from("glTF"), word(2), word(12 + chunks.length), chunks]);
}

/** Glowing squares, each as wide as twice its distance down -Z. */
const squaresGlb = (squares) =>
    glbOfSquares({
        nodes: squares.map(({ distance }, mesh) => ({ mesh, scale: [distance, distance, distance] })),
        materials: squares.map(({ glow }) => ({ emissiveFactor: glow })),
    });

test("a far backdrop neither clips a near poster nor lets the wall behind it show through", async () => {
    for (const distance of [0.01, 3000]) {
        const folder = join(work, `poster-${distance}`);
        mkdirSync(folder);
        // The wall is drawn after the poster, so it wins a tie.
        const squares = [
            { distance, glow: [0, 1, 0] },
            { distance: 1.0001 * distance, glow: [1, 0, 0] },
            { distance: 1e4, glow: [0, 0, 1] },
        ];
        writeFileSync(join(folder, "scene.glb"), squaresGlb(squares));
        const { page, faults } = await open(
            preview(folder, "poster.html", "--eye", "0,0,0", "--target", "0,0,-1", "--exposure", "0.5"),
        );
        const seen = await pixels(page);
        assert.ok(
            seen.every((value, i) => (i % 3 === 1 ? value > 150 : value === 0)),
            `${distance} m away: ${seen.slice(0, 3)}`,
        );
        assert.deepEqual(faults, []);
    }
});

test("a browser without WebGL 2 is told so", async () => {
    const { page } = await open(
        preview(new URL("../golden/baked", import.meta.url).pathname, "plain.html"),
        () => (HTMLCanvasElement.prototype.getContext = () => null),
    );
    assert.match(await page.getByRole("alert").textContent(), /needs WebGL 2/);
});
