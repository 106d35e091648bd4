// All that the adapters share: a level's lighting, and the uniforms of each of its materials. It knows no engine.
/** @import { SAMPLERS, UNIFORM_TYPES } from "./engine_shader.js" */
/** @import { LoadedLighting } from "./lighting.js" */
/** @import { Vec } from "./types/format.js" */
/** @import { Source } from "./types/index.js" */
/** @import { Level } from "./types/level.js" */
/** @import { MaterialMarks, Settings } from "./types/settings.js" */
import { optionsOf } from "./engine_shader.js";
import { MOST_REFLECTION_PROBES } from "./format.js";
import { loadLighting, readFile } from "./load.js";
import { Tables } from "./tables.js";
import { WHITE, length, scale, transformPoint } from "./vector.js";

/** @typedef {{centre: Vec, halfSize: Vec}} Bounds A box in the engine's world. */

const SETTINGS_FILE = "lighting.json";
const SETTINGS_VERSION = 2;
/** In metres. A thing that has moved less keeps its light. */
const LEAST_MOVE = 1e-3;

/** @param {Source} source @returns {Promise<Settings>} */
async function readSettings(source) {
    let settings;
    try {
        settings = JSON.parse(new TextDecoder().decode(await readFile(source, SETTINGS_FILE)));
    } catch (cause) {
        throw new Error(`${SETTINGS_FILE} is missing or damaged; export with --target three or babylon`, { cause });
    }
    if (settings.format_version === SETTINGS_VERSION) return settings;
    throw new Error(`${SETTINGS_FILE} comes from another release; update this one, or export it again`);
}

export class BakedLevel {
    /** @param {WebGL2RenderingContext} gl @param {Source} source @returns {Promise<BakedLevel>} */
    static async load(gl, source) {
        const settings = await readSettings(source);
        return new BakedLevel(await loadLighting(gl, source), settings);
    }

    /** @param {LoadedLighting} lighting @param {Settings} settings */
    constructor(lighting, settings) {
        this.lighting = lighting;
        this.settings = settings;
        this.tables = new Tables(lighting, settings.lights);
        this.exposure = settings.exposure;
        /** The inverse of the root's matrix, which the adapter keeps up to date. */
        this.bakeFromWorld = new Float32Array(16);
        /** It rises whenever the light or the exposure has changed. */
        this.revision = 0;
        this.shown = { revision: 0, exposure: 0 };
    }

    /** Call it before anything of the level is drawn. @returns {void} */
    update() {
        this.lighting.update();
        if (this.shown.revision === this.lighting.revision && this.shown.exposure === this.exposure) return;
        this.shown = { revision: this.lighting.revision, exposure: this.exposure };
        this.tables.update(this.exposure);
        this.revision += 1;
    }

    /** @param {string | undefined} name @returns {Vec} White, unless it is that of a dynamic light. */
    colorOf(name) {
        return name !== undefined && this.lighting.lights.includes(name) ? this.lighting.getLight(name) : WHITE;
    }

    /** @param {Bounds} bounds @returns {{centre: Vec, inner: number, outer: number}} In the bake's own space, with the
     * radii of the ball that spans its longest side and of the one around it. */
    ballOf({ centre, halfSize }) {
        const unit = length([...this.bakeFromWorld.subarray(0, 3)]);
        const inner = unit * Math.max(...halfSize);
        return { centre: transformPoint(this.bakeFromWorld, centre), inner, outer: unit * length(halfSize) };
    }

    /** What a user gets.
     * @template Thing @param {{add(thing: Thing): void, exposeLights(exposure: number): void, dispose(): void}} adapter
     * @returns {Level<Thing>} */
    handleFor(adapter) {
        const level = this;
        adapter.exposeLights(this.exposure);
        return {
            lights: this.lighting.lights,
            get exposure() {
                return level.exposure;
            },
            set exposure(exposure) {
                if (!(exposure > 0 && Number.isFinite(exposure)))
                    throw new RangeError("An exposure is a positive number.");
                level.exposure = exposure;
                adapter.exposeLights(exposure);
            },
            setLight: (name, colour) => this.lighting.setLight(name, colour),
            getLight: (name) => this.lighting.getLight(name),
            add: (thing) => adapter.add(thing),
            dispose: () => {
                adapter.dispose();
                this.lighting.dispose();
            },
        };
    }
}

