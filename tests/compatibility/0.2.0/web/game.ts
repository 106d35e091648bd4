// Uses all that the three entry points of release 0.2.0 declare, as a game does. It is only compiled, and never edited.
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { loadLighting } from "bake-lighting";
import type { Colour, Cubemap, Lighting, ObjectLight, Page, Reflections, Source, Work } from "bake-lighting";
import { applyBake as applyToBabylon, type Level as BabylonLevel } from "bake-lighting/babylon";
import { applyBake as applyToThree, type Level } from "bake-lighting/three";
import type { Object3D, WebGLRenderer } from "three";

const colours: Colour[] = [0.5, [1, 0.6, 0.3], { r: 1, g: 0.6, b: 0.3 }];
export const sources: Source[] = [
    "level/",
    new URL("level/", location.href),
    (name: string) => new Uint8Array(name.length),
    async () => new ArrayBuffer(0),
];

declare function useTextures(...textures: (WebGLTexture | undefined)[]): void;
declare function useNumbers(...numbers: number[]): void;
declare function useNames(...names: string[]): void;

export async function withoutEngine(gl: WebGL2RenderingContext, source: Source): Promise<void> {
    const lighting: Lighting = await loadLighting(gl, source);
    useNames(...lighting.lights);
    for (const colour of colours) lighting.setLight("lamp_*", colour);
    const work: Work = lighting.update();
    useNumbers(work.draws, work.texels, lighting.revision, ...lighting.getLight("lamp"));

    const page: Page = lighting.pages[0];
    useTextures(page.lightmap, page.direction, page.shadowmask, lighting.fgd, lighting.specularOcclusion);
    useNumbers(page.scale);
    const sky: Cubemap | undefined = lighting.environment ?? lighting.sheen;
    if (sky) {
        useTextures(sky.texture);
        useNumbers(sky.scale, sky.octaves, sky.lastMip, ...sky.sh, ...sky.average, ...sky.sunIlluminance);
        useNames(sky.mipFunction);
    }
    const reflections: Reflections | undefined = lighting.reflections;
    if (reflections) {
        useTextures(reflections.texture);
        useNumbers(...reflections.blocks, ...reflections.probesAround([0, 1, 0], 2));
    }
    const light: ObjectLight = lighting.lightObject([0, 1, 0], 0.5);
    useNumbers(...light.sh, ...light.toLight, ...light.illuminance);
    lighting.dispose();
}

function play<Thing>(level: Level<Thing>, hero: Thing): void {
    useNames(...level.lights);
    for (const colour of colours) level.setLight("lamp_*", colour);
    useNumbers(...level.getLight("lamp"));
    level.exposure *= 2;
    level.add(hero);
    level.dispose();
}

export async function inThree(renderer: WebGLRenderer, root: Object3D, source: Source): Promise<void> {
    play(await applyToThree(renderer, root, source), root);
}

export async function inBabylon(root: TransformNode, source: Source): Promise<void> {
    const level: BabylonLevel<TransformNode> = await applyToBabylon(root, source);
    play(level, root);
}
