// The data that bake-preview puts in the page, and the state that the panel edits. Binary data is base64.
type Vec = number[];
type Uniforms = Record<string, ArrayLike<number>>;

interface BakeTexture {
    name: string; width: number; height: number; depth: number; faces: number;
    internalFormat: number; format: number; type: number; typeSize: number; levels: string[];
}
interface BakeImage { file: string; srgb: boolean; mips: boolean; wraps: number[]; nearest?: boolean }
interface BakeLattice { counts: number[]; radius: number; anchors: { node: number; place: Vec }[] }
interface BakeDraw {
    first: number; count: number; options: string[]; uniforms: Uniforms; images: Record<string, number>;
    centre: Vec; radius: number; emission: Vec; emissionSwitch: number; doubleSided: boolean; blended: boolean; castsShadow: boolean; moves: boolean; page: number;
    lattice?: BakeLattice;
}
interface BakeLight {
    type: string; position: Vec; direction: Vec; intensity: Vec;
    innerConeAngle: number; outerConeAngle: number; range: number; lightSwitch: number; mask?: Uniforms;
}
interface BakeSphere { centre: Vec; radius: number }
interface BakeBatch { first: number; count: number; lights: number[]; phase: number; additive: boolean; base: number }
interface BakeLightmap {
    texture: BakeTexture; scale: number; records: string;
    directions?: { texture: BakeTexture; records: string }; shadowmask?: BakeTexture;
    receivers: { size: number; max: number; lights: { name: string; range: number }[]; batches: BakeBatch[] };
}
interface BakeKeyLight {
    layer: number; intensity: Vec; position: Vec; direction: Vec; right: Vec; up: Vec;
    cone_scale: number; cone_offset: number; inverse_range: number; depth: number; size: number;
}
interface BakeProbes { origin: Vec; spacing: number; counts: number[]; lights: object[]; key_lights?: BakeKeyLight[]; free_distances?: string[]; binary: string }
interface BakeReflectionTile { layer: number; range: number; seen: Vec[]; direct: Vec[] }
interface BakeReflections {
    texture: BakeTexture; scale: number; grid: number[];
    probes: { centre: Vec; yaw: number; walls: Vec[]; reach: Vec[]; fade: number; tiles: BakeReflectionTile[] }[];
}

interface Bake {
    title: string; exposure: number; bounds: Vec[]; detail: Vec[];
    camera: { eye: Vec; forward: Vec; halfHeight: number };
    view: string; page: number; views: string[]; without: string[]; techniques: string[];
    switches: { name: string; color: Vec }[]; skySwitch: number;
    realtimeLights: BakeLight[]; shadowSpheres: BakeSphere[];
    textures: Record<string, BakeTexture>; sky?: { scale: number; average: Vec; sh: Vec }; sheenScale?: number;
    lightmaps: BakeLightmap[]; probes?: BakeProbes; reflections?: BakeReflections;
    vertices: string; indices: string; images: BakeImage[]; overflow: string[];
    options: string[]; draws: BakeDraw[]; ball: BakeDraw; shaders: Record<string, string>;
    sizes: { name: string; bytes: number }[]; warnings: string[];
}

/** A frame and a window on it, as the runtime's Frustum. */
interface Frustum {
    eye: Vec; right: Vec; up: Vec; forward: Vec; perspective: boolean;
    centre: Vec; halfSize: Vec; near: number; far: number;
}

interface SwitchState { on: boolean; color: Vec; strength: number; flicker: boolean }
interface State {
    switches: SwitchState[];
    view: string; without: Set<string>; stops: number; mip: number; page: number; pattern: string; walking: boolean;
    torch: { on: boolean; position: Vec; strength: number; spheres: boolean };
    ball: { on: boolean; position: Vec };
}
