// Applies an export to a scene in Babylon.js. types/babylon.d.ts describes it.
/** @import { AbstractMesh, Engine, Light, Material, Scene, SubMesh, TransformNode } from "@babylonjs/core" */
/** @import { MaterialDefines, UniformBuffer } from "@babylonjs/core" */
/** @import { Source } from "./types/index.js" */
/** @import { Level } from "./types/level.js" */
/** @import { Bounds } from "./level.js" */
import { WebGLHardwareTexture } from "@babylonjs/core/Engines/WebGL/webGLHardwareTexture.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { InternalTexture, InternalTextureSource } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { ThinTexture } from "@babylonjs/core/Materials/Textures/thinTexture.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { LIGHTMAP_UV_IN, LIGHTMAP_UV_OUT, SAMPLERS, UNIFORM_TYPES, fragmentDefinitions } from "./engine_shader.js";
import { BakedLevel, MaterialLight } from "./level.js";

/** It takes the place of Babylon's own indirect light, so an environment does not light twice. */
const LIGHTING = `
    bake_Surface bakeSurface;
    float bakeMetallic = 0.0;
    bakeSurface.specularWeight = 1.0;
    #ifdef METALLICWORKFLOW
    bakeMetallic = reflectivityOut.metallic;
    bakeSurface.specularWeight = mix(reflectivityOut.specularWeight, 1.0, bakeMetallic);
    #endif
    bakeSurface.place = vPositionW;
    bakeSurface.lightmapUv = bake_lightmapUv;
    bakeSurface.toEye = viewDirectionW;
    bakeSurface.vertexNormal = faceforward(geometricNormalW, -normalW, geometricNormalW);
    bakeSurface.mappedNormal = normalW;
    bakeSurface.albedo = baseColor * (1.0 - bakeMetallic);
    bakeSurface.reflectance = reflectivityOut.colorReflectanceF0;
    bakeSurface.perceptualRoughness = reflectivityOut.roughness;
    bakeSurface.sheenColorAndRoughness = vec4(0.0);
    bakeSurface.occlusion = aoOut.ambientOcclusionColor.r;
    #ifdef SHEEN
    bakeSurface.sheenColorAndRoughness = vec4(sheenOut.sheenColor, sheenOut.sheenRoughness);
    #endif
    #ifdef SS_REFRACTION
    bakeSurface.albedo *= subSurfaceOut.refractionOpacity;
    #endif
    #ifdef REFLECTION
    finalIrradiance = vec3(0.0);
    finalRadianceScaled = vec3(0.0);
    #if defined(SHEEN) && defined(ENVIRONMENTBRDF)
    sheenOut.finalSheenRadianceScaled = vec3(0.0);
    #endif
    #endif
    finalAmbient = bake_lightSurface(bakeSurface);
    finalEmissive *= u_emissionGain;
`;

/** The sky is a box around the eye, which is pressed flat just short of the far plane. */
const SKY_VERTEX = "gl_Position.z = 0.9999999 * gl_Position.w;";
const SKY_FRAGMENT = "finalColor = vec4(bake_skyToward(-viewDirectionW), 1.0);";

const PLUGIN_NAME = "BakedLight";
/** After the plugins that Babylon gives each material. */
const PLUGIN_PRIORITY = 1000;

/** @param {AbstractMesh} mesh @returns {Bounds} */
function boundsOf(mesh) {
    const { centerWorld, extendSizeWorld } = mesh.getBoundingInfo().boundingBox;
    return { centre: centerWorld.asArray(), halfSize: extendSizeWorld.asArray() };
}

class BakedLightPlugin extends MaterialPluginBase {
    /** @param {Material} material @param {Adapter} adapter @param {MaterialLight} light @param {boolean} isSky */
    constructor(material, adapter, light, isSky) {
        // Babylon tells programs apart by their defines alone.
        const variant = ["BAKE", ...(isSky ? ["SKY"] : []), ...light.options].join("_").replaceAll(" ", "_");
        super(material, PLUGIN_NAME, PLUGIN_PRIORITY, { [variant]: true }, false);
        this.adapter = adapter;
        this.light = light;
        this.isSky = isSky;
        /** @type {WeakMap<AbstractMesh, MaterialLight>} */
        this.movers = new WeakMap();
        this.doNotSerialize = true;
        this.registerForExtraEvents = true;
        this._pluginManager._addPlugin(this);
        this._enable(true);
    }

