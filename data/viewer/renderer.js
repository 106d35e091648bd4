// Draws a frame in the order that bake-preview does: lightmap, sky, baked light, then each real-time light.
/** @import { LoadedLighting } from "web/lighting.js" */
import { BakedLight, everyReflectionProbe } from "viewer/baked_light.js";
import { Program, bytesOf, makeTexture, uploadImage, uploadVertices } from "viewer/gl.js";
import { LightVolume } from "viewer/light_volume.js";
import { MAX_SPLITS, SHADOW_SIZE, lightUniforms, selectSplits } from "viewer/shadows.js";
import { clipFromWorld, placing, sphereAround } from "viewer/frustum.js";
import { positionOfProbe } from "web/probes.js";
import { WHITE, length, multiply, normalize, scale, subtract } from "web/vector.js";

const LIGHT_VIEWS = ["shaded", "diffuse", "lightmap", "probes", "atlas", "cubemap"];
const MOST_PROBES_SHOWN = 3000;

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
    /** @param {LoadedLighting} lighting @param {Bake} bake
     * @param {TexImageSource[]} images The bake's, then each page's overflow picture. */
    constructor(lighting, bake, images) {
        const gl = lighting.gl;
        this.gl = gl;
        this.bake = bake;
        /** @type {Map<string, Program>} */
        this.programs = new Map();
        this.halves = Boolean(
            gl.getExtension("EXT_color_buffer_float") ?? gl.getExtension("EXT_color_buffer_half_float"),
        );
        this.lighting = lighting;
        this.baked = new BakedLight(lighting);
        this.volumes = new Map(
            bake.draws.flatMap((draw) => (draw.lattice ? [[draw, new LightVolume(gl, draw.lattice)]] : [])),
        );
        this.images = images.map((image, i) =>
            uploadImage(gl, image, bake.images[i] ?? { file: "", srgb: false, mips: false, wraps: [1, 1] }),
        );
        /** @type {Record<string, WebGLTexture>} */
        this.textures = {};
        this.vertices = uploadVertices(gl, bake.vertices, [
            ...[3, 3, 4, 4, 4].map((count) => [count, gl.FLOAT, 4 * count, false]),
            ...Array(2).fill([4, gl.UNSIGNED_SHORT, 8, true]),
        ]);
        gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
        gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, bytesOf(bake.indices), gl.STATIC_DRAW);
        this.shadowFramebuffer = gl.createFramebuffer();
        this.framebuffer = gl.createFramebuffer();
        this.depth = gl.createRenderbuffer();
        this.frameSize = [0, 0];
        /** The sphere that the movable light aims at. */
        this.focus = bake.shadowSpheres[0] ?? {
            ...sphereAround(bake.detail),
            radius: sphereAround(bake.detail).radius / 4,
        };
    }

    /** @param {string} vertex @param {string} fragment @param {string[]} options @returns {Program} */
    program(vertex, fragment, options) {
        const key = [fragment, ...options].join();
        const program =
            this.programs.get(key) ??
            new Program(this.gl, [this.bake.shaders[vertex], this.bake.shaders[fragment]], options);
        this.programs.set(key, program);
        return program;
    }

    /** @param {number} page @returns {Textures} What every draw has, and that page of the lightmap. */
    texturesFor(page) {
        const overflow = this.images[this.bake.images.length + page];
        return { ...this.textures, ...this.baked.textures(page, overflow), u_overflow: overflow };
    }

    /** @param {BakeDraw} draw @param {string} stage @param {string[]} options @param {Uniforms} uniforms
     * @returns {void} */
    draw(draw, stage, options, uniforms) {
        const gl = this.gl;
        const textures = this.texturesFor(draw.page);
        for (const [sampler, image] of Object.entries(draw.images)) textures[sampler] = this.images[image];
        const volume = this.volumes.get(draw);
        if (volume) textures.u_lightVolume = volume.texture;
        if (draw.doubleSided || stage === "shadow") gl.disable(gl.CULL_FACE);
        else gl.enable(gl.CULL_FACE);
        this.program(stage === "shadow" ? "shadow.vert" : "surface.vert", `${stage}.frag`, [
            ...options,
            ...draw.options,
        ]).use(
            { u_worldFromObject: placing({ centre: [0, 0, 0], radius: 1 }), ...uniforms, ...draw.uniforms },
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

    /** @param {BakeSphere} sphere @param {Uniforms} [look] @returns {BakeDraw} */
    ballAt(sphere, look = {}) {
        const ball = this.bake.ball;
        return {
            ...ball,
            ...sphere,
            uniforms: {
                ...ball.uniforms,
                ...everyReflectionProbe(this.lighting),
                ...look,
                u_worldFromObject: placing(sphere),
            },
        };
    }

    /** @returns {BakeDraw[]} */
    probeBalls() {
        const grid = this.lighting.stored.probes;
        if (!grid) return [];
        const count = grid.counts[0] * grid.counts[1] * grid.counts[2];
        const step = Math.ceil(count / MOST_PROBES_SHOWN);
        return Array.from({ length: Math.ceil(count / step) }, (_, i) =>
            this.ballAt({ centre: positionOfProbe(grid, i * step), radius: grid.spacing / 10 }),
        );
    }

    /** The scene, and the balls that stand for probes, the movable light and its spheres.
     * @param {State} state @returns {BakeDraw[]} */
    drawsFor({ ball, torch, view }) {
        const draws = [...this.bake.draws];
        const { radius } = sphereAround(this.bake.detail);
        const exposure = this.bake.exposure;
        if (ball.on) draws.push(this.ballAt({ centre: ball.position, radius: radius / 20 }));
        if (view === "probes") draws.push(...this.probeBalls());
        /** @param {BakeSphere} sphere @param {number} alpha @param {Vec} glow */
        const ghost = (sphere, alpha, glow) => ({
            ...this.ballAt(sphere, { u_baseColor: [0, 0, 0, alpha], u_opaque: [0] }),
            blended: true,
            castsShadow: false,
            emission: scale(glow, 1 / exposure),
        });
        if (torch.on) draws.push(ghost({ centre: torch.position, radius: radius / 100 }, 1, [4, 4, 4]));
        if (torch.on && torch.spheres)
            draws.push(...this.shadowSpheres().map((sphere) => ghost(sphere, 0.12, [0.2, 0.8, 1])));
        return draws;
    }

    /** @returns {BakeSphere[]} */
    shadowSpheres() {
        return this.bake.shadowSpheres.length > 0 ? this.bake.shadowSpheres : [this.focus];
    }

    /** @param {State} state @returns {BakeLight[]} */
    lightsFor({ torch }) {
        if (!torch.on) return this.bake.realtimeLights;
        // At strength 1 it gives what it aims at about as much light as the picture's exposure expects.
        const toFocus = subtract(this.focus.centre, torch.position);
        const intensity = scale(WHITE, (3 * torch.strength * length(toFocus) ** 2) / this.bake.exposure);
        return [
            ...this.bake.realtimeLights,
            {
                type: "spot",
                position: torch.position,
                direction: normalize(toFocus),
                intensity,
                innerConeAngle: 0.5,
                outerConeAngle: 0.9,
                range: 1e18,
                lightSwitch: -1,
            },
        ];
    }

    /** @param {State} state @param {Frustum} camera @param {Vec[]} colors @param {number} exposure
     * @returns {Uniforms} */
    frameUniforms(state, camera, colors, exposure) {
        const sky = this.lighting.environment;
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
                    : (colors[this.bake.skySwitch] ?? WHITE),
            u_skyMip: [state.view === "cubemap" ? state.mip : 0],
            u_aspect: [Math.max(aspect, 1), Math.max(1 / aspect, 1)],
            ...this.baked.skyUniforms(exposure),
        };
    }

    /** @param {State} state @param {Frustum} camera @param {Vec[]} colors @param {number} exposure
     * @param {Uniforms} frame @returns {void} */
    drawScene(state, camera, colors, exposure, frame) {
        const gl = this.gl;
        const bake = this.bake;
        const draws = this.drawsFor(state);
        const [width, height] = this.frameSize;
        const options = [
            ...bake.options,
            "LOG_DEPTH",
            optionFor("VIEW_", state.view),
            ...[...state.without].sort().map((name) => optionFor("NO_", name)),
        ];
        const lights = ["shaded", "diffuse", "probes", "shadow-splits"].includes(state.view)
            ? this.lightsFor(state)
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
                const volume = { u_lightVolumeScale: [(this.volumes.get(draw)?.scale ?? 0) * exposure] };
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
                    state.without.has("shadow-spheres") ? [] : this.shadowSpheres(),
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

    /** @param {State} state @param {Frustum} camera @param {Vec[]} colors @param {number} supersampling
     * @returns {void} */
    render(state, camera, colors, supersampling) {
        const gl = this.gl;
        const light = LIGHT_VIEWS.includes(state.view);
        const exposure = light ? this.bake.exposure * 2 ** state.stops : 1;
        this.baked.update(colors);
        const frame = this.frameUniforms(state, camera, colors, exposure);
        for (const volume of this.volumes.values()) volume.update(this.lighting);
        this.bindFrame(gl.drawingBufferWidth * supersampling, gl.drawingBufferHeight * supersampling);
        gl.bindVertexArray(this.vertices);
        gl.depthMask(true);
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        if (state.view === "atlas")
            this.fill("atlas.frag", [], { ...frame, ...this.baked.pageUniforms(state.page, exposure) }, state.page);
        else if (this.lighting.environment && light) this.fill("sky.frag", this.bake.options, frame);
        if (this.bake.views.includes(state.view)) this.drawScene(state, camera, colors, exposure, frame);
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
        this.fill("display.frag", [], { u_factor: [supersampling], u_diagram: [Number(!light)] });
    }
}
