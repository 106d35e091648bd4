// Prints what ktx-parse reads from a KTX2 file, as JSON, with the bytes of each level as their count.
import { readFileSync } from "node:fs";
import { read } from "ktx-parse";

const container = read(new Uint8Array(readFileSync(process.argv[2])));
console.log(JSON.stringify(container, (key, value) => (value instanceof Uint8Array ? value.length : value)));
