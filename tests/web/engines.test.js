// Real three.js and Babylon.js draw an export, with the packed package and the lines of code that the docs give.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, before, describe, test } from "node:test";
import { installPackage, newPage, root, run, sample, serve, work } from "./harness.js";
import { countDots, fromBottomUp, linearOfSrgb, medianOf, previewOf, seenError } from "./pictures.js";

const WIDTH = 512;
const HEIGHT = 288;
/** That of the sample's first camera. */
const VIEW = { eye: [1.5, 1.35, 2.3], target: [-0.5, 1.05, -1.7], fov: 48.7 };
/** The canvas has eight bits and no tone curve. With the median here, its steps are fine and little is clipped. */
const SHOWN_MEDIAN = 0.04;
/** The wall with the window, whose thin charts are seen at a grazing angle. The curtain beside it is left out: this
 * software renderer places vertices to a sixteenth of a pixel, so the sunlit back of a fold shows along its outline. */
const SEAM_COLUMNS = 104;
/** The same rounding lets a few samples of daylight through the ceiling's joint. */
const MOST_DOTS = 8;
const NIGHT = { environment: [0, 0, 0], lamp_table: [2, 0.5, 0.2] };

const site = join(work, "site");
mkdirSync(site);
installPackage(site);
for (const name of ["three", "@babylonjs"]) {
    symlinkSync(join(root, "tests/node_modules", name), join(site, "node_modules", name));
}
const address = await serve(site);

const IMPORTS = {
    three: "./node_modules/three/build/three.module.js",
    "three/addons/": "./node_modules/three/examples/jsm/",
    "@babylonjs/": "./node_modules/@babylonjs/",
    "bake-lighting/three": "./node_modules/bake-lighting/three.js",
    "bake-lighting/babylon": "./node_modules/bake-lighting/babylon.js",
};

/** The first block of JavaScript on an engine's page. */
function documentedCode(engine) {
    return readFileSync(join(root, `docs/engines/${engine}.md`), "utf8").match(/```js\n(.*?)```/s)[1];
}

/** Runs the documented code in a page that has the engine's stage. It leaves `stage` and `bake` as globals. */
async function openGame(engine, prepare = () => {}) {
    cpSync(join(root, `tests/web/stage_${engine}.js`), join(site, "stage.js"));
    writeFileSync(join(site, "game.js"), `${documentedCode(engine)}globalThis.bake = bake;\n`);
    writeFileSync(
        join(site, "game.html"),
        `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>
        <canvas width="${WIDTH}" height="${HEIGHT}"></canvas>`,
    );
    const { page, faults } = await newPage(WIDTH, HEIGHT);
    await prepare(page);
    await page.goto(`${address}game.html`);
    await page.evaluate(async () => {
        const { makeStage } = await import("./stage.js");
        globalThis.stage = makeStage(document.querySelector("canvas"));
        Object.assign(globalThis, globalThis.stage.globals);
        await import("./game.js");
    });
    return { page, faults };
}

