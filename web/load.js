// Fetches the files of an export.
/** @import { Source } from "./types/index.js" */
import { LIGHTING_FILE, pageFile, parseLighting, parsePage } from "./format.js";
import { LoadedLighting } from "./lighting.js";

/** @param {Source} source @param {string} name @returns {Promise<Uint8Array>} */
export async function readFile(source, name) {
    if (typeof source === "function") {
        const bytes = await source(name);
        return bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes);
    }
    const address = new URL(source, globalThis.document?.baseURI ?? globalThis.location?.href);
    address.pathname += address.pathname.endsWith("/") ? name : `/${name}`;
    const response = await fetch(address);
    if (!response.ok) throw new Error(`${address} cannot be loaded: ${response.status} ${response.statusText}`);
    return new Uint8Array(await response.arrayBuffer());
}

/** @param {WebGL2RenderingContext} gl @param {Source} source @returns {Promise<LoadedLighting>} */
export async function loadLighting(gl, source) {
    if (typeof gl?.texStorage2D !== "function") throw new TypeError("Baked lighting needs a WebGL 2 context.");
    const stored = parseLighting(await readFile(source, LIGHTING_FILE));
    const files = Array.from({ length: stored.pageCount }, (_, index) => readFile(source, pageFile(index)));
    const pages = (await Promise.all(files)).map((bytes, index) => parsePage(bytes, stored, index));
    return new LoadedLighting(gl, stored, pages);
}
