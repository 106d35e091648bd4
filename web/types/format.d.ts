// A device export as it is parsed. None of this is public.
export type Vec = number[];

export interface PixelFormat {
    code: number;
    blockSide: number;
    blockBytes: number;
}

export interface StoredTexture {
    format: "r8" | "rgb8" | "rgba8" | "rgba16f" | "rgb9e5" | "etc2" | "etc2Alpha" | "astc";
    width: number;
    height: number;
    /** Its sheets or its slices; 0 for a flat one. */
    depth: number;
    faces: number;
    levels: Uint8Array<ArrayBuffer>[];
}

export interface TiledImage {
    width: number;
    height: number;
    max: number;
    /** For each tile, its first record; and last, their number. */
    firstRecords: Float64Array;
    records: Uint32Array;
    lightPool: StoredTexture;
    directionPool?: StoredTexture;
}

export interface StoredCubemap {
    texture: StoredTexture;
    scale: number;
    octaves: number;
    mipFunction: string;
    sh: Vec;
    sun: { toLight: Vec; illuminance: Vec; angularRadius: number };
}

export interface StoredKeyLight {
    layer: number;
    intensity: Vec;
    position: Vec;
    direction: Vec;
    right: Vec;
    up: Vec;
    coneScale: number;
    coneOffset: number;
    inverseRange: number;
    depth: number;
    size: number;
    near: Uint16Array;
    far: Uint16Array;
    shares: Uint8Array;
}

export interface ProbeGrid {
    origin: Vec;
    spacing: number;
    counts: number[];
    layers: Float32Array[];
    /** A probe with no wall in sight has none. */
    freeDistances: (Uint8Array | undefined)[];
    keyLights: StoredKeyLight[];
}

export interface ReflectionProbe {
    centre: Vec;
    walls: Vec[];
    reach: Vec[];
    yaw: number;
    fade: number;
    layers: { layer: number; range: number; seen: Vec[]; direct: Vec[] }[];
}

export interface StoredReflections {
    probes: ReflectionProbe[];
    /** Cells across and down. */
    grid: number[];
    mips: TiledImage[];
    coarseScale: number;
    coarse: Uint32Array;
}

export interface StoredLighting {
    identity: bigint;
    lights: string[];
    pageCount: number;
    pageSize: number;
    padding: number;
    sharedMeshes: boolean;
    directional: boolean;
    masked: boolean;
    environment?: StoredCubemap;
    sheen?: StoredCubemap;
    fgd?: StoredTexture;
    specularOcclusion?: StoredTexture;
    probes?: ProbeGrid;
    reflections?: StoredReflections;
}

export interface StoredPage {
    lightmap: TiledImage;
    shadowmask?: StoredTexture;
}
