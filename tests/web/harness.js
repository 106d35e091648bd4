// Runs the tools, serves folders on loopback, and opens them in headless Chromium. BAKE_BUILD is the build folder.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const sample = join(process.env.BAKE_BUILD, "sample");
export const work = mkdtempSync(join(tmpdir(), "bake-web-"));

/** Software rendering on a loaded machine can take minutes to compile a level's shaders. */
const PATIENCE = 400000;
const TYPES = { ".css": "text/css", ".html": "text/html", ".js": "text/javascript" };

const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: [
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--disable-background-networking",
        "--disable-component-update",
    ],
});
const servers = [];
after(async () => {
    await browser.close();
    for (const server of servers) server.close();
    rmSync(work, { recursive: true });
});

export function run(tool, ...flags) {
    execFileSync(join(process.env.BAKE_BUILD, "bin", tool), [...flags, "--quiet"], { stdio: "pipe" });
}

/** A new tab. `faults` collects its errors, and the warnings of WebGL. */
export async function newPage(width, height, options = {}) {
    const page = await browser.newPage({ viewport: { width, height }, ...options });
    const faults = [];
    page.setDefaultTimeout(PATIENCE);
    page.on("console", (message) => {
        if (message.type() === "error" || /INVALID_/.test(message.text())) faults.push(message.text());
    });
    page.on("pageerror", (error) => faults.push(error.message));
    return { page, faults };
}

/** Serves a folder, and returns its address. */
export async function serve(folder) {
    const server = createServer((request, response) => {
        const file = join(folder, decodeURIComponent(new URL(request.url, "http://localhost").pathname));
        try {
            const bytes = readFileSync(file);
            response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
            response.end(bytes);
        } catch {
            response.writeHead(404);
            response.end();
        }
    });
    servers.push(server);
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    return `http://127.0.0.1:${server.address().port}/`;
}

/** Packs the package from a copy of its sources, and installs it in `folder`, as a user would. */
export function installPackage(folder) {
    const copy = mkdtempSync(join(work, "sources-"));
    execFileSync("cp", ["-r", "--parents", "web", "data/shaders", copy], { cwd: root });
    const packed = execFileSync("npm", ["pack", "--silent", "--pack-destination", copy], { cwd: join(copy, "web") });
    const archive = join(copy, packed.toString().trim());
    execFileSync("npm", ["install", "--silent", "--offline", "--no-audit", "--prefix", folder, archive]);
    rmSync(copy, { recursive: true });
}
