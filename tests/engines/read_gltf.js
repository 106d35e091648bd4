// Reads a .glb as an outside library does, however it is compressed, and writes its primitives as plain JSON.
// usage: node read_gltf.js IN.glb OUT.json [IN.glb OUT.json]...
import { readFileSync, writeFileSync } from "node:fs";
import { Logger, NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import validator from "gltf-validator";
import { MeshoptDecoder } from "meshoptimizer";

/** @param {import("@gltf-transform/core").Accessor} accessor */
function rowsOf(accessor) {
    return Array.from({ length: accessor.getCount() }, (_, index) => accessor.getElement(index, []));
}

/**
 * @param {import("@gltf-transform/core").Texture | null | undefined} texture
 * @param {import("@gltf-transform/core").TextureInfo | null | undefined} info
 * @param {import("@gltf-transform/core").Texture[]} textures
 */
function lookupOf(texture, info, textures) {
    if (!texture || !info) return null;
    const transform = info.getExtension("KHR_texture_transform");
    return {
        image: textures.indexOf(texture),
        set: transform?.getTexCoord() ?? info.getTexCoord(),
        offset: transform?.getOffset() ?? [0, 0],
        scale: transform?.getScale() ?? [1, 1],
        rotation: transform?.getRotation() ?? 0,
    };
}

/**
 * @param {import("@gltf-transform/core").Root} root
 * @param {import("@gltf-transform/core").Node} node
 * @param {import("@gltf-transform/core").Primitive} primitive
 */
function describe(root, node, primitive) {
    const textures = root.listTextures();
    const material = primitive.getMaterial();
    // An optimiser may move a mesh to a nameless child of its node.
    const named = node.getName() === "" ? (node.getParentNode() ?? node) : node;
    const semantics = primitive.listSemantics();
    return {
        node: named.getName(),
        nodeExtras: named.getExtras(),
        extras: primitive.getExtras(),
        instanced: node.getExtension("EXT_mesh_gpu_instancing") !== null,
        worldFromNode: node.getWorldMatrix(),
        material: root.listMaterials().indexOf(material),
        materialName: material?.getName(),
        materialExtras: material?.getExtras(),
        indices: primitive.getIndices() ? Array.from(primitive.getIndices().getArray()) : null,
        attributes: Object.fromEntries(semantics.map((name) => [name, rowsOf(primitive.getAttribute(name))])),
        occlusion: lookupOf(material?.getOcclusionTexture(), material?.getOcclusionTextureInfo(), textures),
        color: lookupOf(material?.getBaseColorTexture(), material?.getBaseColorTextureInfo(), textures),
    };
}

/** @param {import("@gltf-transform/core").Root} root */
function primitivesOf(root) {
    const nodes = root.listNodes().filter((node) => node.getMesh());
    return nodes.flatMap((node) => {
        const primitives = node.getMesh().listPrimitives();
        return primitives.map((primitive) => describe(root, node, primitive));
    });
}

await MeshoptDecoder.ready;
const io = new NodeIO().setLogger(new Logger(Logger.Verbosity.ERROR)).registerExtensions(ALL_EXTENSIONS);
io.registerDependencies({ "meshopt.decoder": MeshoptDecoder });
for (let index = 2; index < process.argv.length; index += 2) {
    const bytes = new Uint8Array(readFileSync(process.argv[index]));
    const report = await validator.validateBytes(bytes, { maxIssues: 0 });
    const document = await io.readBinary(bytes);
    const root = document.getRoot();
    const lights = root.listNodes().filter((node) => node.getExtension("KHR_lights_punctual"));
    const found = {
        errors: report.issues.messages.filter(({ severity }) => severity === 0),
        lights: lights.map((node) => node.getName()),
        images: root.listTextures().map((texture) => Buffer.from(texture.getImage()).toString("base64")),
        primitives: primitivesOf(root),
    };
    writeFileSync(process.argv[index + 1], JSON.stringify(found));
}
