// The camera: orbit or walk, by mouse, keys and touch.
import { looking, sphereAround } from "viewer/frustum.js";
import { add, clamp, dot, length, subtract } from "web/vector.js";

/** @type {Record<string, Vec>} Right, up and forward; then turning right and up. */
const KEYS = {
    KeyD: [1, 0, 0, 0, 0],
    KeyA: [-1, 0, 0, 0, 0],
    KeyE: [0, 1, 0, 0, 0],
    KeyQ: [0, -1, 0, 0, 0],
    KeyW: [0, 0, 1, 0, 0],
    KeyS: [0, 0, -1, 0, 0],
    ArrowRight: [0, 0, 0, 1, 0],
    ArrowLeft: [0, 0, 0, -1, 0],
    ArrowUp: [0, 0, 0, 0, 1],
    ArrowDown: [0, 0, 0, 0, -1],
};

/** Depth is logarithmic over this many octaves, as in bake-preview. 24 bits then resolve 1.5 parts in a million. */
const DEPTH_OCTAVES = 36;

/** A press that strays by no more pixels than this is a click. */
const CLICK_PIXELS = 5;

export class Controls {
    /** @param {HTMLElement} surface @param {State} state @param {ControlsListener} listener */
    constructor(surface, state, listener) {
        this.state = state;
        this.scene = { centre: [0, 0, 0], radius: 1 };
        this.detail = this.scene;
        this.eye = [0, 0, 0];
        this.halfHeight = 1;
        this.yaw = 0;
        this.pitch = 0;
        this.distance = 1;
        /** @type {Set<string>} */
        this.held = new Set();
        this.listenToPointers(surface, listener);
        this.listenToKeys(surface, listener);
    }

    /** @param {HTMLElement} surface @param {ControlsListener} listener @returns {void} */
    listenToPointers(surface, { onChange, onClick }) {
        /** @type {Map<number, Vec>} */
        const pointers = new Map();
        /** The press may still become a click. Until it cannot, the camera stays. */
        let clicking = false;
        surface.addEventListener("pointerdown", (event) => {
            surface.setPointerCapture(event.pointerId);
            pointers.set(event.pointerId, [event.clientX, event.clientY]);
            clicking = pointers.size === 1 && event.button === 0;
        });
        surface.addEventListener("pointerup", ({ offsetX, offsetY }) => {
            if (clicking) onClick([(2 * offsetX) / surface.clientWidth - 1, 1 - (2 * offsetY) / surface.clientHeight]);
            clicking = false;
        });
        surface.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
        surface.addEventListener("pointermove", (event) => {
            const before = pointers.get(event.pointerId);
            const now = [event.clientX, event.clientY];
            if (!before || (clicking && length(subtract(now, before)) <= CLICK_PIXELS)) return;
            clicking = false;
            const [dx, dy] = subtract(now, before).map((pixels) => pixels / surface.clientHeight);
            const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
            pointers.set(event.pointerId, now);
            if (other) {
                const spread = length(subtract(now, other)) - length(subtract(before, other));
                this.move([-dx / 2, dy / 2, (2 * spread) / surface.clientHeight]);
            } else if (event.shiftKey || event.buttons > 1) this.move([-dx, dy, 0]);
            else this.turn(3 * dx, -3 * dy);
            onChange();
        });
        surface.addEventListener(
            "wheel",
            (event) => {
                event.preventDefault();
                this.move([0, 0, -clamp(event.deltaY, -100, 100) / 800]);
                onChange();
            },
            { passive: false },
        );
        surface.addEventListener("contextmenu", (event) => event.preventDefault());
    }

    /** @param {HTMLElement} surface @param {ControlsListener} listener @returns {void} */
    listenToKeys(surface, { onChange, onClick }) {
        surface.addEventListener("keydown", (event) => {
            if (event.code === "Enter") onClick([0, 0]);
            if (event.code === "Escape") onClick(undefined);
            if (!(event.code in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
            event.preventDefault();
            this.held.add(event.code);
            // A tap that is over before the next frame still counts.
            if (!event.repeat) this.advance(0.03);
            onChange();
        });
        surface.addEventListener("keyup", (event) => this.held.delete(event.code));
        surface.addEventListener("blur", () => this.held.clear());
    }

    /** Takes the scale of its steps and of its depths from a bake. The camera stays. @param {Bake} bake
     * @returns {void} */
    fitTo(bake) {
        this.scene = sphereAround(bake.bounds);
        this.detail = sphereAround(bake.detail);
    }

    /** @param {BakeCamera} camera @returns {void} */
    goTo({ eye, forward, halfHeight }) {
        this.eye = eye;
        this.halfHeight = halfHeight;
        this.yaw = Math.atan2(forward[0], -forward[2]);
        this.pitch = Math.asin(clamp(forward[1], -1, 1));
        this.distance = Math.max(dot(subtract(this.detail.centre, eye), forward), this.detail.radius / 4);
    }

    /** @returns {Vec} */
    forward() {
        return [
            Math.sin(this.yaw) * Math.cos(this.pitch),
            Math.sin(this.pitch),
            -Math.cos(this.yaw) * Math.cos(this.pitch),
        ];
    }

    /** @param {number} right @param {number} up Both in radians. @returns {void} */
    turn(right, up) {
        const pivot = add(this.eye, this.forward(), this.distance);
        this.yaw += right;
        this.pitch = clamp(this.pitch + up, -1.55, 1.55);
        if (!this.state.walking) this.eye = add(pivot, this.forward(), -this.distance);
    }

    /** Walking keeps its height. Orbiting closes in on its pivot.
     * @param {Vec} step Right, up and forward, in shares of the distance to the pivot. @returns {void} */
    move([right, up, ahead]) {
        const frame = looking(
            this.eye,
            this.state.walking ? [Math.sin(this.yaw), 0, -Math.cos(this.yaw)] : this.forward(),
        );
        const unit = this.state.walking ? this.detail.radius / 2 : this.distance;
        this.eye = add(add(add(this.eye, frame.right, right * unit), frame.up, up * unit), frame.forward, ahead * unit);
        if (!this.state.walking) this.distance = Math.max(this.distance * (1 - ahead), this.detail.radius / 50);
    }

    /** @param {number} seconds @returns {boolean} Whether a key is held. */
    advance(seconds) {
        for (const code of this.held) {
            const amounts = KEYS[code].map((value) => value * seconds);
            this.move(amounts);
            this.turn(1.5 * amounts[3], 1.5 * amounts[4]);
        }
        return this.held.size > 0;
    }

    /** On a tall screen the view widens, so that the scene is not cropped to a sliver.
     * @param {number} aspect @returns {Frustum} */
    camera(aspect) {
        const halfHeight = this.halfHeight * clamp(1.3 / aspect, 1, 2);
        const away = length(subtract(this.scene.centre, this.eye));
        const far = away + 2 * this.scene.radius;
        const near = far / 2 ** DEPTH_OCTAVES;
        return { ...looking(this.eye, this.forward()), halfSize: [halfHeight * aspect, halfHeight], near, far };
    }
}
