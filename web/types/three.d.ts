import type { Object3D, WebGLRenderer } from "three";
import type { Source } from "./index.js";
import type { Level } from "./level.js";

export type { Level };

/** Lights `root`, the loaded scene.glb of an export for three.js, and gives it its sky. */
export function applyBake(renderer: WebGLRenderer, root: Object3D, source: Source): Promise<Level<Object3D>>;
