// Makes textures and other objects in one context, and keeps them so that they can be deleted together.
/** @import { StoredTexture } from "./types/format.js" */

/** @param {WebGL2RenderingContext} gl @param {StoredTexture["format"]} name
 * @returns {number[]} The internal format; and unless it is compressed, the format and the type. */
function glFormatOf(gl, name) {
    switch (name) {
        case "r8":
            return [gl.R8, gl.RED, gl.UNSIGNED_BYTE];
        case "rgb8":
            return [gl.RGB8, gl.RGB, gl.UNSIGNED_BYTE];
        case "rgba8":
            return [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE];
        case "rgba16f":
            return [gl.RGBA16F, gl.RGBA, gl.HALF_FLOAT];
        case "rgb9e5":
            return [gl.RGB9_E5, gl.RGB, gl.UNSIGNED_INT_5_9_9_9_REV];
        default:
            return [compressedFormatOf(gl, name)];
    }
}

/** @param {WebGL2RenderingContext} gl @param {"astc" | "etc2" | "etc2Alpha"} name @returns {number} */
function compressedFormatOf(gl, name) {
    const astc = name === "astc" ? gl.getExtension("WEBGL_compressed_texture_astc") : null;
    if (astc) return astc.COMPRESSED_RGBA_ASTC_4x4_KHR;
    const etc = name === "astc" ? null : gl.getExtension("WEBGL_compressed_texture_etc");
    if (etc) return name === "etc2" ? etc.COMPRESSED_RGB8_ETC2 : etc.COMPRESSED_RGBA8_ETC2_EAC;
    throw new Error(`This browser has no ${name === "astc" ? "ASTC" : "ETC2"} textures. Export with --textures plain.`);
}

/** @param {WebGL2RenderingContext} gl @param {number} type @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {ArrayBufferView} The kind of array that WebGL asks for with that type. */
function asTexels(gl, type, bytes) {
    if (type === gl.HALF_FLOAT) return new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
    if (type === gl.UNSIGNED_BYTE) return bytes;
    return new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

/** Fills a level of the bound texture.
 * @param {WebGL2RenderingContext} gl @param {number} target @param {StoredTexture} stored @param {number} level
 * @returns {void} */
function uploadLevel(gl, target, stored, level) {
    const [internal, format, type] = glFormatOf(gl, stored.format);
    const width = Math.max(stored.width >> level, 1);
    const height = Math.max(stored.height >> level, 1);
    const bytes = stored.levels[level];
    if (stored.depth > 0) {
        if (!type) gl.compressedTexImage3D(target, level, internal, width, height, stored.depth, 0, bytes);
        else
            gl.texImage3D(
                target,
                level,
                internal,
                width,
                height,
                stored.depth,
                0,
                format,
                type,
                asTexels(gl, type, bytes),
            );
        return;
    }
    const faceBytes = bytes.length / stored.faces;
    for (let face = 0; face < stored.faces; ++face) {
        const side = stored.faces === 6 ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : target;
        const own = bytes.subarray(face * faceBytes, (face + 1) * faceBytes);
        if (!type) gl.compressedTexImage2D(side, level, internal, width, height, 0, own);
        else gl.texImage2D(side, level, internal, width, height, 0, format, type, asTexels(gl, type, own));
    }
}

export class Device {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        this.gl = gl;
        /** Whether it can draw into half floats. If not, light is kept in eight bits. */
        this.halfFloats = Boolean(
            gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float"),
        );
        this.lightFormat = this.halfFloats ? gl.RGBA16F : gl.SRGB8_ALPHA8;
        /** @type {(() => void)[]} */
        this.deleters = [];
    }

    /** @returns {void} */
    dispose() {
        for (const deleter of this.deleters.splice(0)) deleter();
    }

    /** Filtered, clamped and bound.
     * @param {number} target @param {number} [levels] @returns {WebGLTexture} */
    makeTexture(target, levels = 1) {
        const gl = this.gl;
        const texture = gl.createTexture();
        this.deleters.push(() => gl.deleteTexture(texture));
        gl.bindTexture(target, texture);
        gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, levels > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
        gl.texParameteri(target, gl.TEXTURE_MAX_LEVEL, levels - 1);
        for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) {
            gl.texParameteri(target, axis, gl.CLAMP_TO_EDGE);
        }
        return texture;
    }

    /** @param {number} width @param {number} height @returns {void} */
    requireSize(width, height) {
        const most = this.gl.getParameter(this.gl.MAX_TEXTURE_SIZE);
        if (Math.max(width, height) <= most) return;
        throw new Error(
            `This device takes textures up to ${most}, not ${width} x ${height}. Bake with a smaller --page-size.`,
        );
    }

    /** A texture to draw into. It is left bound.
     * @param {number} format @param {number} width @param {number} height @param {number} [levels]
     * @returns {WebGLTexture} */
    makeTarget(format, width, height, levels = 1) {
        this.requireSize(width, height);
        const texture = this.makeTexture(this.gl.TEXTURE_2D, levels);
        this.gl.texStorage2D(this.gl.TEXTURE_2D, levels, format, width, height);
        return texture;
    }

    /** A texture for texelFetch(). It is left bound. Integers and floats read as black if they are filtered.
     * @param {number} format @param {number} width @param {number} height @returns {WebGLTexture} */
    makeTable(format, width, height) {
        const gl = this.gl;
        const texture = this.makeTarget(format, width, height);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
        return texture;
    }

    /** @param {number} target @param {StoredTexture} stored @returns {WebGLTexture} */
    upload(target, stored) {
        this.requireSize(stored.width, stored.height);
        const texture = this.makeTexture(target, stored.levels.length);
        for (let level = 0; level < stored.levels.length; ++level) uploadLevel(this.gl, target, stored, level);
        return texture;
    }

    /** @param {WebGLTexture[]} targets @param {number} [level] @returns {WebGLFramebuffer} */
    makeFramebuffer(targets, level = 0) {
        const gl = this.gl;
        const framebuffer = gl.createFramebuffer();
        this.deleters.push(() => gl.deleteFramebuffer(framebuffer));
        gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
        const places = targets.map((_, index) => gl.COLOR_ATTACHMENT0 + index);
        places.forEach((place, index) =>
            gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, place, gl.TEXTURE_2D, targets[index], level),
        );
        gl.drawBuffers(places);
        if (gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE && !gl.isContextLost()) {
            throw new Error("This device has no room for the lighting. Bake with a smaller --size.");
        }
        return framebuffer;
    }

    /** @param {string} vertex @param {string} fragment @returns {WebGLProgram} */
    link(vertex, fragment) {
        const gl = this.gl;
        const program = gl.createProgram();
        this.deleters.push(() => gl.deleteProgram(program));
        [vertex, fragment].forEach((source, stage) => {
            const shader = /** @type {WebGLShader} */ (
                gl.createShader(stage === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER)
            );
            gl.shaderSource(shader, source);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
            gl.deleteShader(shader);
        });
        gl.linkProgram(program);
        if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
            throw new Error(`This device refused a shader: ${gl.getProgramInfoLog(program)}`);
        }
        return program;
    }
}
