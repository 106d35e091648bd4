// The module draws in the middle of an engine's frame, and engines cache what they have set. So it sets all that it
// depends on, and puts back all that it has changed.

/** The module binds textures to units below this one. */
const UNITS = 4;

/** @param {WebGL2RenderingContext} gl @returns {(() => void)[]} What undoes it. */
function clearSwitches(gl) {
    const switches = [gl.BLEND, gl.CULL_FACE, gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.DITHER];
    const enabled = [...switches, gl.RASTERIZER_DISCARD].filter((name) => gl.isEnabled(name));
    for (const name of enabled) gl.disable(name);
    return enabled.map((name) => () => gl.enable(name));
}

/** @param {WebGL2RenderingContext} gl @returns {(() => void)[]} */
function unpackTightly(gl) {
    const conversions = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL];
    const strides = [gl.UNPACK_ROW_LENGTH, gl.UNPACK_IMAGE_HEIGHT];
    const skips = [gl.UNPACK_SKIP_PIXELS, gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_IMAGES];
    return [...conversions, ...strides, ...skips, gl.UNPACK_ALIGNMENT].map((name) => {
        const before = gl.getParameter(name);
        gl.pixelStorei(name, name === gl.UNPACK_ALIGNMENT ? 1 : 0);
        return () => gl.pixelStorei(name, before);
    });
}

/** @param {WebGL2RenderingContext} gl @param {number} unit @returns {() => void} */
function borrowUnit(gl, unit) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    const sampler = gl.getParameter(gl.SAMPLER_BINDING);
    const bindings = [
        [gl.TEXTURE_2D, gl.getParameter(gl.TEXTURE_BINDING_2D)],
        [gl.TEXTURE_2D_ARRAY, gl.getParameter(gl.TEXTURE_BINDING_2D_ARRAY)],
        [gl.TEXTURE_3D, gl.getParameter(gl.TEXTURE_BINDING_3D)],
        [gl.TEXTURE_CUBE_MAP, gl.getParameter(gl.TEXTURE_BINDING_CUBE_MAP)],
    ];
    gl.bindSampler(unit, null);
    return () => {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindSampler(unit, sampler);
        for (const [target, texture] of bindings) gl.bindTexture(target, texture);
    };
}

/** @param {WebGL2RenderingContext} gl @returns {() => void} */
function borrowBindings(gl) {
    const unit = gl.getParameter(gl.ACTIVE_TEXTURE);
    const framebuffer = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING);
    const program = gl.getParameter(gl.CURRENT_PROGRAM);
    const vertexArray = gl.getParameter(gl.VERTEX_ARRAY_BINDING);
    const vertices = gl.getParameter(gl.ARRAY_BUFFER_BINDING);
    const pixels = gl.getParameter(gl.PIXEL_UNPACK_BUFFER_BINDING);
    const [left, bottom, width, height] = gl.getParameter(gl.VIEWPORT);
    const [red, green, blue, alpha] = gl.getParameter(gl.COLOR_WRITEMASK);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
    gl.colorMask(true, true, true, true);
    return () => {
        gl.activeTexture(unit);
        gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
        // A program that was deleted while in use is gone by now.
        gl.useProgram(gl.isProgram(program) ? program : null);
        gl.bindVertexArray(vertexArray);
        gl.bindBuffer(gl.ARRAY_BUFFER, vertices);
        gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, pixels);
        gl.viewport(left, bottom, width, height);
        gl.colorMask(red, green, blue, alpha);
    };
}

/** @template Result @param {WebGL2RenderingContext} gl @param {() => Result} work @returns {Result} */
export function inPlainState(gl, work) {
    const restoreBindings = borrowBindings(gl);
    const restoreUnits = Array.from({ length: UNITS }, (_, unit) => borrowUnit(gl, unit));
    const undo = [...clearSwitches(gl), ...unpackTightly(gl), ...restoreUnits, restoreBindings];
    try {
        return work();
    } finally {
        for (const step of undo) step();
    }
}
