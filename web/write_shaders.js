// Writes shaders.js from the shader pack, before the package is packed.
import { readFileSync, writeFileSync } from "node:fs";

/** @param {URL} file @returns {string} */
function withIncludes(file) {
    return readFileSync(file, "utf8").replace(/^#include "(.*)"\n/gm, (_, name) => withIncludes(new URL(name, file)));
}

const programs = new URL("../data/shaders/programs/", import.meta.url);
const shaders = ["tiles.vert", "tiles.frag", "engine.glsl"].map((name) => [
    name,
    withIncludes(new URL(name, programs)),
]);
const text = `export const SHADERS = ${JSON.stringify(Object.fromEntries(shaders))};\n`;
writeFileSync(new URL("shaders.js", import.meta.url), text);
