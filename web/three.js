// Applies an export to a scene in three.js. types/three.d.ts describes it.
/** @import { Source } from "./types/index.js" */
/** @import { Level } from "./types/level.js" */
/** @import { Bounds } from "./level.js" */
import * as THREE from "three";
import { LIGHTMAP_UV_IN, LIGHTMAP_UV_OUT, SAMPLERS, UNIFORM_TYPES, fragmentDefinitions } from "./engine_shader.js";
import { BakedLevel, MaterialLight } from "./level.js";

/** It takes the place of three's own indirect light, so an environment or an ambient light does not light twice. */
const LIGHTING = `
    bake_Surface bakeSurface;
    mat3 bakeWorldFromView = transpose(mat3(viewMatrix));
    bakeSurface.place = bakeWorldFromView * (-vViewPosition - viewMatrix[3].xyz);
    bakeSurface.lightmapUv = bake_lightmapUv;
    bakeSurface.toEye = bakeWorldFromView * geometryViewDir;
    bakeSurface.vertexNormal = bakeWorldFromView * nonPerturbedNormal;
    bakeSurface.mappedNormal = bakeWorldFromView * normal;
    bakeSurface.albedo = material.diffuseContribution;
    bakeSurface.reflectance = material.specularColorBlended;
    bakeSurface.specularWeight = material.specularF90;
    bakeSurface.perceptualRoughness = roughnessFactor;
    bakeSurface.sheenColorAndRoughness = vec4(0.0);
    bakeSurface.occlusion = 1.0;
    #ifdef USE_SHEEN
    bakeSurface.sheenColorAndRoughness = vec4(material.sheenColor, material.sheenRoughness);
    sheenSpecularIndirect = vec3(0.0);
    #endif
    #ifdef USE_AOMAP
    bakeSurface.occlusion = ambientOcclusion;
    #endif
    #if defined(USE_TRANSMISSION) && defined(USE_TRANSMISSIONMAP)
    bakeSurface.albedo *= 1.0 - transmission * texture(transmissionMap, vTransmissionMapUv).r;
    #elif defined(USE_TRANSMISSION)
    bakeSurface.albedo *= 1.0 - transmission;
    #endif
    reflectedLight.indirectDiffuse = vec3(0.0);
    reflectedLight.indirectSpecular = bake_lightSurface(bakeSurface);
    totalEmissiveRadiance *= u_emissionGain;
`;

/** One triangle over the whole picture, just short of the far plane. */
const SKY_VERTEX = `
    out vec3 v_direction;
    void main() {
        vec2 clip = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
        vec4 point = inverse(projectionMatrix) * vec4(clip, 0.0, 1.0);
        v_direction = transpose(mat3(viewMatrix)) * (isOrthographic ? vec3(0.0, 0.0, -1.0) : point.xyz / point.w);
        gl_Position = vec4(clip, 0.999, 1.0);
    }
`;
const SKY_FRAGMENT = `
    in vec3 v_direction;
    void main() {
        gl_FragColor = vec4(bake_skyToward(normalize(v_direction)), 1.0);
        #include <tonemapping_fragment>
        #include <colorspace_fragment>
    }
`;

/** @param {string} source @param {string} mark @param {(mark: string) => string} edit @returns {string} */
function patched(source, mark, edit) {
    if (source.includes(mark)) return source.replace(mark, edit);
    throw new Error(`three.js r${THREE.REVISION} has no "${mark}" in its shaders, so it cannot show baked light.`);
}

/** @param {THREE.Mesh} mesh @returns {Bounds} */
function boundsOf(mesh) {
    // A skinned mesh and an instanced one have boxes of their own.
    const owner = "boundingBox" in mesh ? /** @type {THREE.SkinnedMesh} */ (mesh) : mesh.geometry;
    if (!owner.boundingBox) owner.computeBoundingBox();
    const box = new THREE.Box3().copy(/** @type {THREE.Box3} */ (owner.boundingBox)).applyMatrix4(mesh.matrixWorld);
    const halfSize = box.getSize(new THREE.Vector3()).multiplyScalar(0.5);
    return { centre: box.getCenter(new THREE.Vector3()).toArray(), halfSize: halfSize.toArray() };
}

class Adapter {
    /** @param {THREE.WebGLRenderer} renderer @param {THREE.Object3D} root @param {BakedLevel} level */
    constructor(renderer, root, level) {
        this.renderer = renderer;
        this.root = root;
        this.level = level;
        this.inverse = new THREE.Matrix4();
        /** @type {WeakMap<THREE.Material, MaterialLight>} */
        this.lit = new WeakMap();
        /** @type {WeakSet<THREE.Mesh>} */
        this.meshes = new WeakSet();
        /** @type {Map<THREE.Light, number>} The level's live lights, with the intensities that they came with. */
        this.lights = new Map();
        root.traverse((object) => {
            if (object instanceof THREE.Light) this.lights.set(object, object.intensity);
        });
        this.add(root);
        this.sky = level.lighting.environment && this.makeSky();
        if (this.sky) root.add(this.sky);
    }

    /** @returns {void} */
    followRoot() {
        this.inverse.copy(this.root.matrixWorld).invert().toArray(this.level.bakeFromWorld);
    }

    /** @param {WebGLTexture} texture @param {boolean} cube @returns {THREE.Texture} */
    wrap(texture, cube) {
        if (!cube) return new THREE.ExternalTexture(texture);
        // three.js has no public way to take a cubemap that it did not make.
        const wrapper = new THREE.CubeTexture();
        Object.assign(/** @type {object} */ (this.renderer.properties.get(wrapper)), { __webglTexture: texture });
        return wrapper;
    }

