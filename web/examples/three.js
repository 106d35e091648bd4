// A baked level in three.js.
import { applyBake } from "bake-lighting/three";
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { showSwitches } from "./switches.js";

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
const scene = new THREE.Scene();

const gltf = await new GLTFLoader().loadAsync("scene.glb");
scene.add(gltf.scene);
const bake = await applyBake(renderer, gltf.scene, "./");

// The level's own camera, or else one that sees all of it.
const { center, radius } = new THREE.Box3().setFromObject(gltf.scene).getBoundingSphere(new THREE.Sphere());
const size = radius > 0 ? radius : 1;
const camera = new THREE.PerspectiveCamera(50, 1, size / 200, size * 20);
const controls = new OrbitControls(camera, canvas);
const [own] = gltf.cameras;
if (own instanceof THREE.PerspectiveCamera) {
    camera.fov = own.fov;
    own.getWorldPosition(camera.position);
    own.getWorldDirection(controls.target)
        .multiplyScalar(size / 4)
        .add(camera.position);
} else {
    camera.position.set(1.2, 1, 1.6).multiplyScalar(size).add(center);
    controls.target.copy(center);
}

showSwitches(bake);
renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
new ResizeObserver(() => {
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.updateProjectionMatrix();
}).observe(canvas);
renderer.setAnimationLoop(() => {
    controls.update();
    renderer.render(scene, camera);
});