/** What the canvas shows, in nits, at an exposure that suits `median`. */
async function draw(page, view, median) {
    const exposure = SHOWN_MEDIAN / median;
    const bytes = await page.evaluate(
        async ([view, exposure]) => {
            const { stage, bake } = globalThis;
            const { gl } = stage;
            bake.exposure = exposure;
            await stage.draw(view);
            const pixels = new Uint8Array(4 * gl.canvas.width * gl.canvas.height);
            gl.readPixels(0, 0, gl.canvas.width, gl.canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
            return pixels.toBase64();
        },
        [view, exposure],
    );
    const nits = Float32Array.from(Buffer.from(bytes, "base64"), (byte) => linearOfSrgb(byte) / exposure);
    return { ...fromBottomUp(WIDTH, HEIGHT, nits), white: 1 / exposure };
}

function setLights(page, lights) {
    return page.evaluate((lights) => {
        globalThis.bake.setLight("*", 1);
        for (const [name, colour] of Object.entries(lights)) globalThis.bake.setLight(name, colour);
    }, lights);
}

/** The canvas beside the switches, once an engine has compiled its shaders: the same in two shots a second apart. */
async function settledScreenshot(page) {
    const clip = { x: 130, y: 0, width: 190, height: 180 };
    let last = Buffer.alloc(0);
    for (;;) {
        await page.waitForTimeout(1000);
        const shot = await page.screenshot({ clip });
        if (shot.equals(last)) return shot;
        last = shot;
    }
}

function wantedUnder(lights) {
    const view = [`--eye=${VIEW.eye}`, `--target=${VIEW.target}`, `--fov=${VIEW.fov}`, `--size=${WIDTH}x${HEIGHT}`];
    return previewOf(sample, ...view, ...Object.entries(lights).map(([name, colour]) => `--light=${name}=${colour}`));
}

const wanted = { day: wantedUnder({}), night: wantedUnder(NIGHT) };

/** The sample's spot light, which points down. */
const SPOT = { name: "lamp_table", place: [-0.1, 2.16, -0.1], green: 58 };

for (const engine of ["three", "babylon"]) {
    describe(engine, () => {
        const folder = join(site, "level");
        let page;
        let faults;
        before(async () => {
            run("bake-export", sample, "-o", folder, "--target", engine);
            ({ page, faults } = await openGame(engine));
        });
        afterEach(() => assert.deepEqual(faults.splice(0), []));

        test("the user's code is at most five lines, and MSAA is on", async () => {
            const lines = documentedCode(engine).trim().split("\n");
            assert.ok(lines.length <= 5, `${lines.length} lines`);
            assert.ok((await page.evaluate(() => globalThis.stage.gl.getParameter(globalThis.stage.gl.SAMPLES))) >= 4);
        });

        for (const [time, lights] of Object.entries({ day: {}, night: NIGHT })) {
            test(`by ${time} it is within 6% of bake-preview, with no dotted seams`, async (context) => {
                await setLights(page, lights);
                const picture = await draw(page, VIEW, medianOf(wanted[time]));
                const error = seenError(picture, wanted[time]);
                const dots = countDots(picture, wanted[time], SEAM_COLUMNS);
                context.diagnostic(`error ${error}, dots ${dots}`);
                assert.ok(error < 0.06, `error ${error}`);
                assert.ok(dots <= MOST_DOTS, `${dots} dots`);
            });
        }

        test("a lost context comes back with the lights as they were set", async () => {
            await setLights(page, NIGHT);
            const earlier = await draw(page, VIEW, medianOf(wanted.night));
            await page.evaluate(async () => {
                const { gl } = globalThis.stage;
                const event = (name) => new Promise((resolve) => gl.canvas.addEventListener(name, resolve));
                const pause = () => new Promise((resolve) => setTimeout(resolve, 100));
                const extension = gl.getExtension("WEBGL_lose_context");
                extension.loseContext();
                await event("webglcontextlost");
                await pause();
                extension.restoreContext();
                await event("webglcontextrestored");
                await pause();
            });
            // Babylon's own textures come back one frame late.
            await draw(page, VIEW, medianOf(wanted.night));
            const error = seenError(await draw(page, VIEW, medianOf(wanted.night)), earlier);
            assert.ok(error < 0.001, `error ${error}`);
        });

        test("a thing that is added gets a lamp's light by the inverse square law, wherever it moves", async () => {
            await setLights(page, { "*": 0, [SPOT.name]: 1 });
            await page.evaluate(() => {
                const [ball, place] = globalThis.stage.makeBall(0.03);
                globalThis.bake.add(ball);
                globalThis.placeBall = place;
            });
            for (const distance of [0.5, 1]) {
                const [x, y, z] = SPOT.place;
                const centre = [x, y - distance, z];
                await page.evaluate((centre) => globalThis.placeBall(centre), centre);
                const direct = SPOT.green / (Math.PI * distance ** 2);
                const above = { eye: [x, centre[1] + 0.2, z + 0.001], target: centre, fov: 20 };
                const { rgb } = await draw(page, above, direct / 10);
                const green = rgb[3 * ((HEIGHT / 2) * WIDTH + WIDTH / 2) + 1];
                assert.ok(Math.abs(green / direct - 1) < 0.06, `${green} nits at ${distance} m, not ${direct}`);
            }
            await page.close();
        });

        test("without centroid sampling the same view has dotted seams", { skip: engine !== "three" }, async () => {
            const source = readFileSync(join(root, "web/engine_shader.js"), "utf8").replaceAll('"centroid ', '"');
            const spoil = (route) => route.fulfill({ body: source, contentType: "text/javascript" });
            const spoilt = await openGame(engine, (page) => page.route("**/engine_shader.js", spoil));
            const dots = countDots(await draw(spoilt.page, VIEW, medianOf(wanted.day)), wanted.day, SEAM_COLUMNS);
            assert.ok(dots > 2 * MOST_DOTS, `${dots} dots`);
            await spoilt.page.close();
        });

        test("example.html shows a level, and its switches work", async () => {
            const small = join(site, `small-${engine}`);
            run("bake-export", join(root, "tests/golden/baked"), "-o", small, "--target", engine);
            symlinkSync(join(root, "tests/node_modules"), join(small, "node_modules"));
            const example = await newPage(320, 180);
            await example.page.goto(`${address}small-${engine}/example.html`);
            await example.page.getByLabel("glow").waitFor();
            const lit = await settledScreenshot(example.page);
            await example.page.getByLabel("glow").uncheck();
            assert.notDeepEqual(await settledScreenshot(example.page), lit);
            assert.deepEqual(example.faults, []);
            await example.page.close();
        });
    });
}
