// What a game in Babylon.js has before it loads a level, and what the tests do with it. It runs in the page.
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/index.js";

/** The scene is left-handed, as it is by default, so the loader mirrors X. */
const fromGltf = ([x, y, z]) => new Vector3(-x, y, z);

export function makeStage(canvas) {
    const engine = new Engine(canvas, true, { useExactSrgbConversions: true });
    const scene = new Scene(engine);
    // The loader would play the sample's animation.
    scene.animationsEnabled = false;
    const camera = new TargetCamera("eye", Vector3.Zero(), scene);
    camera.minZ = 0.02;
    camera.maxZ = 200;
    return {
        gl: engine._gl,
        globals: { scene, ImportMeshAsync },
        async draw({ eye, target, fov }) {
            camera.position = fromGltf(eye);
            camera.setTarget(fromGltf(target));
            camera.fov = (fov * Math.PI) / 180;
            await scene.whenReadyAsync();
            engine.beginFrame();
            scene.render();
            engine.endFrame();
        },
        /** It is white and has no highlight. Returns it, and a function that places it. */
        makeBall(radius) {
            const ball = CreateSphere("ball", { diameter: 2 * radius }, scene);
            ball.material = Object.assign(new PBRMaterial("white", scene), { metallic: 0, metallicF0Factor: 0 });
            return [ball, (place) => ball.position.copyFrom(fromGltf(place))];
        },
    };
}
