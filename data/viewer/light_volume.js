// The runtime's LightVolume and lightLattice(), for WebGL.
import { makeTexture } from "viewer/gl.js";
import { luminance, scale } from "web/vector.js";

// As in runtime/light_lattice.
const SLABS = 6;
const TOP = 4096;

/** @param {{sh: Vec, toLight: Vec, illuminance: Vec}} light @returns {Vec[]} A node's texel in each slab. */
function texelsOf({ sh, toLight, illuminance }) {
    const key = scale(illuminance, 1 / Math.PI);
    /** @param {number} coefficient */
    const luminanceOf = (coefficient) => luminance(sh.slice(3 * coefficient, 3 * coefficient + 3));
    const linear = [0, 1, 2].map((channel) => [3, 1, 2, 0].map((coefficient) => sh[3 * coefficient + channel]));
    return [...linear, [4, 5, 6, 7].map(luminanceOf), [...key, luminanceOf(8)], [...scale(toLight, luminance(key)), 0]];
}

export class LightVolume {
    /** @param {WebGL2RenderingContext} gl @param {BakeLattice} lattice */
    constructor(gl, lattice) {
        this.gl = gl;
        this.lattice = lattice;
        this.texture = makeTexture(gl, gl.TEXTURE_3D, false);
        this.scale = 0;
        /** Of the lighting that it shows. */
        this.revision = -1;
    }

    /** @param {import("web/lighting.js").LoadedLighting} lighting @returns {void} */
    update(lighting) {
        if (this.revision === lighting.revision) return;
        this.revision = lighting.revision;
        const gl = this.gl;
        const {
            counts: [width, height, depth],
            radius,
            anchors,
        } = this.lattice;
        const nodes = width * height * depth;
        const texels = new Float32Array(4 * SLABS * nodes);
        for (const { node, place } of anchors) {
            const own = texelsOf(lighting.lightObject(place, radius));
            own.forEach((texel, slab) => texels.set(texel, 4 * (slab * nodes + node)));
        }
        this.scale = texels.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0) / TOP;
        gl.bindTexture(gl.TEXTURE_3D, this.texture);
        gl.texImage3D(
            gl.TEXTURE_3D,
            0,
            gl.RGBA16F,
            width,
            height,
            SLABS * depth,
            0,
            gl.RGBA,
            gl.FLOAT,
            texels.map((value) => value / (this.scale || 1)),
        );
    }
}
