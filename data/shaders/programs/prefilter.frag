#version 300 es
// Prefilters one face of one mip on the device, for a probe or a sky that changes.
// FIXED_FRAME leaves the pattern unturned, which shows the seam that turning it removes.
//
// A texel is the mean of the sky, weighted by cosine times p, where p is the density of GGX's reflections for n = v:
// alpha^2 / (4 pi spread^2), with spread = alpha^2 + (1 - alpha^2) (1 - cosine) / 2. Samples are drawn with p, so each
// weighs its cosine. Reading each from a coarser mip trades the noise of so few samples for a little more blur.
precision highp float;

in vec2 v_clip;
out mediump vec4 o_color;

uniform highp samplerCube u_source;  // with box-filtered mips
uniform float u_sourceSize;
uniform mat3 u_face;  // from (u, v, 1) to a direction
uniform float u_roughness;
uniform float u_samples;

void main() {
    vec3 normal = normalize(u_face * vec3(v_clip, 1.0));
    // A frame around the normal, as Duff et al. 2017 make it.
    float side = normal.z < 0.0 ? -1.0 : 1.0, a = -1.0 / (side + normal.z), b = normal.x * normal.y * a;
    mat3 frame = mat3(1.0 + side * normal.x * normal.x * a, side * b, -side * normal.x,
                      b, side + normal.y * normal.y * a, -normal.y, normal);
#ifdef FIXED_FRAME
    float turn = 0.0;
#else
    // The frame flips where z changes sign. Turned by blue noise, the error no longer jumps along that line.
    float turn = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
#endif
    float alpha2 = pow(max(u_roughness, 0.01), 4.0), texelAngle = 4.0 * 3.14159265 / (6.0 * u_sourceSize * u_sourceSize);
    float aboveHorizon = 1.0 / (1.0 + alpha2);  // the share of the lobe's samples that would count
    vec4 sum = vec4(0.0);
    for (float i = 0.0; i < u_samples; ++i) {
        // `drop` is 1 - cosine, from the inverse of p's integral. The samples spiral by the golden angle.
        float u = aboveHorizon * (i + 0.5) / u_samples, drop = 2.0 * alpha2 * u / (1.0 - u + alpha2 * u);
        float angle = 6.2831853 * fract(0.618034 * i + turn), spread = alpha2 + 0.5 * (1.0 - alpha2) * drop;
        vec3 light = vec3(sqrt(drop * (2.0 - drop)) * vec2(cos(angle), sin(angle)), 1.0 - drop);
        // Read from the mip whose texels are as large as the solid angle that this sample stands for.
        float sampleAngle = 4.0 * 3.14159265 * spread * spread * aboveHorizon / (alpha2 * u_samples);
        sum += light.z * vec4(textureLod(u_source, frame * light, 0.5 * log2(sampleAngle / texelAngle)).rgb, 1.0);
    }
    o_color = vec4(sum.rgb / sum.a, 1.0);
}
