// The data that bake-preview puts in the page, and the state that the panel edits. Binary data is base64.
type Vec = number[];
type Uniforms = Record<string, ArrayLike<number>>;
type Textures = Record<string, WebGLTexture | undefined>;

interface BakeImage {
    file: string;
    srgb: boolean;
    mips: boolean;
    wraps: number[];
    nearest?: boolean;
}
interface BakeLattice {
    counts: number[];
    radius: number;
    anchors: { node: number; place: Vec }[];
}
interface BakeDraw {
    first: number;
    count: number;
    options: string[];
    uniforms: Uniforms;
    images: Record<string, number>;
    centre: Vec;
    radius: number;
    emission: Vec;
    emissionSwitch: number;
    doubleSided: boolean;
    blended: boolean;
    castsShadow: boolean;
    moves: boolean;
    page: number;
    lattice?: BakeLattice;
}
interface BakeLight {
    type: string;
    position: Vec;
    direction: Vec;
    intensity: Vec;
    innerConeAngle: number;
    outerConeAngle: number;
    range: number;
    lightSwitch: number;
    mask?: Uniforms;
}
interface BakeSphere {
    centre: Vec;
    radius: number;
}

interface Bake {
    title: string;
    exposure: number;
    bounds: Vec[];
    detail: Vec[];
    camera: { eye: Vec; forward: Vec; halfHeight: number };
    view: string;
    page: number;
    views: string[];
    without: string[];
    techniques: string[];
    switches: { name: string; color: Vec }[];
    skySwitch: number;
    realtimeLights: BakeLight[];
    shadowSpheres: BakeSphere[];
    /** The files of a device export, by their names. */
    lighting: Record<string, string>;
    vertices: string;
    indices: string;
    images: BakeImage[];
    overflow: string[];
    options: string[];
    draws: BakeDraw[];
    ball: BakeDraw;
    shaders: Record<string, string>;
    sizes: { name: string; bytes: number }[];
    warnings: string[];
}

/** A frame and a window on it, as the runtime's Frustum. */
interface Frustum {
    eye: Vec;
    right: Vec;
    up: Vec;
    forward: Vec;
    perspective: boolean;
    centre: Vec;
    halfSize: Vec;
    near: number;
    far: number;
}

/** Those of the panel that change. */
interface Figures {
    frame: Text;
    texels: Text;
}

interface SwitchState {
    on: boolean;
    color: Vec;
    strength: number;
    flicker: boolean;
}
interface State {
    switches: SwitchState[];
    view: string;
    without: Set<string>;
    stops: number;
    mip: number;
    page: number;
    walking: boolean;
    torch: { on: boolean; position: Vec; strength: number; spheres: boolean };
    ball: { on: boolean; position: Vec };
}
