// The lighting of one export in one context. types/index.d.ts describes what is public.
/** @import { StoredCubemap, StoredLighting, StoredPage, Vec } from "./types/format.js" */
/** @import { Colour, Cubemap, Lighting, ObjectLight, Work } from "./types/index.js" */
import { Device } from "./device.js";
import { inPlainState } from "./gl_state.js";
import { Page } from "./page.js";
import { NO_KEY_LIGHT, lightObject } from "./probes.js";
import { Reflections } from "./reflections.js";
import { TilePass } from "./tile_pass.js";
import { WHITE, add } from "./vector.js";

/** As in the runtime. More would overflow the sums. */
const MOST_COLOR = 1e6;

/** @param {Colour} colour @returns {Vec} */
function channelsOf(colour) {
    /** @type {Vec} */
    let channels = [];
    if (typeof colour === "number") channels = [colour, colour, colour];
    else if (Array.isArray(colour)) channels = [...colour];
    else if (typeof colour === "object" && colour !== null && "r" in colour) channels = [colour.r, colour.g, colour.b];
    const inRange = channels.every((value) => typeof value === "number" && value >= 0 && value <= MOST_COLOR);
    if (channels.length === 3 && inRange) return channels;
    throw new RangeError(`A light's colour is a number, [r, g, b] or {r, g, b}, each from 0 to ${MOST_COLOR}.`);
}

/** @param {string} pattern In which * stands for any letters. @returns {RegExp} */
function matcherOf(pattern) {
    const parts = pattern.split("*").map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
    return new RegExp(`^${parts.join(".*")}$`, "s");
}

/** @param {Device} device @param {StoredCubemap} stored @returns {Cubemap} */
function uploadCubemap(device, { texture, scale, octaves, mipFunction, sh, sun }) {
    return {
        texture: device.upload(device.gl.TEXTURE_CUBE_MAP, texture),
        scale,
        octaves,
        lastMip: Math.log2(texture.width),
        mipFunction,
        sh,
        average: add(sh.slice(0, 3), sun.illuminance, 1 / (4 * Math.PI)),
        sunIlluminance: sun.illuminance,
    };
}

/** @implements {Lighting} */
export class LoadedLighting {
    /** @param {WebGL2RenderingContext} gl @param {StoredLighting} stored @param {StoredPage[]} storedPages */
    constructor(gl, stored, storedPages) {
        this.gl = gl;
        this.stored = stored;
        this.storedPages = storedPages;
        this.lights = stored.lights;
        /** One for each layer: the static light, and then the dynamic ones. */
        this.colors = Array.from({ length: 1 + stored.lights.length }, () => WHITE);
        /** @type {Set<number>} The layers whose colours are not drawn yet. */
        this.changed = new Set();
        this.revision = 0;
        /** @type {Page[]} */
        this.pages = [];
        /** Aborted to take the listeners off the canvas. */
        this.listening = new AbortController();
        const options = { signal: this.listening.signal };
        gl.canvas.addEventListener("webglcontextlost", () => (this.device = undefined), options);
        try {
            this.update();
        } catch (error) {
            this.dispose();
            throw error;
        }
    }

    /** @returns {TilePass} */
    upload() {
        const { gl, stored } = this;
        const device = new Device(gl);
        /** @type {Device | undefined} Its objects went with the context, if that was lost. */
        this.device = device;
        this.halfFloats = device.halfFloats;
        this.pages = this.storedPages.map((page) => new Page(device, page));
        this.environment = stored.environment && uploadCubemap(device, stored.environment);
        this.sheen = stored.sheen && uploadCubemap(device, stored.sheen);
        this.fgd = stored.fgd && device.upload(gl.TEXTURE_2D, stored.fgd);
        this.specularOcclusion = stored.specularOcclusion && device.upload(gl.TEXTURE_3D, stored.specularOcclusion);
        this.reflections = stored.reflections && new Reflections(device, stored.reflections);
        return new TilePass(device, this.colors.length);
    }

    /** @param {string} name @param {Colour} colour @returns {void} */
    setLight(name, colour) {
        const channels = channelsOf(colour);
        const matcher = matcherOf(name);
        const layers = this.lights.flatMap((light, index) => (matcher.test(light) ? [index + 1] : []));
        if (layers.length === 0) {
            const known = this.lights.length > 0 ? `It has ${this.lights.join(", ")}.` : "Bake with --dynamic.";
            throw new RangeError(`This bake has no dynamic light "${name}". ${known}`);
        }
        for (const layer of layers) this.setLayer(layer, channels);
    }

    /** @param {number} layer @param {Vec} channels @returns {void} */
    setLayer(layer, channels) {
        if (channels.every((value, channel) => value === this.colors[layer][channel])) return;
        this.colors[layer] = channels;
        this.changed.add(layer);
    }

    /** @param {string} name @returns {Vec} */
    getLight(name) {
        if (!this.lights.includes(name)) throw new RangeError(`This bake has no dynamic light "${name}".`);
        return [...this.colors[1 + this.lights.indexOf(name)]];
    }

    /** @returns {Work} */
    update() {
        const current = this.device !== undefined && this.changed.size === 0;
        if (current || this.listening.signal.aborted || this.gl.isContextLost()) return { draws: 0, texels: 0 };
        return inPlainState(this.gl, () => {
            /** @type {TilePass | undefined} */
            this.pass = this.device && this.pass ? this.pass : this.upload();
            this.pass.begin(this.colors);
            this.reflections?.update(this.pass, this.colors, this.changed);
            for (const page of this.pages) page.update(this.pass, this.colors, this.changed);
            this.changed.clear();
            this.revision += 1;
            return this.pass.work;
        });
    }

    /** @param {readonly number[]} centre @param {number} radius @returns {ObjectLight} */
    lightObject(centre, radius) {
        const { probes, environment } = this.stored;
        if (probes) return lightObject(probes, [...centre], radius, this.colors);
        const sky = this.lights.includes("environment") ? this.getLight("environment") : WHITE;
        return { sh: environment?.sh.map((value, i) => value * sky[i % 3]) ?? Array(27).fill(0), ...NO_KEY_LIGHT };
    }

    /** @returns {void} */
    dispose() {
        this.listening.abort();
        this.device?.dispose();
        this.device = undefined;
    }
}
