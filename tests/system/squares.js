// Scenes that are made of one square, which runs from -1 to 1 at z = -1 and faces +Z.

export const CORNERS = Buffer.from(new Float32Array([-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1]).buffer);

/** Each mesh is the square in one of the materials. `uri` names a file that holds CORNERS. */
export const gltfOfSquares = (parts, uri) =>
    JSON.stringify({
        asset: { version: "2.0" },
        scenes: [{ nodes: parts.nodes.map((_, i) => i) }],
        meshes: parts.materials.map((_, material) => ({
            primitives: [{ attributes: { POSITION: 0 }, mode: 5, material }],
        })),
        ...parts,
        accessors: [{ bufferView: 0, componentType: 5126, count: 4, type: "VEC3", min: [-1, -1, -1], max: [1, 1, -1] }],
        bufferViews: [{ buffer: 0, byteLength: CORNERS.length }],
        buffers: [{ byteLength: CORNERS.length, uri }],
    });

export function glbOfSquares(parts) {
    const gltf = gltfOfSquares(parts);
    const text = Buffer.from(gltf.padEnd(4 * Math.ceil(gltf.length / 4)));
    const word = (value) => Buffer.from(new Uint32Array([value]).buffer);
    const chunks = Buffer.concat([
        word(text.length),
        Buffer.from("JSON"),
        text,
        word(CORNERS.length),
        Buffer.from("BIN\0"),
        CORNERS,
    ]);
    return Buffer.concat([Buffer.from("glTF"), word(2), word(12 + chunks.length), chunks]);
}

/** A floor of 4 x 4 m at y = -1, a wall behind it, a board that moves, a blue lamp, a white one and two cameras. */
export const litCorner = () => ({
    nodes: [
        { name: "floor", mesh: 0, rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2], scale: [2, 2, 1] },
        { name: "wall", mesh: 1, translation: [0, 0, -1], scale: [2, 1, 1] },
        { name: "board", mesh: 1, translation: [0.9, -0.5, 0], scale: [0.4, 0.4, 1], extras: { bake: "occluder" } },
        { name: "blue", translation: [-1, 0, -0.8], extensions: { KHR_lights_punctual: { light: 0 } } },
        { name: "white", translation: [1, 0.4, 0.5], extensions: { KHR_lights_punctual: { light: 1 } } },
        { name: "front", camera: 0, translation: [0, -0.2, 1.5] },
        { name: "close", camera: 0, translation: [0.9, -0.5, -0.2] },
    ],
    materials: [
        { name: "boards", pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.3 } },
        { name: "plaster", pbrMetallicRoughness: { metallicFactor: 0, baseColorFactor: [0.7, 0.7, 0.7, 1] } },
    ],
    cameras: [{ type: "perspective", perspective: { yfov: 0.8, znear: 0.1 } }],
    extensions: {
        KHR_lights_punctual: {
            lights: [
                { type: "point", color: [0.2158605, 0.5, 1], intensity: 2 },
                { type: "point", intensity: 1 },
            ],
        },
    },
});

/** An even sky, as a Radiance file. Its light is the three bytes over 256. */
export const skyFile = (red, green, blue) =>
    Buffer.concat([
        Buffer.from("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n"),
        Buffer.from(Array(8).fill([red, green, blue, 128]).flat()),
    ]);
