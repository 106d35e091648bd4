// Reads what the viewer has drawn, and what bake-preview draws.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run, work } from "../web/harness.js";

export const preview = (folder, file, ...flags) => {
    run("bake-preview", folder, "-o", join(work, file), ...flags);
    return join(work, file);
};

export const settled = (page) => page.waitForSelector("canvas[aria-busy=false]", { timeout: 200000 });

/** The RGB bytes of a PNG file, or of the canvas once it has settled. */
export async function pixels(page, png) {
    await settled(page);
    return page.evaluate(
        async (base64) => {
            const image = base64
                ? await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]))
                : document.querySelector("canvas");
            const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
            context.drawImage(image, 0, 0);
            return [...context.getImageData(0, 0, image.width, image.height).data].filter((_, i) => i % 4 < 3);
        },
        png && readFileSync(png).toString("base64"),
    );
}

export const difference = (a, b) =>
    a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / b.reduce((sum, value) => sum + value);
