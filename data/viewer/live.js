// Follows the bake of bake-preview --watch, which has served this page.

/** Between two questions, in milliseconds. */
const PAUSE = 50;
const PAUSE_WHEN_GONE = 2000;

/** The server has replaced the picture that a file belonged to, or has stopped. The next question finds out which. */
class Gone extends Error {}

/** @param {string} name @returns {Promise<Bytes>} */
async function fetchFile(name) {
    try {
        const response = await fetch(`files/${name}`);
        if (response.ok) return new Uint8Array(await response.arrayBuffer());
    } catch (cause) {
        throw new Gone(name, { cause });
    }
    throw new Gone(name);
}

/** @param {LiveStatus} status @param {boolean} behind The page does not show the last picture yet. @returns {string} */
function progressOf({ settled, stage, progress, error }, behind) {
    if (behind) return "Loading";
    if (settled) return error ? "Showing the last good bake" : "Settled";
    if (stage) return `Refining: ${stage}, ${Math.floor(100 * progress)}%`;
    return error ? "Waiting for a save" : "Baking";
}

export class LiveLink {
    /** @param {HTMLElement} canvas Its data-picture says which picture it has, for scripts that drive the page.
     * @param {LiveListener} listener */
    constructor(canvas, listener) {
        this.canvas = canvas;
        this.listener = listener;
        /** The level that the user has chosen. If the project has none of that name, its first is shown. */
        this.level = "";
        /** @type {string | undefined} */
        this.shown = undefined;
        this.loadFault = "";
    }

    /** @param {string} picture @returns {Promise<void>} */
    async load(picture) {
        try {
            const bake = JSON.parse(new TextDecoder().decode(await fetchFile(picture)));
            await this.listener.show(bake, fetchFile);
            this.canvas.dataset.picture = picture;
            this.loadFault = "";
        } catch (error) {
            if (error instanceof Gone) return;
            this.loadFault = /** @type {Error} */ (error).message;
        }
        this.shown = picture;
    }

    /** @returns {Promise<LiveStatus | undefined>} Undefined if the server does not answer. */
    async ask() {
        try {
            return await (await fetch("status")).json();
        } catch {
            return undefined;
        }
    }

    /** @param {LiveStatus} status @returns {Promise<void>} */
    async catchUp(status) {
        const { levels } = status;
        const picture = (levels.find(({ name }) => name === this.level) ?? levels[0])?.picture;
        const behind = Boolean(picture) && picture !== this.shown;
        const names = levels.map(({ name }) => name);
        this.listener.report(progressOf(status, behind), status.error ?? this.loadFault, names);
        if (picture && behind) await this.load(picture);
    }

    /** @returns {Promise<never>} */
    async follow() {
        for (;;) {
            const status = await this.ask();
            if (status) await this.catchUp(status);
            else this.listener.report("Stopped", "bake-preview no longer answers. This is the last bake that it sent.");
            await new Promise((resolve) => setTimeout(resolve, status ? PAUSE : PAUSE_WHEN_GONE));
        }
    }
}
