// The module by itself in WebGL 2, against the C++ runtime on the same export.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { frozen } from "./frozen.js";
import { installPackage, newPage, root, sample, serve, work } from "./harness.js";
import { previewOf, relativeL1 } from "./pictures.js";

const exported = join(sample, "device");
const site = join(work, "site");
mkdirSync(site);
installPackage(site);
symlinkSync(exported, join(site, "level"));
symlinkSync(join(root, "tests/web/stage_plain.js"), join(site, "stage.js"));
writeFileSync(join(site, "index.html"), '<link rel="icon" href="data:,">');
const address = await serve(site);

/** A page whose globals are those of stage_plain.js, `gl` and `lighting`. */
async function open(hiddenExtensions = "") {
    const { page, faults } = await newPage(64, 64);
    await page.goto(`${address}index.html`);
    await page.evaluate(async (hidden) => {
        const stage = await import("./stage.js");
        const { loadLighting } = await import("./node_modules/bake-lighting/index.js");
        const gl = stage.makeContext(hidden);
        Object.assign(globalThis, stage, { gl, loadLighting, lighting: await loadLighting(gl, "level") });
    }, hiddenExtensions);
    return { page, faults };
}

/** How far the module's first page is from the runtime's, once those lights are set in both. */
async function errorUnder(page, lights) {
    const base64 = await page.evaluate((lights) => {
        const { gl, lighting, readLightmap, underHostileState } = globalThis;
        lighting.setLight("*", 1);
        for (const [name, colour] of Object.entries(lights)) lighting.setLight(name, colour);
        underHostileState(gl, () => lighting.update());
        return new Uint8Array(readLightmap(gl, lighting).buffer).toBase64();
    }, lights);
    const flags = Object.entries(lights).map(([name, colour]) => `--light=${name}=${colour}`);
    const wanted = previewOf(exported, "--view", "atlas", ...flags).rgb;
    const texels = new Float32Array(Uint8Array.from(Buffer.from(base64, "base64")).buffer);
    assert.equal(texels.length, wanted.length);
    return relativeL1(texels, wanted);
}

test("its lightmap is the runtime's, as lights change and under an engine's state", async () => {
    const { page, faults } = await open();
    const looks = [{}, { lamp_blue: [3, 0.5, 0] }, { environment: [0, 0, 0], "lamp_*": [0.001, 0.002, 0.001] }];
    for (const lights of looks) {
        const error = await errorUnder(page, lights);
        // Two drivers round their half floats and their filtering in their own ways.
        assert.ok(error < 0.005, `${JSON.stringify(lights)}: ${error}`);
    }
    assert.deepEqual(faults, []);
});

test("without float targets it keeps the light in eight bits", async () => {
    const { page, faults } = await open("EXT_color_buffer");
    const error = await errorUnder(page, { environment: [0, 0, 0] });
    assert.ok(error > 0.001 && error < 0.05, String(error));
    assert.deepEqual(faults, []);
});

test("it draws only the tiles of the lights that have changed", async () => {
    const { page } = await open();
    const files = { "lighting.bin": [...frozen("lighting.txt")], "lighting_page_0.bin": [...frozen("page.txt")] };
    const [idle, lamp] = await page.evaluate(async (files) => {
        const lighting = await globalThis.loadLighting(globalThis.gl, (name) => Uint8Array.from(files[name]));
        return [1, 0.9].map((colour) => {
            lighting.setLight("lamp", colour);
            return lighting.update();
        });
    }, files);
    assert.deepEqual(idle, { draws: 0, texels: 0 });
    // It reaches one of the page's four tiles, and no reflection.
    assert.deepEqual(lamp, { draws: 1, texels: 256 });
});

test("what is wrong is named", async () => {
    const { page } = await open();
    const failureOf = (work) => page.evaluate(work).then(String, (error) => error.message);
    assert.match(await failureOf(() => globalThis.lighting.setLight("lmap", 1)), /no dynamic light "lmap".*lamp_blue/);
    assert.match(await failureOf(() => globalThis.lighting.setLight("sign", [1, NaN, 1])), /colour is a number/);
    assert.match(await failureOf(() => globalThis.loadLighting(globalThis.gl, "gone")), /gone\/lighting.bin.*404/);
    assert.match(await failureOf(() => globalThis.loadLighting(null, "level")), /needs a WebGL 2/);
    assert.match(
        await failureOf(() => globalThis.loadLighting(globalThis.makeContext("astc"), "level")),
        /no ASTC textures. Export with --textures plain/,
    );
});

test("the installed package has its types", () => {
    const check = (call) => {
        const lines = ['import { loadLighting } from "bake-lighting";', "declare const gl: WebGL2RenderingContext;"];
        writeFileSync(join(site, "game.mts"), [...lines, `(await loadLighting(gl, "level")).${call};`].join("\n"));
        const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "game.mts"];
        execFileSync(join(root, "tests/node_modules/.bin/tsc"), flags, { cwd: site });
    };
    check('setLight("sign", [1, 0, 0])');
    assert.throws(
        () => check('setLight("sign", "red")'),
        (error) => /not assignable to parameter of type 'Colour'/.test(error.stdout),
    );
});
