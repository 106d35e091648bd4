// Diffuse light from the sky's `sh`, or from the probes as sampleProbes() blends them.
#ifndef BAKE_SH_GLSL
#define BAKE_SH_GLSL

mediump vec3 bake_shBand1(mediump vec3 y, mediump vec3 z, mediump vec3 x, mediump vec3 n) {
    return y * n.y + z * n.z + x * n.x;
}

mediump vec3 bake_shBand2(mediump vec3 xy, mediump vec3 yz, mediump vec3 zz, mediump vec3 xz, mediump vec3 xxyy, mediump vec3 n) {
    return xy * (n.x * n.y) + yz * (n.y * n.z) + zz * (3.0 * n.z * n.z - 1.0) + xz * (n.x * n.z) + xxyy * (n.x * n.x - n.y * n.y);
}

// Irradiance / pi. Multiply the coefficients by the exposure first, so that they fit half floats.
// It is a macro because Metal would copy an array that is passed to a function, for every pixel.
#define BAKE_EVALUATE_SH(sh, n) max(sh[0] + bake_shBand1(sh[1], sh[2], sh[3], n) + bake_shBand2(sh[4], sh[5], sh[6], sh[7], sh[8], n), 0.0)

// The same as a function, which pays for that copy.
mediump vec3 bake_evaluateSh(mediump vec3 sh[9], mediump vec3 n) {
    return BAKE_EVALUATE_SH(sh, n);
}

#endif
