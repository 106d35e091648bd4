// Draws a frame in the order that bake-preview does: lightmap, sky, baked light, then each real-time light.
import { BakedLight } from "viewer/baked_light.js";
import { meter } from "viewer/exposure.js";
import { Program, makeTexture } from "viewer/gl.js";
import { lightsFor, propsFor, shadowSpheresOf } from "viewer/props.js";
import { Uploads } from "viewer/uploads.js";
import { decodeSrgb } from "viewer/widgets.js";
import { MAX_SPLITS, SHADOW_SIZE, lightUniforms, selectSplits } from "viewer/shadows.js";
import { clipFromWorld, placing } from "viewer/frustum.js";
import { WHITE, length, multiply, scale, subtract } from "web/vector.js";

const LIGHT_VIEWS = ["shaded", "diffuse", "lightmap", "probes", "atlas", "cubemap"];
/** The side of the frame that is metered. */
const METER_SIZE = 64;
/** By how many times a metered exposure may differ from that of its frame. Bytes hold little range. */
const METER_TOLERANCE = { halves: 100, bytes: 1.2 };

/** @param {string} prefix @param {string} name @returns {string} */
const optionFor = (prefix, name) => prefix + name.toUpperCase().replaceAll("-", "_");

/** The shaders write the depth, so clip z only has to clip: z = -near leaves a near plane and no far one.
 * @param {Frustum} camera @returns {Vec} */
function cameraClipFromWorld(camera) {
    const matrix = clipFromWorld(camera);
    for (const column of [0, 1, 2]) matrix[4 * column + 2] = 0;
    matrix[4 * 3 + 2] = -camera.near;
    return matrix;
}

export class Renderer {
    /** @param {WebGL2RenderingContext} gl @param {Record<string, string>} shaders @param {Stage} stage */
    constructor(gl, shaders, stage) {
        this.gl = gl;
        this.shaders = shaders;
        /** @type {Map<string, Program>} */
        this.programs = new Map();
        this.halves = Boolean(
            gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float"),
        );
        this.stage = stage;
        this.uploads = new Uploads(gl, stage);
        this.baked = new BakedLight(stage.lighting);
        /** @type {Record<string, WebGLTexture>} */
        this.textures = {};
        this.shadowFramebuffer = gl.createFramebuffer();
        this.framebuffer = gl.createFramebuffer();
        this.depth = gl.createRenderbuffer();
        this.frameSize = [0, 0];
    }

    /** Draws another bake from now on. @param {Stage} stage @returns {void} */
    show(stage) {
        this.stage = stage;
        this.uploads = new Uploads(this.gl, stage, this.uploads);
        this.baked.lighting = stage.lighting;
    }

    /** @param {string} view @returns {boolean} Whether it is exposed. Any other is a diagram. */
    showsLight(view) {
        return LIGHT_VIEWS.includes(view);
    }

    /** @param {string} vertex @param {string} fragment @param {string[]} options @returns {Program} */
    program(vertex, fragment, options) {
        const key = [fragment, ...options].join();
        const program =
            this.programs.get(key) ?? new Program(this.gl, [this.shaders[vertex], this.shaders[fragment]], options);
        this.programs.set(key, program);
        return program;
    }

    /** @param {number} page @returns {Textures} What every draw has, and that page of the lightmap. */
    texturesFor(page) {
        const overflow = this.uploads.overflow[page];
        return { ...this.textures, ...this.baked.textures(page, overflow), u_overflow: overflow };
    }

    /** @param {BakeDraw} draw @param {string} stage @param {string[]} options @param {Uniforms} uniforms
     * @returns {void} */
    draw(draw, stage, options, uniforms) {
        const gl = this.gl;
        const textures = this.texturesFor(draw.page);
        for (const [sampler, image] of Object.entries(draw.images)) textures[sampler] = this.uploads.images[image];
        const volume = this.uploads.volumes.get(draw);
        if (volume) textures.u_lightVolume = volume.texture;
        if (draw.doubleSided || stage === "shadow") gl.disable(gl.CULL_FACE);
        else gl.enable(gl.CULL_FACE);
        this.program(stage === "shadow" ? "shadow.vert" : "surface.vert", `${stage}.frag`, [
            ...options,
            ...draw.options,
        ]).use(
            { u_worldFromObject: placing({ centre: [0, 0, 0], radius: 1 }), ...draw.uniforms, ...uniforms },
            textures,
        );
        gl.drawElements(gl.TRIANGLES, draw.count, gl.UNSIGNED_INT, 4 * draw.first);
    }

