/** Programs of the shader pack, with their includes filled in. `npm pack` and bake-export write shaders.js. */
export const SHADERS: Record<"tiles.vert" | "tiles.frag" | "engine.glsl", string>;
