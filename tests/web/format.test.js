// The module's reader, on the frozen files that the C++ reader is held to.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parseLighting, parsePage } from "../../web/format.js";
import { frozen } from "./frozen.js";

const lightingFile = frozen("lighting.txt");
const pageFile = frozen("page.txt");

test("format 2 keeps its meaning", () => {
    const lighting = parseLighting(lightingFile);
    assert.deepEqual(lighting.lights, ["lamp", "提灯"]);
    assert.deepEqual([lighting.pageCount, lighting.pageSize, lighting.directional], [1, 20, true]);
    assert.deepEqual(lighting.environment.sun.illuminance, [100, 90, 80]);
    assert.deepEqual([lighting.sheen.octaves, lighting.sheen.mipFunction], [4, "bake_mipFilament"]);
    assert.deepEqual([...lighting.probes.layers[0].subarray(0, 6)], [4, 4, 4, 8, 0, -8]);
    assert.deepEqual([...lighting.probes.keyLights[0].far], [65535, 65535, 30000, 65535]);
    assert.deepEqual(lighting.reflections.probes[0].walls[1], [2, 1, 3]);

    const { lightmap, shadowmask } = parsePage(pageFile, lighting, 0);
    assert.deepEqual([lightmap.max, ...lightmap.firstRecords], [8, 0, 2, 2, 2, 3]);
    assert.deepEqual([lightmap.lightPool.depth, lightmap.directionPool.format, shadowmask.width], [2, "rgba8", 20]);
});

test("every prefix of a file is called cut off", () => {
    const lighting = parseLighting(lightingFile);
    for (let length = 0; length < lightingFile.length; ++length) {
        assert.throws(() => parseLighting(lightingFile.subarray(0, length)), /lighting.bin is cut off/);
    }
    for (let length = 0; length < pageFile.length; ++length) {
        assert.throws(() => parsePage(pageFile.subarray(0, length), lighting, 0), /page_0.bin is cut off/);
    }
});

test("a damaged file is read, or refused by its name", () => {
    const lighting = parseLighting(lightingFile);
    let seed = 1;
    const below = (limit) => {
        seed = (48271 * seed) % 2147483647;
        return seed % limit;
    };
    let refused = 0;
    for (const [file, parse] of [
        [lightingFile, parseLighting],
        [pageFile, (bytes) => parsePage(bytes, lighting, 0)],
    ]) {
        for (let round = 0; round < 2000; ++round) {
            const bytes = Uint8Array.from(file);
            bytes[below(bytes.length)] = below(256);
            try {
                parse(bytes);
            } catch (error) {
                assert.match(error.message, /^lighting(_page_0)?\.bin /);
                refused += 1;
            }
        }
    }
    assert.ok(refused > 100);
});
