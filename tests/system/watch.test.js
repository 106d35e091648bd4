// Runs bake-preview --watch on a project of its own, and follows it over HTTP and in headless Chromium.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { newPage, run, work } from "../web/harness.js";
import { difference, pixels, preview } from "./canvas.js";
import { CORNERS, glbOfSquares, gltfOfSquares, litCorner, skyFile } from "./squares.js";

const PLAIN = '[[scene]]\nfile = "a.glb"\nsize = 48\ncones = false\ndynamic = ["blue"]\n';

/** Writes the files into a new folder, and watches its project.toml until the test ends. */
async function watch(context, name, files, ...flags) {
    const folder = join(work, name);
    const temporary = join(work, `${name}-tmp`);
    for (const each of [folder, temporary]) mkdirSync(each);
    const save = (file, bytes) => writeFileSync(join(folder, file), bytes);
    for (const [file, bytes] of Object.entries(files)) save(file, bytes);
    const tool = spawn(join(process.env.BAKE_BUILD, "bin/bake-preview"), ["--watch", "project.toml", ...flags], {
        cwd: folder,
        env: { ...process.env, TMPDIR: temporary },
        stdio: ["ignore", "pipe", "ignore"],
    });
    context.after(() => tool.kill());
    const [address] = await once(createInterface(tool.stdout), "line");
    const status = async () => (await fetch(`${address}status`)).json();
    const until = async (holds) => {
        for (;;) {
            const now = await status();
            if (holds(now)) return now;
            await sleep(20);
        }
    };
    /** Returns the status once the edit has given a settled picture. */
    const after = async (edit) => {
        const { revision } = await status();
        edit();
        return until((now) => now.revision > revision && now.settled && !now.error);
    };
    return { folder, temporary, tool, address, save, until, after };
}

async function openLive(address) {
    const opened = await newPage(640, 180);
    await opened.page.goto(address);
    return opened;
}

/** The canvas, once the page has drawn the settled picture of that status. */
async function settledPixels(page, { levels }, level = 0) {
    await page.waitForSelector(`canvas[data-picture="${levels[level].picture}"]`);
    await page
        .getByRole("status")
        .getByText(/Settled|last good/)
        .waitFor();
    return pixels(page);
}

/** What bake-preview draws of a fresh bake-project, at the page's exposure. */
async function freshPixels(page, folder, level, ...flags) {
    run("bake-project", join(folder, "project.toml"), "-o", `${folder}-fresh`);
    const exposure = (await page.getByText(/^--exposure /).textContent()).split(" ");
    return pixels(
        page,
        preview(join(`${folder}-fresh`, level), "fresh.png", "--size", "320x180", ...exposure, ...flags),
    );
}

test("the page follows a save, a broken file and its mending, and keeps its camera and switches", async (context) => {
    const scene = litCorner();
    scene.nodes[6].translation = [-0.6, -0.3, 0.6];
    const live = await watch(context, "follow", { "project.toml": PLAIN, "a.glb": glbOfSquares(scene) });
    const { page, faults } = await openLive(live.address);
    await settledPixels(page, await live.until(({ settled }) => settled));
    await page.getByLabel("Look from").selectOption({ label: "close" });
    await page.getByLabel("blue strength as a number").fill("3");
    const look = ["--camera", "close", "--light", "blue=3,3,3"];
    const first = await pixels(page);

    scene.extensions.KHR_lights_punctual.lights[1].color = [1, 0.1, 0];
    scene.nodes[3].translation = [0, 0, -0.5];
    const saved = await live.after(() => live.save("a.glb", glbOfSquares(scene)));
    const second = await settledPixels(page, saved);
    assert.ok(difference(second, first) > 0.1);
    assert.ok(difference(second, await freshPixels(page, live.folder, "a", ...look)) < 0.02);

    live.save("a.glb", glbOfSquares(scene).subarray(0, 300));
    await page.getByRole("alert").getByText("a.glb").waitFor();
    assert.equal((await live.until(({ error }) => error)).revision, saved.revision);
    assert.deepEqual(await pixels(page), second);

    // As most editors save: into another file, which then takes the name.
    scene.nodes[1].translation = [0, 0, -0.4];
    live.save("a.tmp", glbOfSquares(scene));
    const mended = await live.after(() => renameSync(join(live.folder, "a.tmp"), join(live.folder, "a.glb")));
    const third = await settledPixels(page, mended);
    assert.equal(await page.getByRole("alert").count(), 0);
    assert.ok(difference(third, second) > 0.04);
    assert.ok(difference(third, await freshPixels(page, live.folder, "a", ...look)) < 0.02);

    live.save("project.toml", `${PLAIN}sise = 3\n`);
    await page.getByRole("alert").getByText("line 6: unknown key 'sise'").waitFor();
    assert.deepEqual(await pixels(page), third);
    assert.deepEqual(faults, []);

    live.tool.kill();
    await page.getByRole("alert").getByText("no longer answers").waitFor();
});

