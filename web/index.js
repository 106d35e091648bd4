// Loads a device export into WebGL 2, and switches its lights. types/index.d.ts describes it.
export { loadLighting } from "./load.js";
