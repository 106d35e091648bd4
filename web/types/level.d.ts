import type { Colour } from "./index.js";

/** A baked level in an engine. `Thing` is that engine's node. */
export interface Level<Thing> {
    /** The names of the dynamic lights. */
    readonly lights: readonly string[];
    /** Multiplies baked light, the sky, emission and the level's live lights. It begins at one that suits the level. */
    exposure: number;

    /** In `name`, * stands for any letters. Throws a RangeError if no light has that name, or for a bad colour. */
    setLight(name: string, colour: Colour): void;
    getLight(name: string): number[];
    /** Lights the meshes of something that is not of the level from the probes, wherever it moves. */
    add(thing: Thing): void;
    /** Frees the textures and the sky. The level's materials must not be drawn after that. */
    dispose(): void;
}
