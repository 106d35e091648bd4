// A baked level in Babylon.js.
import { ArcRotateCamera } from "@babylonjs/core/Cameras/arcRotateCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { ImageProcessingConfiguration } from "@babylonjs/core/Materials/imageProcessingConfiguration.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { applyBake } from "bake-lighting/babylon";
import { showSwitches } from "./switches.js";

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const engine = new Engine(canvas, true, {}, true);
const scene = new Scene(engine);
scene.imageProcessingConfiguration.toneMappingEnabled = true;
scene.imageProcessingConfiguration.toneMappingType = ImageProcessingConfiguration.TONEMAPPING_KHR_PBR_NEUTRAL;

const { meshes } = await ImportMeshAsync("scene.glb", scene);
const bake = await applyBake(meshes[0], "./");

// The level's own camera, or else one that sees all of it.
const { min, max } =
    meshes.length > 1 ? meshes[0].getHierarchyBoundingVectors() : { min: Vector3.Zero(), max: Vector3.One() };
const size = Vector3.Distance(min, max) / 2;
const [own] = scene.cameras;
const camera = new ArcRotateCamera("orbit", 2.2, 1.1, 2.2 * size, Vector3.Center(min, max), scene);
camera.minZ = size / 200;
camera.maxZ = size * 20;
camera.wheelDeltaPercentage = 0.02;
if (own) {
    own.getViewMatrix(true);
    camera.fov = own.fov;
    camera.setTarget(own.globalPosition.add(own.getDirection(Vector3.Forward()).scale(size / 4)));
    camera.setPosition(own.globalPosition.clone());
}
scene.activeCamera = camera;
camera.attachControl();

showSwitches(bake);
new ResizeObserver(() => engine.resize()).observe(canvas);
engine.runRenderLoop(() => scene.render());
