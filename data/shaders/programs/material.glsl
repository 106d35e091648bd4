// A glTF material at a pixel, and the pixel's way out. Options: ALPHA_MASK, NORMAL_MAP, LOG_DEPTH.
// Light in these programs is multiplied by the exposure before it gets here, so that it fits half floats.

in highp vec3 v_position;
in highp vec2 v_uv;
in mediump vec4 v_tangent, v_color;
centroid in highp vec4 v_bakedUvs;
centroid in mediump vec3 v_normal, v_coneAxis;
centroid in mediump vec2 v_coneShape;

out mediump vec4 o_color;

uniform highp vec3 u_eye;
uniform mediump sampler2D u_baseColorTexture, u_surfaceTexture, u_normalTexture, u_fgd;
uniform mediump vec4 u_baseColor;
uniform mediump vec4 u_surface;  // metallic, roughness, the normal map's scale, transmission
uniform mediump vec4 u_sheen;    // colour and roughness
uniform mediump float u_alphaCutoff, u_opaque;
uniform highp vec2 u_depthRange;  // the farthest depth, and how many octaves below it the nearest is

mediump vec4 baseColor;
mediump vec3 geometricNormal, normal, view, diffuseColor, f0;
mediump float roughness, nDotV;

void readMaterial() {
    baseColor = u_baseColor * v_color * texture(u_baseColorTexture, v_uv);
    mediump vec3 surface = texture(u_surfaceTexture, v_uv).rgb;
    mediump float side = gl_FrontFacing ? 1.0 : -1.0;
    normal = geometricNormal = side * normalize(v_normal);
#ifdef NORMAL_MAP
    mediump vec3 bump = (2.0 * texture(u_normalTexture, v_uv).xyz - 1.0) * vec3(u_surface.zz, 1.0);
    mediump vec3 tangent = normalize(v_tangent.xyz);
    normal = normalize(side * bump.x * tangent + bump.y * v_tangent.w * cross(normal, tangent) + bump.z * normal);
#endif
#ifdef ALPHA_MASK
    if (baseColor.a < u_alphaCutoff) discard;
#endif
    baseColor.a = max(baseColor.a, u_opaque);
    mediump float metallic = u_surface.x * surface.b;
    roughness = u_surface.y * surface.g;
    diffuseColor = baseColor.rgb * (1.0 - metallic) * (1.0 - u_surface.w);
    f0 = mix(vec3(0.04), baseColor.rgb, metallic);
    view = normalize(u_eye - v_position);
    nDotV = clamp(dot(normal, view), 1e-3, 1.0);
}

// With premultiplied alpha.
void writeColor(highp vec3 color) {
    mediump float passed = u_surface.w * dot(baseColor.rgb, vec3(0.2126, 0.7152, 0.0722));
    o_color = vec4(min(color, 6e4), 1.0 - passed) * baseColor.a;
#ifdef LOG_DEPTH
    // Each octave of distance gets the same share of the depth buffer. gl_FragCoord.w is 1 / depth. It costs the early
    // depth test, so it is for viewers, which cannot know the scale of what they will show.
    gl_FragDepth = 1.0 - log2(gl_FragCoord.w * u_depthRange.x) / u_depthRange.y;
#endif
}
