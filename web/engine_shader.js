// The text that the adapters put into an engine's shaders.
/** @import { LoadedLighting } from "./lighting.js" */
import { SHADERS } from "./shaders.js";

/** The uniforms of engine.glsl that the adapters set, with their types. */
export const UNIFORM_TYPES = {
    u_bakeFromWorld: "mat4",
    u_exposure: "float",
    u_emissionGain: "vec3",
    u_skyColor: "vec3",
    u_skyMean: "vec3",
    u_sunLight: "vec3",
    u_envInfo: "vec2",
    u_envOctaves: "float",
    u_lightmapScale: "float",
    u_lightCount: "float",
    u_sh: "vec3",
    u_toKeyLight: "vec3",
    u_keyLight: "vec3",
    u_reflectionList: "vec4",
    u_reflectionCount: "float",
};

export const SAMPLERS = /** @type {const} */ ([
    "u_lightmap",
    "u_direction",
    "u_shadowmask",
    "u_env",
    "u_fgd",
    "u_reflections",
    "u_probeTable",
    "u_lightTable",
]);

/** The options and the globals of the shader pack that engines have too, with other meanings. */
const COMMON_WORDS =
    /\b(LIGHTMAP|SHEEN|REFLECTIONS|sheen|normal|view|roughness|diffuseColor|ambientOcclusion|specularOcclusion)\b/g;

/** @param {LoadedLighting} lighting @param {boolean} lightmapped @returns {string[]} */
export function optionsOf({ stored }, lightmapped) {
    const { environment } = stored;
    const holds = {
        FGD: true,
        LIGHTMAP: lightmapped,
        DIRECTION: lightmapped && stored.directional,
        MASKED: lightmapped && stored.masked,
        PROBES: !lightmapped && stored.probes !== undefined,
        REFLECTIONS: stored.reflections !== undefined,
        ENV: environment !== undefined,
        ENV_OCTAVES: environment !== undefined && environment.octaves > 0,
        [`ENV_MIP ${environment?.mipFunction}`]: environment !== undefined,
    };
    return Object.entries(holds).flatMap(([option, on]) => (on ? [option] : []));
}

/** @param {string[]} options @param {string} sheenCondition The engine's test for a material with sheen.
 * @returns {string} What goes before the main() of a fragment shader. */
export function fragmentDefinitions(options, sheenCondition) {
    const defines = options.map((option) => `#define ${option}\n`).join("");
    const withoutComments = SHADERS["engine.glsl"].replace(/\/\/.*/g, "");
    const own = (defines + withoutComments).replace(COMMON_WORDS, "bake_own_$1");
    return `#if ${sheenCondition}\n#define bake_own_SHEEN\n#endif\n${own}\n`;
}

/** With MSAA, a pixel's centre can lie outside the triangle, and so in another chart. */
export const LIGHTMAP_UV_OUT = "centroid out highp vec2 bake_lightmapUv;\n";
export const LIGHTMAP_UV_IN = "centroid in highp vec2 bake_lightmapUv;\n";