/** The values that one material of the engine is drawn with. */
export class MaterialLight {
    /** @param {BakedLevel} level @param {MaterialMarks} marks */
    constructor(level, marks) {
        this.level = level;
        this.page = marks.bake_lightmap_page;
        this.layer = marks.bake_emission_light;
        this.lightmapped = this.page !== undefined;
        if (this.page !== undefined && !(this.page < level.lighting.stored.pageCount)) {
            throw new Error("This scene has a page that its lighting lacks; take both from the same export.");
        }
        this.options = optionsOf(level.lighting, this.lightmapped);
        /** @type {Set<number>} The reflection probes that may reach it. */
        this.probes = new Set();
        this.ball = { centre: [0, 0, 0], inner: 0, outer: 0 };
        this.revision = -1;
        /** @type {Partial<Record<keyof typeof UNIFORM_TYPES, number | number[] | Float32Array>>} */
        this.uniforms = {};
        /** @type {Partial<Record<(typeof SAMPLERS)[number], WebGLTexture>>} */
        this.textures = {};
    }

    /** Adds a mesh that stands still. @param {Bounds} bounds @returns {void} */
    cover(bounds) {
        const { centre, outer } = this.level.ballOf(bounds);
        for (const probe of this.level.lighting.reflections?.probesAround(centre, outer) ?? []) this.probes.add(probe);
        this.revision = -1;
    }

    /** Says where its one mesh is now. @param {Bounds} bounds @returns {void} */
    follow(bounds) {
        const ball = this.level.ballOf(bounds);
        const moved = ball.centre.some((value, axis) => Math.abs(value - this.ball.centre[axis]) > LEAST_MOVE);
        if (!moved && Math.abs(ball.outer - this.ball.outer) <= LEAST_MOVE) return;
        this.ball = ball;
        this.probes.clear();
        this.cover(bounds);
    }

    /** @returns {boolean} Whether the values have changed. */
    refresh() {
        this.level.update();
        if (this.revision === this.level.revision) return false;
        this.revision = this.level.revision;
        this.uniforms = { ...this.sharedUniforms(), ...this.ownUniforms() };
        const { lighting, tables } = this.level;
        const page = this.page === undefined ? undefined : lighting.pages[this.page];
        this.textures = {
            u_lightmap: page?.lightmap,
            u_direction: page?.direction,
            u_shadowmask: page?.shadowmask,
            u_env: lighting.environment?.texture,
            u_fgd: lighting.fgd,
            u_reflections: lighting.reflections?.texture,
            u_probeTable: tables.probes,
            u_lightTable: tables.lights,
        };
        return true;
    }

    /** @returns {MaterialLight["uniforms"]} */
    sharedUniforms() {
        const { lighting, exposure, bakeFromWorld } = this.level;
        const sky = lighting.environment;
        return {
            u_bakeFromWorld: bakeFromWorld,
            u_exposure: exposure,
            u_skyColor: this.level.colorOf("environment"),
            u_skyMean: scale(sky?.sh.slice(0, 3) ?? WHITE, exposure),
            u_sunLight: scale(sky?.sunIlluminance ?? [0, 0, 0], exposure / Math.PI),
            u_envInfo: [(sky?.scale ?? 0) * exposure, sky?.lastMip ?? 0],
            u_envOctaves: sky?.octaves ?? 0,
        };
    }

    /** @returns {MaterialLight["uniforms"]} */
    ownUniforms() {
        const { lighting, exposure, settings } = this.level;
        const list = new Float32Array(MOST_REFLECTION_PROBES);
        list.set([...this.probes].sort((a, b) => a - b));
        // The probes hold the mixed lights too. Only a bake with no lightmap has lights for everything.
        const drawsLights = this.lightmapped || lighting.stored.pageCount === 0;
        const uniforms = {
            u_emissionGain: scale(this.level.colorOf(this.layer), exposure),
            u_lightCount: drawsLights ? settings.lights.length : 0,
            u_reflectionList: list,
            u_reflectionCount: this.probes.size,
        };
        if (this.page !== undefined) {
            return { ...uniforms, u_lightmapScale: lighting.pages[this.page].scale * exposure };
        }
        const { sh, toLight, illuminance } = lighting.lightObject(this.ball.centre, this.ball.inner);
        const keyLight = scale(illuminance, exposure / Math.PI);
        return { ...uniforms, u_sh: scale(sh, exposure), u_toKeyLight: toLight, u_keyLight: keyLight };
    }
}