test("each level settles on bake-project's picture, with all that a project can ask for", async (context) => {
    const project = (strength) => `
        [defaults.environment]
        size = 16
        [defaults.scene]
        env = "sky.hdr"
        env-strength = ${strength}
        [[scene]]
        file = "a.glb"
        size = 48
        dynamic = ["environment"]
        mixed = ["blue"]
        directional = true
        probes = 1
        reflections = "auto"
        light-strength = 2
        mark = ["white:bake_radius=0.2"]
        [[scene]]
        file = "b.glb"
        texels-per-metre = 6
        page-size = 32
        padding = 1
        realtime = ["blue"]
        cones = { texture = 32 }`;
    const scene = litCorner();
    const glb = glbOfSquares(scene);
    const files = { "project.toml": project(1), "a.glb": glb, "b.glb": glb, "sky.hdr": skyFile(100, 20, 20) };
    const live = await watch(context, "levels", files);
    const { page, faults } = await openLive(live.address);
    await live.until(({ settled }) => settled);
    await live.after(() => live.save("sky.hdr", skyFile(20, 60, 100)));
    await live.after(() => live.save("project.toml", project(0.5)));
    scene.nodes[3].translation = [-0.5, -0.3, -0.3];
    await live.after(() => live.save("a.glb", glbOfSquares(scene)));
    scene.extensions.KHR_lights_punctual.lights[0].color = [1, 0.3, 0.1];
    await live.after(() => live.save("a.glb", glbOfSquares(scene)));
    const status = await live.after(() => live.save("b.glb", glbOfSquares(scene)));
    for (const [index, level] of ["a", "b"].entries()) {
        await page.getByLabel("Level").selectOption(`${level}.glb`);
        const error = difference(await settledPixels(page, status, index), await freshPixels(page, live.folder, level));
        assert.ok(error < 0.02, `${level}: ${error}`);
    }
    // These saves come faster than a page in software loads them, and it skips a picture whose files have gone.
    assert.deepEqual(
        faults.filter((fault) => !fault.includes("404")),
        [],
    );
});

test("a scene's buffer and its texture are watched, also a texture that is missing at first", async (context) => {
    const scene = { ...litCorner(), images: [{ uri: "paint.png" }], textures: [{ source: 0 }] };
    scene.materials[1].pbrMetallicRoughness.baseColorTexture = { index: 0 };
    const live = await watch(context, "parts", {
        "project.toml": PLAIN.replace("a.glb", "a.gltf"),
        "a.gltf": gltfOfSquares(scene, "a.bin"),
        "a.bin": CORNERS,
    });
    const bakeOf = async ({ levels }) => (await fetch(`${live.address}files/${levels[0].picture}`)).json();
    const missing = await bakeOf(await live.until(({ settled }) => settled));
    assert.match(missing.warnings.join(), /paint\.png/);

    for (const size of ["8", "16"]) {
        run("bake-fgd-lut", "-o", join(work, "paint.png"), "--size", size);
        const png = readFileSync(join(work, "paint.png"));
        const { images, warnings } = await bakeOf(await live.after(() => live.save("paint.png", png)));
        assert.doesNotMatch(warnings.join(), /paint\.png/);
        const served = await Promise.all(
            images.map(async ({ file }) => (await fetch(`${live.address}files/${file}`)).arrayBuffer()),
        );
        assert.ok(served.some((bytes) => png.equals(Buffer.from(bytes))));
    }
    const halved = new Float32Array([-0.5, -1, -1, 0.5, -1, -1, -0.5, 1, -1, 0.5, 1, -1]);
    const { bounds } = await bakeOf(await live.after(() => live.save("a.bin", Buffer.from(halved.buffer))));
    assert.equal(missing.bounds[0][0], -2);
    assert.equal(bounds[0][0], -1);
});

