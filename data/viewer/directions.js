// The runtime's DynamicDirections, for WebGL. Its lightmap draws the batches.
import { Program, addAttributes, makeTexture, uploadTexture } from "viewer/gl.js";

/** @typedef {{receivers: BakeLightmap["receivers"], halves: boolean, staticScale: number,
 *     textures: Record<string, WebGLTexture>, vertices: WebGLVertexArrayObject | null}} Owner */

export class Directions {
    /** @param {WebGL2RenderingContext} gl @param {Owner} owner @param {{texture: BakeTexture, records: string}} source
     * @param {Record<string, string>} shaders @param {string[]} ownerOptions */
    constructor(gl, owner, source, shaders, ownerOptions) {
        this.gl = gl;
        this.size = owner.receivers.size;
        this.adds = owner.halves && owner.receivers.batches.length > 0;
        this.textures = { ...owner.textures, u_staticDirection: uploadTexture(gl, source.texture) };
        this.texture = makeTexture(gl, gl.TEXTURE_2D, false);
        gl.texStorage2D(gl.TEXTURE_2D, 1, this.adds ? gl.RGBA16F : gl.RGBA8, this.size, this.size);
        this.framebuffer = gl.createFramebuffer();
        this.bindTarget();
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);

        const options = this.adds ? ownerOptions : [...ownerOptions, "DIRECTION_8BIT"];
        const clear = new Program(gl, [shaders["fullscreen.vert"], shaders["direction_clear.frag"]], options);
        gl.bindVertexArray(null);
        clear.use({ u_staticScale: [owner.staticScale] }, this.textures);
        gl.drawArrays(gl.TRIANGLES, 0, 3);

        this.program = new Program(gl, [shaders["direction.vert"], shaders["direction.frag"]], options);
        gl.bindVertexArray(owner.vertices);
        addAttributes(gl, source.records, Array(3).fill([4, gl.UNSIGNED_BYTE, 4, true]), 4);
    }

    /** @returns {void} */
    bindTarget() {
        const gl = this.gl;
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
        gl.viewport(0, 0, this.size, this.size);
        gl.disable(gl.BLEND);
    }
}
