#version 300 es
flat in mediump vec3 v_light;
out mediump vec4 o_color;

void main() {
    o_color = vec4(v_light, 1.0);
}
