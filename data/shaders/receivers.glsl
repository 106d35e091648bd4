// What the records of receivers.bin add to a lightmap.
#ifndef BAKE_RECEIVERS_GLSL
#define BAKE_RECEIVERS_GLSL

// One slot of a record. `color` is its light's colour times its range, over the target's scale; zero for a spare slot.
highp vec3 bake_receiverLight(mediump vec4 rgbm, highp vec3 color) {
    highp vec3 root = rgbm.rgb * rgbm.a;  // its square is below the smallest half float
    return root * root * color;
}

#endif
