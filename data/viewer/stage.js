// A bake with its files loaded. A file is named by its content, so what an earlier stage has need not be read again.
import { decodeImage } from "viewer/gl.js";
import { loadLighting } from "web/load.js";

/** @param {unknown} first @param {unknown} second @returns {boolean} */
const alike = (first, second) => JSON.stringify(first) === JSON.stringify(second);

/** @param {Bake} bake @param {ReadFile} read @param {Stage} [earlier] @returns {Promise<Stage["pictures"]>} */
async function loadPictures(bake, read, earlier) {
    const names = [...new Set([...bake.images.map(({ file }) => file), ...bake.overflow])];
    const pictures = await Promise.all(
        names.map((name) => earlier?.pictures.get(name) ?? read(name).then(decodeImage)),
    );
    return new Map(names.map((name, index) => [name, pictures[index]]));
}

/** The caller disposes of the earlier lighting, if the new stage does not have it too.
 * @param {WebGL2RenderingContext} gl @param {Bake} bake @param {ReadFile} read @param {Stage} [earlier]
 * @returns {Promise<Stage>} */
export async function loadStage(gl, bake, read, earlier) {
    const [vertices, indices, pictures] = await Promise.all([
        earlier?.bake.vertices === bake.vertices ? earlier.vertices : read(bake.vertices),
        earlier?.bake.indices === bake.indices ? earlier.indices : read(bake.indices),
        loadPictures(bake, read, earlier),
    ]);
    const lighting =
        earlier && alike(earlier.bake.lighting, bake.lighting)
            ? earlier.lighting
            : await loadLighting(gl, (name) => read(bake.lighting[name]));
    return { bake, vertices, indices, pictures, lighting };
}