    /** @override @returns {string} */
    getClassName() {
        return "BakedLightPlugin";
    }

    /** @override @param {MaterialDefines} defines @returns {void} */
    prepareDefinesBeforeAttributes(defines) {
        if (this.light.lightmapped) defines._needUVs = true;
    }

    /** @override @param {string[]} samplers @returns {void} */
    getSamplers(samplers) {
        samplers.push(...SAMPLERS);
    }

    /** @override @returns {{externalUniforms: string[]}} */
    getUniforms() {
        return { externalUniforms: Object.keys(UNIFORM_TYPES) };
    }

    /** @override @param {string} stage @returns {Record<string, string>} */
    getCustomCode(stage) {
        if (stage === "vertex") {
            const uv = this.light.lightmapped ? "uv2Updated" : "vec2(0.0)";
            const end = `bake_lightmapUv = ${uv};\n${this.isSky ? SKY_VERTEX : ""}`;
            return { CUSTOM_VERTEX_DEFINITIONS: LIGHTMAP_UV_OUT, CUSTOM_VERTEX_MAIN_END: end };
        }
        return {
            CUSTOM_FRAGMENT_DEFINITIONS: LIGHTMAP_UV_IN + fragmentDefinitions(this.light.options, "defined(SHEEN)"),
            CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: this.isSky ? "" : `#ifndef UNLIT\n${LIGHTING}\n#endif`,
            CUSTOM_FRAGMENT_BEFORE_FOG: this.isSky ? SKY_FRAGMENT : "",
        };
    }

    /** @param {AbstractMesh} mesh One that has no lightmap. @returns {MaterialLight} */
    lightAt(mesh) {
        const light =
            this.movers.get(mesh) ?? new MaterialLight(this.adapter.level, { bake_emission_light: this.light.layer });
        this.movers.set(mesh, light);
        light.follow(boundsOf(mesh));
        return light;
    }

    /** It is called for every draw, also when the material is still bound from the last one.
     * @override @param {UniformBuffer} buffer @param {Scene} scene @param {Engine} engine @param {SubMesh} subMesh
     * @returns {void} */
    hardBindForSubMesh(buffer, scene, engine, subMesh) {
        const adapter = this.adapter;
        const effect = subMesh.effect;
        if (!effect) return;
        adapter.followRoot();
        const light = this.light.lightmapped || this.isSky ? this.light : this.lightAt(subMesh.getMesh());
        light.refresh();
        for (const [name, type] of Object.entries(UNIFORM_TYPES)) {
            const value = light.uniforms[/** @type {keyof typeof UNIFORM_TYPES} */ (name)];
            if (typeof value === "number") effect.setFloat(name, value);
            else if (value instanceof Float32Array && type === "mat4") effect.setMatrices(name, value);
            else if (value && type === "vec2") effect.setFloatArray2(name, value);
            else if (value && type === "vec3") effect.setFloatArray3(name, value);
            else if (value) effect.setFloatArray4(name, value);
        }
        for (const name of SAMPLERS) {
            const texture = light.textures[name];
            if (texture) effect.setTexture(name, adapter.wrap(texture, name === "u_env"));
        }
    }
}

class Adapter {
    /** @param {TransformNode} root @param {BakedLevel} level */
    constructor(root, level) {
        this.root = root;
        this.scene = root.getScene();
        this.level = level;
        this.inverse = new Matrix();
        /** @type {WeakMap<WebGLTexture, ThinTexture>} */
        this.wrappers = new WeakMap();
        /** @type {WeakMap<Material, MaterialLight>} */
        this.lit = new WeakMap();
        /** @type {WeakSet<AbstractMesh>} */
        this.meshes = new WeakSet();
        const own = this.scene.lights.filter((light) => light.isDescendantOf(root));
        /** @type {Map<Light, number>} The level's live lights, with the intensities that they came with. */
        this.lights = new Map(own.map((light) => [light, light.intensity]));
        this.add(root);
        this.sky = level.lighting.environment && this.makeSky();
        // Between frames, where drawing the tiles interrupts no pass.
        this.observer = this.scene.onBeforeRenderObservable.add(() => level.update());
    }

