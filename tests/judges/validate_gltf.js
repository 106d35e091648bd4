// Prints the errors that the Khronos validator finds in each .glb file, one to a line.
import { readFileSync } from "node:fs";
import validator from "gltf-validator";

for (const file of process.argv.slice(2)) {
    const report = await validator.validateBytes(new Uint8Array(readFileSync(file)), { maxIssues: 0 });
    for (const { severity, code, pointer } of report.issues.messages)
        if (severity === 0) console.log(file, code, pointer);
}
