import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Source } from "./index.js";
import type { Level } from "./level.js";

export type { Level };

/** Lights the loaded scene.glb of an export for Babylon.js, whose first mesh is `root`, and gives it its sky. */
export function applyBake(root: TransformNode, source: Source): Promise<Level<TransformNode>>;
