/** Linear. It multiplies the light as it was baked, so 1 leaves it as it is and 0 turns it off. */
export type Colour = number | readonly number[] | { r: number; g: number; b: number };

/** The address of an export's folder, or a function that gives one of its files by name. */
export type Source = string | URL | ((name: string) => ArrayBuffer | Uint8Array | Promise<ArrayBuffer | Uint8Array>);

export interface Page {
    /** Irradiance / pi is a texel times `scale`. Row 0 is at v = 0 of TEXCOORD_1. */
    readonly lightmap: WebGLTexture;
    /** It can change in any update(). */
    readonly scale: number;
    /** For bake_lean(). */
    readonly direction?: WebGLTexture;
    readonly shadowmask?: WebGLTexture;
}

export interface Cubemap {
    readonly texture: WebGLTexture;
    readonly scale: number;
    /** If it is 0, decode a texel with bake_decodeLinear(), and otherwise with bake_decodeOctaves(). */
    readonly octaves: number;
    readonly lastMip: number;
    /** The function of ibl.glsl that gives the mip of a roughness. */
    readonly mipFunction: string;
    /** Nine RGB coefficients, for bake_evaluateSh(). */
    readonly sh: number[];
    /** For bake_normalisation(). */
    readonly average: number[];
    /** Of a sun that was taken out of it, in lux; or zero. */
    readonly sunIlluminance: number[];
}

export interface Reflections {
    readonly texture: WebGLTexture;
    /** A bake_ReflectionProbe of reflections.glsl for each probe, in std140. It can change in any update(). */
    readonly blocks: Float32Array;
    /** The numbers of the probes that reach a ball. */
    probesAround(centre: number[], radius: number): number[];
}

export interface ObjectLight {
    /** Nine RGB coefficients, for bake_evaluateSh(). */
    sh: number[];
    /** The strongest light, which they leave out. Its illuminance is in lux. */
    toLight: number[];
    illuminance: number[];
}

export interface Work {
    draws: number;
    texels: number;
}

/** No method changes the state of the context. After a lost context, the next update() makes new textures. */
export interface Lighting {
    /** The names of the dynamic lights. */
    readonly lights: readonly string[];
    readonly pages: readonly Page[];
    readonly environment?: Cubemap;
    readonly sheen?: Cubemap;
    readonly fgd?: WebGLTexture;
    readonly specularOcclusion?: WebGLTexture;
    readonly reflections?: Reflections;
    /** It rises whenever update() has changed something. */
    readonly revision: number;

    /** In `name`, * stands for any letters. Throws a RangeError if no light has that name, or for a bad colour. */
    setLight(name: string, colour: Colour): void;
    getLight(name: string): number[];
    /** Redraws what the changed lights reach. Call it in each frame: it costs nothing if none has changed. */
    update(): Work;
    /** The light on a moving thing within a ball: from the probes, or without them from the sky. */
    lightObject(centre: readonly number[], radius: number): ObjectLight;
    dispose(): void;
}

/** Every light begins as it was baked. Rejects, naming the file, if one is missing, cut off or damaged. */
export function loadLighting(gl: WebGL2RenderingContext, source: Source): Promise<Lighting>;
