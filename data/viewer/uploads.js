// A stage's triangles, images and light volumes on the GPU.
import { Mesh, uploadImage } from "viewer/gl.js";
import { LightVolume } from "viewer/light_volume.js";

const AS_STORED = { srgb: false, mips: false, wraps: [1, 1] };

export class Uploads {
    /** It takes over what `earlier` has of the same files, and deletes the rest of that.
     * @param {WebGL2RenderingContext} gl @param {Stage} stage @param {Uploads} [earlier] */
    constructor(gl, { bake, vertices, indices, pictures }, earlier) {
        /** @type {string} */
        this.meshKey = bake.vertices + bake.indices;
        /** @type {Mesh} */
        this.mesh = earlier?.meshKey === this.meshKey ? earlier.mesh : new Mesh(gl, vertices, indices);
        /** @type {Map<string, WebGLTexture>} */
        this.textures = new Map();
        /** @param {BakeImage} image @returns {WebGLTexture} */
        const textureOf = (image) => {
            const key = JSON.stringify(image);
            const picture = /** @type {TexImageSource} */ (pictures.get(image.file));
            const texture = this.textures.get(key) ?? earlier?.textures.get(key) ?? uploadImage(gl, picture, image);
            this.textures.set(key, texture);
            return texture;
        };
        this.images = bake.images.map(textureOf);
        /** One for each page of the lightmap. */
        this.overflow = bake.overflow.map((file) => textureOf({ file, ...AS_STORED }));
        /** @type {Map<BakeDraw, LightVolume>} */
        this.volumes = new Map();
        for (const draw of bake.draws) {
            if (draw.lattice) this.volumes.set(draw, new LightVolume(gl, draw.lattice));
        }
        if (earlier) this.deleteRestOf(gl, earlier);
    }

    /** @param {WebGL2RenderingContext} gl @param {Uploads} earlier @returns {void} */
    deleteRestOf(gl, earlier) {
        if (earlier.mesh !== this.mesh) earlier.mesh.dispose();
        for (const [key, texture] of earlier.textures) {
            if (!this.textures.has(key)) gl.deleteTexture(texture);
        }
        for (const volume of earlier.volumes.values()) gl.deleteTexture(volume.texture);
    }
}
