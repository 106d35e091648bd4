#version 300 es
#include "cone.glsl"

out highp vec4 color;

uniform mediump vec2 coneAxis_encoded;
mediump vec3 call_coneAxis() {
    return bake_coneAxis(coneAxis_encoded);
}

uniform mediump vec3 coneAxisFromTangentSpace_axis;
uniform mediump vec3 coneAxisFromTangentSpace_normal;
uniform mediump vec4 coneAxisFromTangentSpace_tangent;
mediump vec3 call_coneAxisFromTangentSpace() {
    return bake_coneAxisFromTangentSpace(
        coneAxisFromTangentSpace_axis,
        coneAxisFromTangentSpace_normal,
        coneAxisFromTangentSpace_tangent);
}

uniform mediump float coneShareExact_aperture;
mediump float call_coneShareExact() {
    return bake_coneShareExact(coneShareExact_aperture);
}

uniform mediump float coneShareQuadratic_aperture;
mediump float call_coneShareQuadratic() {
    return bake_coneShareQuadratic(coneShareQuadratic_aperture);
}

uniform mediump float coneShareLinear_aperture;
mediump float call_coneShareLinear() {
    return bake_coneShareLinear(coneShareLinear_aperture);
}

uniform mediump vec3 ambientOcclusion_axis;
uniform mediump float ambientOcclusion_aperture;
uniform mediump float ambientOcclusion_scale;
uniform mediump float ambientOcclusion_share;
uniform mediump vec3 ambientOcclusion_normal;
mediump float call_ambientOcclusion() {
    return bake_ambientOcclusion(
        ambientOcclusion_axis,
        ambientOcclusion_aperture,
        ambientOcclusion_scale,
        ambientOcclusion_share,
        ambientOcclusion_normal);
}

void main() {
    color = vec4(0.0);
    color += vec4(call_coneAxis(), 0.0);
    color += vec4(call_coneAxisFromTangentSpace(), 0.0);
    color += vec4(call_coneShareExact());
    color += vec4(call_coneShareQuadratic());
    color += vec4(call_coneShareLinear());
    color += vec4(call_ambientOcclusion());
}
