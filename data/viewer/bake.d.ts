// The data that bake-preview gives the page, and the state that the panel edits.
type Vec = number[];
type Bytes = Uint8Array<ArrayBuffer>;
/** A file's name is the hash of its bytes. */
type ReadFile = (name: string) => Promise<Bytes>;
type Uniforms = Record<string, ArrayLike<number>>;
type Textures = Record<string, WebGLTexture | undefined>;

interface ImageUse {
    srgb: boolean;
    mips: boolean;
    wraps: number[];
    nearest?: boolean;
}
interface BakeImage extends ImageUse {
    file: string;
}
interface SurfaceFacts {
    node: string;
    material: string;
    roles: { name: string; detail: string }[];
    /** The name by which a mark reaches it; empty if it has none. */
    markName: string;
    /** What the thing of that name is marked with. */
    lightmapScale: number;
    shadow: boolean;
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
interface BakeCamera {
    name: string;
    eye: Vec;
    forward: Vec;
    halfHeight: number;
}
interface BakeSwitch {
    name: string;
    /** The colour that it was baked with. Its brightest channel is 1. */
    authored: Vec;
    /** What multiplies that when the page opens. */
    factor: Vec;
}
/** A dynamic layer of the lighting is multiplied by its tint, and by its switch unless that is -1. */
interface BakeLayer {
    name: string;
    lightSwitch: number;
    tint: Vec;
}

interface Bake {
    title: string;
    /** 0 if the page is to meter the picture. */
    exposure: number;
    bounds: Vec[];
    detail: Vec[];
    camera: BakeCamera;
    cameras: BakeCamera[];
    view: string;
    page: number;
    views: string[];
    without: string[];
    techniques: string[];
    switches: BakeSwitch[];
    layers: BakeLayer[];
    skySwitch: number;
    realtimeLights: BakeLight[];
    shadowSpheres: BakeSphere[];
    /** For each file of a device export, the name that it has here. The next four name files too. */
    lighting: Record<string, string>;
    vertices: string;
    indices: string;
    images: BakeImage[];
    overflow: string[];
    options: string[];
    draws: (BakeDraw & { facts: SurfaceFacts })[];
    ball: BakeDraw;
    sizes: { name: string; bytes: number }[];
    warnings: string[];
}

interface PackedFile {
    bytes: string;
    block: number;
    steps: number[];
}
/** The page of a live bake has only the shaders. */
interface PageContents {
    shaders: Record<string, string>;
    bake?: Bake;
    files?: Record<string, PackedFile>;
}

interface Stage {
    bake: Bake;
    vertices: Bytes;
    indices: Bytes;
    /** By their files. */
    pictures: Map<string, TexImageSource>;
    lighting: import("web/lighting.js").LoadedLighting;
}

interface LiveStatus {
    revision: number;
    settled: boolean;
    error: string | null;
    stage: string | null;
    progress: number;
    levels: { name: string; picture: string | null }[];
}
interface LiveListener {
    show(bake: Bake, read: ReadFile): Promise<void>;
    /** Empty texts say that there is nothing to tell. */
    report(progress: string, fault: string, levels?: string[]): void;
}

interface Ray {
    origin: Vec;
    direction: Vec;
}
interface Picked {
    draw: Bake["draws"][number];
    /** At that place, if it has a lightmap. */
    texelsPerMetre?: number;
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

interface ControlsListener {
    onChange(): void;
    /** The place is from -1 to 1, rightward and upward. With none, the last click is taken back. */
    onClick(place: Vec | undefined): void;
}
interface PanelActions {
    /** Meters the next frame, if the exposure adapts. */
    adapt(): void;
    resetCamera(): void;
}
interface SliderRange {
    low: number;
    high: number;
    limits?: number[];
    /** The value is the square of the slider's place, which leaves more room for small ones. */
    squared?: boolean;
}

interface SwitchState {
    on: boolean;
    tint: Vec;
    strength: number;
    flicker: boolean;
}
interface State {
    switches: import("viewer/switches.js").Switches;
    view: string;
    without: Set<string>;
    /** The picture is exposed by this, times 2 to the power of `stops`. */
    exposure: number;
    adapts: boolean;
    stops: number;
    mip: number;
    page: number;
    /** Into the bake's cameras, or -1 for its first view. */
    camera: number;
    walking: boolean;
    torch: { on: boolean; position: Vec; strength: number; spheres: boolean };
    ball: { on: boolean; position: Vec };
}
