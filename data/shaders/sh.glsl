// Diffuse light from the sky's `sh`, or from the probes as sampleProbes() blends them.
#ifndef BAKE_SH_GLSL
#define BAKE_SH_GLSL

// Irradiance / pi. Multiply the coefficients by the exposure first, so that they fit half floats.
mediump vec3 bake_evaluateSh(mediump vec3 sh[9], mediump vec3 n) {
    mediump vec3 sum = sh[0] + sh[1] * n.y + sh[2] * n.z + sh[3] * n.x + sh[4] * (n.x * n.y) + sh[5] * (n.y * n.z) +
                       sh[6] * (3.0 * n.z * n.z - 1.0) + sh[7] * (n.x * n.z) + sh[8] * (n.x * n.x - n.y * n.y);
    return max(sum, 0.0);
}

#endif
