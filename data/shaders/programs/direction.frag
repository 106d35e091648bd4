#version 300 es
flat in mediump vec4 v_moments;
out mediump vec4 o_color;

void main() {
    o_color = v_moments;
}