    /** @returns {void} */
    followRoot() {
        this.root.getWorldMatrix().invertToRef(this.inverse).copyToArray(this.level.bakeFromWorld);
    }

    /** Babylon's own wrapWebGLTexture() takes no cubemap, and changes the filters.
     * @param {WebGLTexture} texture @param {boolean} cube @returns {ThinTexture} */
    wrap(texture, cube) {
        const known = this.wrappers.get(texture);
        if (known) return known;
        const engine = this.scene.getEngine();
        const internal = new InternalTexture(engine, InternalTextureSource.External, true);
        internal._hardwareTexture = new WebGLHardwareTexture(texture, this.level.lighting.gl);
        internal.isCube = cube;
        internal.isReady = true;
        const wrapper = new ThinTexture(internal);
        const clampToEdge = 0;
        wrapper.wrapU = clampToEdge;
        wrapper.wrapV = clampToEdge;
        wrapper.anisotropicFilteringLevel = 1;
        this.wrappers.set(texture, wrapper);
        return wrapper;
    }

    /** @param {AbstractMesh} mesh @param {Material} material @returns {void} */
    light(mesh, material) {
        const marks = material.metadata?.gltf?.extras ?? {};
        if (marks.bake_drawn === false) mesh.isVisible = false;
        if (!(material instanceof PBRMaterial) || material.unlit) return;
        let light = this.lit.get(material);
        if (!light) {
            light = new MaterialLight(this.level, marks);
            this.lit.set(material, light);
            new BakedLightPlugin(material, this, light, false);
        }
        if (!light.lightmapped) return;
        if (!mesh.isVerticesDataPresent("uv2")) {
            throw new Error(
                `The mesh "${mesh.name}" has lost its lightmap's UVs. See the docs for an optimiser's flags.`,
            );
        }
        light.cover(boundsOf(mesh));
    }

    /** @param {TransformNode} thing @returns {void} */
    add(thing) {
        this.root.computeWorldMatrix(true);
        this.followRoot();
        const itself = "subMeshes" in thing ? [/** @type {AbstractMesh} */ (thing)] : [];
        for (const mesh of [...itself, ...thing.getChildMeshes()]) {
            if (this.meshes.has(mesh)) continue;
            this.meshes.add(mesh);
            mesh.computeWorldMatrix(true);
            for (const subMesh of mesh.subMeshes ?? []) {
                const material = subMesh.getMaterial(false);
                if (material) this.light(mesh, material);
            }
        }
    }

    /** @returns {AbstractMesh} */
    makeSky() {
        const material = new PBRMaterial("bake_sky", this.scene);
        material.unlit = true;
        material.backFaceCulling = false;
        material.disableDepthWrite = true;
        material.fogEnabled = false;
        new BakedLightPlugin(material, this, new MaterialLight(this.level, {}), true);
        const sky = CreateBox("bake_sky", { size: 2 }, this.scene);
        sky.material = material;
        sky.infiniteDistance = true;
        sky.isPickable = false;
        sky.alwaysSelectAsActiveMesh = true;
        return sky;
    }

    /** @param {number} exposure @returns {void} */
    exposeLights(exposure) {
        for (const [light, intensity] of this.lights) light.intensity = intensity * exposure;
    }

    /** @returns {void} */
    dispose() {
        this.observer.remove();
        this.sky?.material?.dispose();
        this.sky?.dispose();
    }
}

/** @param {TransformNode} root @param {Source} source @returns {Promise<Level<TransformNode>>} */
export async function applyBake(root, source) {
    if (!root?.getChildMeshes)
        throw new TypeError("applyBake() takes the first loaded mesh, and the export's address.");
    const level = await BakedLevel.load(/** @type {Engine} */ (root.getEngine())._gl, source);
    try {
        return level.handleFor(new Adapter(root, level));
    } catch (error) {
        level.lighting.dispose();
        throw error;
    }
}
