// Holds the web module to each release's use of its types, and to the exports that each release wrote.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { parseLighting, parsePage } from "../../web/format.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

function frozenExports() {
    const parents = readdirSync(here).map((release) => join(here, release, "folders"));
    const folders = parents
        .filter(existsSync)
        .flatMap((parent) => readdirSync(parent).map((name) => join(parent, name)));
    return folders.filter((folder) => existsSync(join(folder, "lighting.bin")));
}

test("a game that was written for a release compiles against today's types", () => {
    const tsc = spawnSync(join(here, "../node_modules/.bin/tsc"), ["-p", here], { encoding: "utf8" });
    assert.equal(tsc.status, 0, tsc.stdout);
});

test("the package has each released entry point, with those types", () => {
    const web = join(here, "../../web");
    const { exports } = readJson(join(web, "package.json"));
    for (const [entry, name] of Object.entries({ ".": "index", "./three": "three", "./babylon": "babylon" })) {
        assert.equal(exports[entry].types, `./types/${name}.d.ts`);
        assert.ok(existsSync(join(web, exports[entry].default)));
    }
});

test("the module reads each released export as that release's C++ did", () => {
    const folders = frozenExports();
    assert.ok(folders.length > 0);
    for (const folder of folders) {
        const wanted = readJson(`${folder}.json`);
        const lighting = parseLighting(readFileSync(join(folder, "lighting.bin")));
        assert.deepEqual(lighting.lights, wanted["export's lights"]);
        assert.deepEqual([lighting.pageCount, lighting.pageSize], wanted["export's pages"].slice(0, 2));
        for (let page = 0; page < lighting.pageCount; ++page) {
            const { lightmap } = parsePage(readFileSync(join(folder, `lighting_page_${page}.bin`)), lighting, page);
            const [max, records] = wanted[`page ${page} max and records`];
            assert.deepEqual([lightmap.max, lightmap.firstRecords.at(-1)], [Math.fround(max), records]);
        }
    }
});
