// The frozen files of a device export, from their listings.
import { readFileSync } from "node:fs";

const ARRAYS = { u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, f32: Float32Array };

/** A line of a listing is a type and its values, and `V*N` is N copies of V. */
function bytesOfLine(line) {
    const [type, ...words] = line.split(/\s+/);
    if (type === "text") return Buffer.from(words.join(" "));
    const values = words.flatMap((word) => {
        const [value, copies = 1] = word.split("*").map(Number);
        return Array(copies).fill(value);
    });
    return Buffer.from(ARRAYS[type].from(values).buffer);
}

export function frozen(name) {
    const listing = readFileSync(new URL(`../export/frozen/${name}`, import.meta.url), "utf8");
    const lines = listing.split("\n").map((line) => line.replace(/#.*/, "").trim());
    return Buffer.concat(lines.filter(Boolean).map(bytesOfLine));
}
