// Opens the viewer from a file in headless Chromium. BAKE_BUILD is the build folder, with the baked sample in it.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { newPage, run, sample, work } from "../web/harness.js";
import { difference, pixels, preview, settled } from "./canvas.js";
import { glbOfSquares, litCorner, skyFile } from "./squares.js";

/** By default the canvas is 320 x 180. `faults` collects console errors and requests that leave the page. */
async function open(file, before, [width, height, options] = [640, 180]) {
    const { page, faults } = await newPage(width, height, options);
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

test("the sample looks as bake-preview draws it, also when a light is switched and the context is lost", async () => {
    const flags = ["--size", "320x180", "--exposure", "0.006"];
    const { page, faults } = await open(preview(sample, "view.html", ...flags));
    assert.ok(statSync(join(work, "view.html")).size < 10e6);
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
    await settled(page);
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

let corner;
/** A bake of litCorner() under a sky that outshines its lamps. */
function bakedCorner() {
    if (corner) return corner;
    corner = join(work, "corner");
    writeFileSync(`${corner}.glb`, glbOfSquares(litCorner()));
    writeFileSync(`${corner}.hdr`, skyFile(128, 128, 128));
    const lights = ["blue", "white", "environment"].flatMap((name) => ["--dynamic", name]);
    const sky = ["--env", `${corner}.hdr`, "--env-strength", "20"];
    run(
        "bake-receivers",
        `${corner}.glb`,
        "-o",
        corner,
        ...sky,
        ...lights,
        "--texels-per-metre",
        "8",
        "--uv",
        "generate",
    );
    return corner;
}

const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
const channelOf = (rgb, channel) => meanOf(rgb.filter((_, i) => i % 3 === channel));

test("a swatch shows and sets the lamp's own colour, and the flags that are copied draw the same", async () => {
    const flags = ["--size", "320x180", "--exposure", "0.03"];
    const { page, faults } = await open(preview(bakedCorner(), "corner.html", ...flags));
    const first = await pixels(page);
    assert.equal(await page.getByLabel("blue colour").inputValue(), "#80bcff");

    await page.getByLabel("blue solo").click();
    await page.getByLabel("blue colour").fill("#ffff00");
    await page.getByLabel("blue strength as a number").fill("2.25");
    assert.equal(await page.getByLabel("blue strength", { exact: true }).inputValue(), "1.5");
    const yellow = await pixels(page);
    assert.ok(Math.abs(channelOf(yellow, 0) / channelOf(yellow, 1) - 1) < 0.02);
    assert.ok(channelOf(yellow, 2) < 0.1 * channelOf(yellow, 0));

    await page.evaluate(() => {
        const writeText = async (text) => (window.copied = text);
        Object.defineProperty(navigator, "clipboard", { value: { writeText } });
    });
    await page.getByText("Copy as --light flags").click();
    const copied = await page.evaluate(() => window.copied);
    assert.equal(copied, "--light blue=10.4,4.5,0 --light white=0,0,0 --light environment=0,0,0");
    const drawn = await pixels(page, preview(corner, "yellow.png", ...flags, ...copied.split(" ")));
    assert.ok(difference(yellow, drawn) < 0.02);

    await page.getByText("Reset lights").click();
    assert.ok(difference(await pixels(page), first) < 0.001);
    assert.equal(await page.getByLabel("blue colour").inputValue(), "#80bcff");
    assert.deepEqual(faults, []);
});

for (const [frame, before] of [
    ["half floats", undefined],
    ["eight bits", () => (WebGL2RenderingContext.prototype.getExtension = () => null)],
]) {
    test(`with ${frame}, the exposure is that of bake-preview, also when the sky goes off`, async () => {
        const { page, faults } = await open(preview(bakedCorner(), "metered.html"), before);
        for (const flags of [[], ["--light", "environment=0,0,0"]]) {
            const report = join(work, "metered.json");
            preview(corner, "metered.png", "--size", "320x180", "--report", report, ...flags);
            const wanted = JSON.parse(readFileSync(report)).counts.exposure;
            await settled(page);
            const shown = Number((await page.getByText(/^--exposure /).textContent()).split(" ")[1]);
            assert.ok(Math.abs(shown / wanted - 1) < 0.1, `${shown}, not ${wanted}`);
            await page.getByLabel("environment", { exact: true }).uncheck();
        }
        assert.deepEqual(faults, []);
    });
}

test("each camera can be looked from, a click names a surface, and each diagram has a legend", async () => {
    const flags = ["--size", "320x180", "--exposure", "0.05"];
    const { page, faults } = await open(preview(bakedCorner(), "corner.html", ...flags));
    await settled(page);
    const card = page.getByLabel("Surface", { exact: true });
    await page.mouse.click(160, 40);
    const told = await card.innerText();
    assert.match(told, /^wall\b.*plaster.*ordinary.*--mark 'wall:bake_lightmap_scale=2'/s);
    assert.ok(Math.abs(Number(/Texels per metre\s+([\d.]+)/.exec(told)[1]) / 8 - 1) < 0.1, told);

    await page.getByLabel("Look from").selectOption({ label: "close" });
    const wanted = await pixels(page, preview(corner, "close.png", ...flags, "--camera", "close"));
    assert.ok(difference(await pixels(page), wanted) < 0.02);
    await page.locator("canvas").press("Enter");
    assert.match(await card.innerText(), /^board\b.*occluder.*none.*--mark 'board:bake=static'/s);
    await page.locator("canvas").press("Escape");
    assert.ok(await card.isHidden());

    const legend = page.getByLabel("Legend");
    assert.ok(await legend.isHidden());
    const show = page.getByLabel("Show", { exact: true });
    const texts = new Set();
    const views = await show.evaluate((select) => [...select.options].slice(1).map(({ value }) => value));
    for (const view of views) {
        await show.selectOption(view);
        await settled(page);
        assert.ok(await legend.isVisible(), view);
        texts.add(await legend.innerText());
    }
    assert.equal(texts.size, 10);
    assert.deepEqual(faults, []);
});

test("on a phone, the lamps' controls fit the screen, and edges are smooth", async () => {
    const phone = [360, 560, { deviceScaleFactor: 2, isMobile: true, hasTouch: true }];
    const { page } = await open(preview(bakedCorner(), "corner.html"), undefined, phone);
    await settled(page);
    for (const name of ["blue", "white", "environment"]) {
        const { x, y, width, height } = await page.getByLabel(`${name} flicker`).boundingBox();
        assert.ok(x + width <= 360 && y + height <= 560, name);
    }

    const folder = join(work, "slanted");
    mkdirSync(folder);
    const nodes = [{ mesh: 0, rotation: [0, 0, Math.sin(0.1), Math.cos(0.1)], scale: [0.2, 0.2, 1] }];
    writeFileSync(join(folder, "scene.glb"), glbOfSquares({ nodes, materials: [{ emissiveFactor: [1, 1, 1] }] }));
    const flags = ["--eye", "0,0,0", "--target", "0,0,-1", "--exposure", "0.5"];
    await page.goto(pathToFileURL(preview(folder, "slanted.html", ...flags)).href);
    await settled(page);
    const greys = await page.evaluate(() => {
        const canvas = document.querySelector("canvas");
        const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        context.drawImage(canvas, 0, 0);
        return new Set(context.getImageData(0, 0, canvas.width, canvas.height).data.filter((_, i) => i % 4 === 0)).size;
    });
    // A pixel on the square's edge has none to four of its samples inside.
    assert.equal(greys, 5);
});

test("the sky does not sparkle through a crack that is thinner than a sample", async () => {
    const folder = join(work, "crack");
    const turn = 0.3;
    const half = 2.0005;
    const halfAt = (side) => ({
        mesh: 0,
        rotation: [0, 0, Math.sin(turn / 2), Math.cos(turn / 2)],
        translation: [-side * half * Math.sin(turn), side * half * Math.cos(turn), 0],
        scale: [2, 2, 1],
    });
    const black = { pbrMetallicRoughness: { baseColorFactor: [0, 0, 0, 1] }, extensions: { KHR_materials_unlit: {} } };
    writeFileSync(`${folder}.hdr`, skyFile(128, 128, 128));
    run("prefilter-cubemap", `${folder}.hdr`, "-o", join(folder, "env.ktx2"), "--size", "4");
    writeFileSync(join(folder, "scene.glb"), glbOfSquares({ nodes: [halfAt(1), halfAt(-1)], materials: [black] }));
    const flags = ["--eye", "0,0,0", "--target", "0,0,-1", "--exposure", "1", "--size", "320x180"];
    const { page } = await open(preview(folder, "crack.html", ...flags));
    const sparks = (rgb) => rgb.filter((value) => value > 0).length / 3;
    assert.ok(sparks(await pixels(page, preview(folder, "crack.png", ...flags))) > 50);
    // At the picture's rim a sample may lack the neighbour that would cover it.
    assert.ok(sparks(await pixels(page)) <= 2);
});