    /** Keeps a material's uniforms up to date.
     * @param {THREE.Material} material @param {MaterialLight} light @param {boolean} moves
     * @returns {Record<string, THREE.IUniform>} */
    connect(material, light, moves) {
        /** @type {Record<string, THREE.IUniform>} */
        const uniforms = Object.fromEntries(
            [...Object.keys(UNIFORM_TYPES), ...SAMPLERS].map((name) => [name, { value: null }]),
        );
        /** @type {MaterialLight["textures"]} */
        const wrapped = {};
        const earlier = material.onBeforeRender.bind(material);
        material.onBeforeRender = (renderer, scene, camera, geometry, object, group) => {
            earlier(renderer, scene, camera, geometry, object, group);
            this.followRoot();
            if (moves) light.follow(boundsOf(/** @type {THREE.Mesh} */ (object)));
            if (!light.refresh()) return;
            for (const [name, value] of Object.entries(light.uniforms)) uniforms[name].value = value;
            for (const name of SAMPLERS) {
                const texture = light.textures[name];
                if (texture && texture !== wrapped[name]) uniforms[name].value = this.wrap(texture, name === "u_env");
                wrapped[name] = texture;
            }
        };
        return uniforms;
    }

    /** @param {THREE.Material} material @returns {MaterialLight} */
    patch(material) {
        const light = new MaterialLight(this.level, material.userData);
        const uniforms = this.connect(material, light, !light.lightmapped);
        if (light.lightmapped) material.defines = { ...material.defines, USE_UV1: "" };
        const definitions = LIGHTMAP_UV_IN + fragmentDefinitions(light.options, "defined(USE_SHEEN)");
        const uv = light.lightmapped ? "uv1" : "vec2(0.0)";
        const key = `${material.customProgramCacheKey()} bake ${light.options}`;
        const earlier = material.onBeforeCompile.bind(material);
        material.onBeforeCompile = (shader, renderer) => {
            earlier(shader, renderer);
            Object.assign(shader.uniforms, uniforms);
            shader.vertexShader = patched(
                shader.vertexShader,
                "void main() {",
                (main) => `${LIGHTMAP_UV_OUT}${main}\nbake_lightmapUv = ${uv};`,
            );
            shader.fragmentShader = patched(shader.fragmentShader, "void main() {", (main) => definitions + main);
            shader.fragmentShader = patched(
                shader.fragmentShader,
                "#include <aomap_fragment>",
                (line) => line + LIGHTING,
            );
        };
        material.customProgramCacheKey = () => key;
        material.needsUpdate = true;
        this.lit.set(material, light);
        return light;
    }

    /** @param {THREE.Mesh} mesh @param {THREE.Material} material @returns {THREE.Material} What it is to have. */
    light(mesh, material) {
        if (material.userData.bake_drawn === false) material.visible = false;
        if (!(material instanceof THREE.MeshStandardMaterial)) return material;
        if (material.userData.bake_lightmap_page === undefined) {
            // Each mesh is lit where it is, so it needs uniforms of its own.
            const own = this.lit.has(material) ? material.clone() : material;
            this.patch(own);
            return own;
        }
        if (!mesh.geometry.hasAttribute("uv1")) {
            throw new Error(
                `The mesh "${mesh.name}" has lost its lightmap's UVs. See the docs for an optimiser's flags.`,
            );
        }
        (this.lit.get(material) ?? this.patch(material)).cover(boundsOf(mesh));
        return material;
    }

    /** @param {THREE.Object3D} thing @returns {void} */
    add(thing) {
        this.root.updateWorldMatrix(true, false);
        this.followRoot();
        thing.updateWorldMatrix(true, true);
        thing.traverse((mesh) => {
            if (!(mesh instanceof THREE.Mesh) || this.meshes.has(mesh)) return;
            this.meshes.add(mesh);
            const lit = [mesh.material].flat().map((material) => this.light(mesh, material));
            mesh.material = Array.isArray(mesh.material) ? lit : lit[0];
        });
    }

    /** It has no vertices, so it is in no bounding box and no ray hits it.
     * @returns {THREE.Mesh<THREE.BufferGeometry, THREE.Material>} */
    makeSky() {
        const light = new MaterialLight(this.level, {});
        const fragmentShader = fragmentDefinitions(light.options, "0") + SKY_FRAGMENT;
        const material = new THREE.ShaderMaterial({ vertexShader: SKY_VERTEX, fragmentShader, side: THREE.DoubleSide });
        material.uniforms = this.connect(material, light, false);
        material.depthTest = false;
        material.depthWrite = false;
        const sky = new THREE.Mesh(new THREE.BufferGeometry(), material);
        sky.name = "bake_sky";
        sky.geometry.setDrawRange(0, 3);
        sky.frustumCulled = false;
        sky.renderOrder = Number.MIN_SAFE_INTEGER;
        return sky;
    }

    /** @param {number} exposure @returns {void} */
    exposeLights(exposure) {
        for (const [light, intensity] of this.lights) light.intensity = intensity * exposure;
    }

    /** @returns {void} */
    dispose() {
        this.sky?.removeFromParent();
        this.sky?.geometry.dispose();
        this.sky?.material.dispose();
    }
}

/** @param {THREE.WebGLRenderer} renderer @param {THREE.Object3D} root @param {Source} source
 * @returns {Promise<Level<THREE.Object3D>>} */
export async function applyBake(renderer, root, source) {
    if (!root?.isObject3D) throw new TypeError("applyBake() takes the renderer, gltf.scene, and the export's address.");
    const level = await BakedLevel.load(/** @type {WebGL2RenderingContext} */ (renderer.getContext()), source);
    try {
        return level.handleFor(new Adapter(renderer, root, level));
    } catch (error) {
        level.lighting.dispose();
        throw error;
    }
}
