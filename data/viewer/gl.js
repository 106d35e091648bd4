// Textures, buffers and programs.

/** Decodes with the values as they are stored. A file that is missing or does not decode is one white pixel.
 * @param {Bytes} file @returns {Promise<TexImageSource>} */
export function decodeImage(file) {
    return createImageBitmap(new Blob([file]), {
        premultiplyAlpha: "none",
        colorSpaceConversion: "none",
    }).catch(() => new ImageData(new Uint8ClampedArray(4).fill(255), 1, 1));
}

/** Filtered, clamped and bound.
 * @param {WebGL2RenderingContext} gl @param {number} target @param {boolean} mips @returns {WebGLTexture} */
export function makeTexture(gl, target, mips) {
    const texture = gl.createTexture();
    gl.bindTexture(target, texture);
    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, mips ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R])
        gl.texParameteri(target, axis, gl.CLAMP_TO_EDGE);
    return texture;
}

/** @param {WebGL2RenderingContext} gl @param {TexImageSource} image @param {ImageUse} use @returns {WebGLTexture} */
export function uploadImage(gl, image, { srgb, mips, wraps, nearest }) {
    const texture = makeTexture(gl, gl.TEXTURE_2D, mips);
    const modes = [gl.REPEAT, gl.CLAMP_TO_EDGE, gl.MIRRORED_REPEAT];
    gl.texImage2D(gl.TEXTURE_2D, 0, srgb ? gl.SRGB8_ALPHA8 : gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, image);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, modes[wraps[0]]);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, modes[wraps[1]]);
    if (nearest) {
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, mips ? gl.NEAREST_MIPMAP_LINEAR : gl.NEAREST);
    }
    if (mips) gl.generateMipmap(gl.TEXTURE_2D);
    return texture;
}

/** The scene's triangles. The attributes are those of surface.vert: five of floats, and two of normalised shorts. */
export class Mesh {
    /** @param {WebGL2RenderingContext} gl @param {Bytes} vertices @param {Bytes} indices */
    constructor(gl, vertices, indices) {
        this.gl = gl;
        this.array = gl.createVertexArray();
        this.buffers = [gl.createBuffer(), gl.createBuffer()];
        gl.bindVertexArray(this.array);
        gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[0]);
        gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
        gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.buffers[1]);
        gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
        const attributes = [
            ...[3, 3, 4, 4, 4].map((count) => ({ count, type: gl.FLOAT, bytes: 4 * count })),
            ...[4, 4].map((count) => ({ count, type: gl.UNSIGNED_SHORT, bytes: 2 * count })),
        ];
        const stride = attributes.reduce((sum, { bytes }) => sum + bytes, 0);
        let offset = 0;
        attributes.forEach(({ count, type, bytes }, location) => {
            gl.enableVertexAttribArray(location);
            gl.vertexAttribPointer(location, count, type, type !== gl.FLOAT, stride, offset);
            offset += bytes;
        });
    }

    /** @returns {void} */
    dispose() {
        this.gl.deleteVertexArray(this.array);
        for (const buffer of this.buffers) this.gl.deleteBuffer(buffer);
    }
}

/** Two files of the shader pack, whose uniforms and textures are set by name. */
export class Program {
    /** @param {WebGL2RenderingContext} gl @param {string[]} sources The vertex and the fragment shader.
     * @param {string[]} options */
    constructor(gl, sources, options) {
        this.gl = gl;
        this.program = gl.createProgram();
        sources.forEach((source, stage) => {
            const shader = /** @type {WebGLShader} */ (
                gl.createShader(stage === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER)
            );
            gl.shaderSource(
                shader,
                source.replace("\n", `\n${options.map((option) => `#define ${option}\n`).join("")}`),
            );
            gl.compileShader(shader);
            gl.attachShader(this.program, shader);
        });
        gl.linkProgram(this.program);
        if (!gl.getProgramParameter(this.program, gl.LINK_STATUS))
            throw new Error(`This device refused a shader: ${gl.getProgramInfoLog(this.program)}`);
        gl.useProgram(this.program);
        /** @type {Record<number, number>} */
        const targets = {
            [gl.SAMPLER_2D]: gl.TEXTURE_2D,
            [gl.SAMPLER_3D]: gl.TEXTURE_3D,
            [gl.SAMPLER_CUBE]: gl.TEXTURE_CUBE_MAP,
            [gl.SAMPLER_2D_ARRAY_SHADOW]: gl.TEXTURE_2D_ARRAY,
        };
        let units = 0;
        this.slots = Array.from({ length: gl.getProgramParameter(this.program, gl.ACTIVE_UNIFORMS) }, (_, index) => {
            const { name, type } = /** @type {WebGLActiveInfo} */ (gl.getActiveUniform(this.program, index));
            const location = gl.getUniformLocation(this.program, name);
            const unit = type in targets ? units++ : -1;
            if (unit >= 0) gl.uniform1i(location, unit);
            return { name: name.replace("[0]", ""), type, location, unit, target: targets[type] };
        });
    }

    /** @param {Uniforms} uniforms @param {Textures} textures @returns {void} */
    use(uniforms, textures) {
        const gl = this.gl;
        gl.useProgram(this.program);
        for (const { name, type, location, unit, target } of this.slots) {
            const values = /** @type {number[] | undefined} */ (uniforms[name]);
            if (unit >= 0) {
                gl.activeTexture(gl.TEXTURE0 + unit);
                gl.bindTexture(target, textures[name] ?? null);
            } else if (!values) continue;
            else if (type === gl.FLOAT) gl.uniform1fv(location, values);
            else if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, values);
            else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, values);
            else if (type === gl.FLOAT_VEC4) gl.uniform4fv(location, values);
            else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, false, values);
            else gl.uniformMatrix4fv(location, false, values);
        }
    }
}
