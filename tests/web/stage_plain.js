// What the tests of the module do with a bare context. It runs in the page.

/** It lacks the extensions whose names hold `hidden`, unless that is empty. */
export function makeContext(hidden) {
    const gl = document.createElement("canvas").getContext("webgl2");
    gl.getOwnExtension = gl.getExtension;
    if (hidden) gl.getExtension = (name) => (name.includes(hidden) ? null : gl.getOwnExtension(name));
    return gl;
}

/** Runs `work` with a state that would spoil any draw or upload, and throws if `work` has changed that state. */
export function underHostileState(gl, work) {
    const switches = [gl.BLEND, gl.CULL_FACE, gl.SCISSOR_TEST, gl.RASTERIZER_DISCARD];
    const texture = gl.createTexture();
    const sampler = gl.createSampler();
    for (const name of switches) gl.enable(name);
    gl.blendFunc(gl.ZERO, gl.ONE);
    gl.cullFace(gl.FRONT_AND_BACK);
    gl.scissor(0, 0, 1, 1);
    gl.colorMask(false, true, false, true);
    gl.viewport(1, 2, 3, 4);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 1);
    gl.activeTexture(gl.TEXTURE2);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, texture);
    gl.bindSampler(2, sampler);

    const names = ["COLOR_WRITEMASK", "VIEWPORT", "UNPACK_FLIP_Y_WEBGL", "UNPACK_SKIP_PIXELS", "ACTIVE_TEXTURE"];
    const bindings = ["TEXTURE_BINDING_2D_ARRAY", "SAMPLER_BINDING", "DRAW_FRAMEBUFFER_BINDING", "CURRENT_PROGRAM"];
    const valueOf = (name) => String(gl.getParameter(name));
    const readState = () => [
        ...[...switches, ...names.map((name) => gl[name])].map(valueOf),
        ...bindings.map((name) => gl.getParameter(gl[name])),
    ];
    const before = readState();
    work();
    if (readState().some((value, index) => value !== before[index])) throw new Error("The state has changed.");

    for (const name of switches) gl.disable(name);
    gl.colorMask(true, true, true, true);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 0);
}

/** The first page as irradiance / pi in RGB, from v = 0. A blit decodes whichever format the page has. */
export function readLightmap(gl, lighting) {
    const side = lighting.stored.pageSize;
    const [{ lightmap, scale }] = lighting.pages;
    gl.getOwnExtension("EXT_color_buffer_float");
    const copy = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, copy);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, side, side);
    const target = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, target);
    gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, copy);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, lightmap, 0);
    gl.blitFramebuffer(0, 0, side, side, 0, 0, side, side, gl.COLOR_BUFFER_BIT, gl.NEAREST);

    const rgba = new Float32Array(4 * side * side);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.FLOAT, rgba);
    return rgba.filter((_, index) => index % 4 < 3).map((value) => value * scale);
}