    /** @param {string} fragment @param {string[]} options @param {Uniforms} uniforms @param {number} [page]
     * @returns {void} */
    fill(fragment, options, uniforms, page = 0) {
        this.gl.disable(this.gl.DEPTH_TEST);
        this.gl.disable(this.gl.BLEND);
        this.program("fullscreen.vert", fragment, options).use(uniforms, this.texturesFor(page));
        this.gl.drawArrays(this.gl.TRIANGLES, 0, 3);
    }

    /** Without half floats the frame clips at 1, where it would have rolled off.
     * @param {number} width @param {number} height @returns {void} */
    bindFrame(width, height) {
        const gl = this.gl;
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
        gl.viewport(0, 0, width, height);
        if (this.frameSize[0] === width && this.frameSize[1] === height) return;
        this.frameSize = [width, height];
        gl.deleteTexture(this.textures.u_frame ?? null);
        this.textures.u_frame = makeTexture(gl, gl.TEXTURE_2D, false);
        gl.texStorage2D(gl.TEXTURE_2D, 1, this.halves ? gl.RGBA16F : gl.SRGB8_ALPHA8, width, height);
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.textures.u_frame, 0);
        gl.bindRenderbuffer(gl.RENDERBUFFER, this.depth);
        gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT24, width, height);
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, this.depth);
    }

    /** @param {Uniforms[]} splits @param {BakeDraw[]} draws @returns {void} */
    drawShadows(splits, draws) {
        const gl = this.gl;
        if (!this.textures.u_shadowMap) {
            this.textures.u_shadowMap = makeTexture(gl, gl.TEXTURE_2D_ARRAY, false);
            gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.DEPTH_COMPONENT16, SHADOW_SIZE, SHADOW_SIZE, MAX_SPLITS);
            gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
        }
        gl.bindFramebuffer(gl.FRAMEBUFFER, this.shadowFramebuffer);
        gl.viewport(0, 0, SHADOW_SIZE, SHADOW_SIZE);
        gl.depthMask(true);
        splits.forEach((split, layer) => {
            gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, this.textures.u_shadowMap, 0, layer);
            gl.clear(gl.DEPTH_BUFFER_BIT);
            for (const draw of draws) this.draw(draw, "shadow", [], split);
        });
    }

    /** @param {State} state @param {Frustum} camera @param {Vec[]} colors @param {number} exposure
     * @returns {Uniforms} */
    frameUniforms(state, camera, colors, exposure) {
        const sky = this.stage.lighting.environment;
        const aspect = camera.halfSize[0] / camera.halfSize[1];
        return {
            u_clipFromWorld: cameraClipFromWorld(camera),
            u_depthRange: [camera.far, Math.log2(camera.far / camera.near)],
            u_eye: camera.eye,
            u_exposure: [exposure],
            u_directionFromClip: [
                ...scale(camera.right, camera.halfSize[0]),
                ...scale(camera.up, camera.halfSize[1]),
                ...camera.forward,
            ],
            u_skyColor:
                state.view === "cubemap"
                    ? scale(WHITE, 0.3 / (exposure * (sky?.sh[1] || 1)))
                    : (colors[this.stage.bake.skySwitch] ?? WHITE),
            u_skyMip: [state.view === "cubemap" ? state.mip : 0],
            u_aspect: [Math.max(aspect, 1), Math.max(1 / aspect, 1)],
            ...this.baked.skyUniforms(exposure),
        };
    }

    /** @param {State} state @param {Frustum} camera @param {Vec[]} colors @param {number} exposure
     * @param {Uniforms} frame @returns {void} */
    drawScene(state, camera, colors, exposure, frame) {
        const gl = this.gl;
        const bake = this.stage.bake;
        const draws = [...bake.draws, ...propsFor(this.stage, state)];
        const [width, height] = this.frameSize;
        const options = [
            ...bake.options,
            "LOG_DEPTH",
            optionFor("VIEW_", state.view),
            ...[...state.without].sort().map((name) => optionFor("NO_", name)),
        ];
        const lights = ["shaded", "diffuse", "probes", "shadow-splits"].includes(state.view)
            ? lightsFor(bake, state)
            : [];
        /** @param {BakeDraw} draw */
        const distance = (draw) => length(subtract(draw.centre, camera.eye));
        gl.enable(gl.DEPTH_TEST);
        gl.enable(gl.BLEND);
        gl.depthFunc(gl.LEQUAL);
        for (const group of [
            draws.filter((draw) => !draw.blended),
            draws.filter((draw) => draw.blended).sort((a, b) => distance(b) - distance(a)),
        ]) {
            if (group.length === 0) continue;
            gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
            gl.depthMask(!group[0].blended);
            for (const draw of group) {
                const light = this.baked.drawUniforms(draw, exposure);
                const emission = multiply(draw.emission, colors[draw.emissionSwitch] ?? WHITE);
                const volume = { u_lightVolumeScale: [(this.uploads.volumes.get(draw)?.scale ?? 0) * exposure] };
                this.draw(draw, "surface", options, {
                    ...frame,
                    ...volume,
                    ...light,
                    u_emission: scale(emission, exposure),
                });
            }
            for (const light of lights) {
                const splits = selectSplits(
                    light,
                    state.without.has("shadow-spheres") ? [] : shadowSpheresOf(bake),
                    cameraClipFromWorld(camera),
                    bake.bounds,
                );
                // A single light's shadows are still there from the opaque group.
                // A mixed light needs a shadow map only of what moves.
                const casters = draws.filter((draw) => draw.castsShadow && (draw.moves || !light.mask));
                const live = !light.mask || casters.length > 0;
                if (live && (lights.length > 1 || !group[0].blended)) this.drawShadows(splits, casters);
                this.bindFrame(width, height);
                gl.blendFunc(gl.ONE, gl.ONE);
                gl.depthMask(false);
                const intensity = scale(multiply(light.intensity, colors[light.lightSwitch] ?? WHITE), exposure);
                const uniforms = {
                    ...frame,
                    ...lightUniforms(light, splits),
                    ...light.mask,
                    u_lightIntensity: intensity,
                };
                const lightOptions = [
                    ...options,
                    ...(light.mask ? ["MIXED"] : []),
                    ...(live ? [] : ["NO_LIVE_SHADOW"]),
                ];
                const lit = group.filter((draw) => !light.mask || draw.options.includes("LIGHTMAP"));
                for (const draw of lit) this.draw(draw, "light", lightOptions, uniforms);
            }
        }
    }

    /** Into the frame that is bound.
     * @param {State} state @param {Frustum} camera @param {Vec[]} colors @param {number} exposure
     * @param {Uniforms} [more] @returns {void} */
    drawFrame(state, camera, colors, exposure, more = {}) {
        const gl = this.gl;
        const { bake, lighting } = this.stage;
        const frame = { ...this.frameUniforms(state, camera, colors, exposure), ...more };
        gl.bindVertexArray(this.uploads.mesh.array);
        gl.depthMask(true);
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        // Alpha stays 0 where no surface is drawn, which is how cracks are found.
        gl.colorMask(true, true, true, false);
        if (state.view === "atlas")
            this.fill("atlas.frag", [], { ...frame, ...this.baked.pageUniforms(state.page, exposure) }, state.page);
        else if (lighting.environment && this.showsLight(state.view)) this.fill("sky.frag", bake.options, frame);
        gl.colorMask(true, true, true, true);
        if (bake.views.includes(state.view)) this.drawScene(state, camera, colors, exposure, frame);
    }

    /** @param {Vec[]} colors @returns {void} */
    updateLight(colors) {
        this.baked.update(this.stage.bake.layers, colors);
        for (const volume of this.uploads.volumes.values()) volume.update(this.stage.lighting);
    }

    /** @returns {ArrayLike<number>} The frame, as linear RGBA. */
    readFrame() {
        const gl = this.gl;
        const [width, height] = this.frameSize;
        const pixels = this.halves ? new Float32Array(4 * width * height) : new Uint8Array(4 * width * height);
        gl.readPixels(0, 0, width, height, gl.RGBA, this.halves ? gl.FLOAT : gl.UNSIGNED_BYTE, pixels);
        return this.halves ? pixels : Array.from(pixels, (byte) => decodeSrgb(byte / 255));
    }

    /** An exposure that suits the scene. The spot light and unlit materials follow the exposure, and have no say in it.
     * @param {State} state @param {Frustum} camera @param {Vec[]} colors @returns {number} */
    meter(state, camera, colors) {
        const view = this.stage.bake.views.includes(state.view) ? state.view : "shaded";
        const metered = { ...state, view, torch: { ...state.torch, on: false } };
        this.updateLight(colors);
        /** @param {number} exposure */
        const draw = (exposure) => {
            this.bindFrame(METER_SIZE, METER_SIZE);
            this.drawFrame(metered, camera, colors, exposure, { u_unlitWhite: [0] });
            return this.readFrame();
        };
        return meter(draw, state.exposure, this.halves ? METER_TOLERANCE.halves : METER_TOLERANCE.bytes);
    }

    /** @param {State} state @param {Frustum} camera @param {Vec[]} colors One for each switch.
     * @param {number} supersampling @returns {void} */
    render(state, camera, colors, supersampling) {
        const gl = this.gl;
        const light = this.showsLight(state.view);
        this.updateLight(colors);
        this.bindFrame(gl.drawingBufferWidth * supersampling, gl.drawingBufferHeight * supersampling);
        this.drawFrame(state, camera, colors, light ? state.exposure * 2 ** state.stops : 1);
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
        this.fill("display.frag", ["CLOSE_CRACKS"], { u_factor: [supersampling], u_diagram: [Number(!light)] });
    }
}
