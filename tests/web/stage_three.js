// What a game in three.js has before it loads a level, and what the tests do with it. It runs in the page.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

export function makeStage(canvas) {
    const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    const scene = new THREE.Scene();
    return {
        gl: renderer.getContext(),
        globals: { renderer, scene, GLTFLoader },
        async draw({ eye, target, fov }) {
            const camera = new THREE.PerspectiveCamera(fov, canvas.width / canvas.height, 0.02, 200);
            camera.position.fromArray(eye);
            camera.lookAt(...target);
            renderer.render(scene, camera);
        },
        /** It is white and has no highlight. Returns it, and a function that places it. */
        makeBall(radius) {
            const material = new THREE.MeshPhysicalMaterial({ specularIntensity: 0 });
            const ball = new THREE.Mesh(new THREE.SphereGeometry(radius), material);
            scene.add(ball);
            return [ball, (place) => ball.position.fromArray(place)];
        },
    };
}