test("--profile and --level choose what is baked", async (context) => {
    const glb = glbOfSquares(litCorner());
    const project = `${PLAIN}${PLAIN.replace("a.glb", "b.glb")}[profile.low]\nscene = { dynamic = ["white"] }\n`;
    const files = { "project.toml": project, "a.glb": glb, "b.glb": glb };
    const live = await watch(context, "chosen", files, "--profile", "low", "--level", "b*");
    const { levels } = await live.until(({ settled }) => settled);
    assert.deepEqual(
        levels.map(({ name }) => name),
        ["b.glb"],
    );
    const { switches } = await (await fetch(`${live.address}files/${levels[0].picture}`)).json();
    assert.deepEqual(
        switches.map(({ name }) => name),
        ["white"],
    );
});

/** The path goes out as it is written. */
async function ask(port, path, options = {}) {
    const [response] = await once(
        request({ host: "127.0.0.1", port, path, agent: false, ...options }).end(),
        "response",
    );
    let body = "";
    for await (const chunk of response) body += chunk;
    return { status: response.statusCode, body };
}

test("a wrong Host, a wrong path and .. get nothing", async (context) => {
    const files = { "project.toml": PLAIN, "a.glb": glbOfSquares(litCorner()) };
    const live = await watch(context, "guards", files);
    assert.match(live.address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
    const { port, pathname } = new URL(live.address);
    assert.notEqual(new URL((await watch(context, "guards-2", files)).address).pathname, pathname);
    const { levels } = await live.until(({ settled }) => settled);
    const served = [pathname, `${pathname}status`, `${pathname}files/${levels[0].picture}`];
    for (const path of served) {
        assert.equal((await ask(port, path)).status, 200);
        assert.equal((await ask(port, path, { headers: { host: `localhost:${port}` } })).status, 200);
        for (const host of ["other.invalid", `other.invalid:${port}`, `127.0.0.1.other.invalid:${port}`, "127.0.0.1:1"])
            assert.deepEqual(await ask(port, path, { headers: { host } }), { status: 403, body: "" }, host);
        assert.deepEqual(await ask(port, path, { setHost: false }), { status: 403, body: "" });
        assert.deepEqual(await ask(port, path, { method: "POST" }), { status: 405, body: "" });
        assert.deepEqual(await ask(port, path, { headers: { range: "bytes=5-99999999" } }), { status: 416, body: "" });
    }
    const below = [
        "project.toml",
        "a.glb",
        "..",
        "../project.toml",
        "%2e%2e/project.toml",
        "files/",
        "files/../status",
    ];
    const wrong = ["/", "/status", `/${"0".repeat(32)}/status`, pathname.slice(0, -2), `/x/..${pathname}status`];
    for (const path of [...wrong, ...below.map((name) => pathname + name), `${pathname}files/${live.folder}/a.glb`])
        assert.deepEqual(await ask(port, path), { status: 404, body: "" }, path);
});

for (const signal of ["SIGINT", "SIGTERM"]) {
    test(`${signal} ends it in the middle of a bake, and it has written no file`, async (context) => {
        const files = { "project.toml": `${PLAIN}samples = 65536\n`, "a.glb": glbOfSquares(litCorner()) };
        const live = await watch(context, signal, files);
        assert.equal((await live.until(({ revision }) => revision > 0)).settled, false);
        const threads = `/proc/${live.tool.pid}/task`;
        for (const thread of readdirSync(threads))
            assert.equal(readFileSync(join(threads, thread, "children"), "utf8"), "");
        live.tool.kill(signal);
        assert.deepEqual(await once(live.tool, "exit"), [null, signal]);
        assert.deepEqual(readdirSync(live.folder).sort(), ["a.glb", "project.toml"]);
        assert.deepEqual(readdirSync(live.temporary), []);
    });
}
