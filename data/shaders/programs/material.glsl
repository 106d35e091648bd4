// A glTF material at a pixel, and the pixel's way out. Options: ALPHA_MASK, LOG_DEPTH; NORMAL_MAP and each other
// _MAP below; OWN_UVS, where the textures are not all looked up where the base colour is.
// Light in these programs is multiplied by the exposure before it gets here, so that it fits half floats.

in highp vec3 v_position;
in highp vec4 v_uv;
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
uniform mediump vec4 u_dielectric;  // its F0, and the share of its highlight that is kept
uniform mediump vec3 u_volumeTint;
uniform mediump sampler2D u_transmissionTexture, u_specularTexture, u_specularColorTexture, u_sheenColorTexture, u_sheenRoughnessTexture;
uniform mediump float u_alphaCutoff, u_opaque;
uniform highp vec2 u_depthRange;  // the farthest depth, and how many octaves below it the nearest is

#ifdef OWN_UVS
// The two axes, and the offset with the number of the pair in v_uv.
uniform highp mat3 u_emissivePlace, u_surfacePlace, u_normalPlace, u_transmissionPlace, u_occlusionPlace;
uniform highp mat3 u_specularPlace, u_specularColorPlace, u_sheenColorPlace, u_sheenRoughnessPlace;
#define UV(place) (place * vec3(place[2].z > 0.5 ? v_uv.zw : v_uv.xy, 1.0)).xy
#else
#define UV(place) v_uv.xy
#endif

mediump vec4 baseColor, sheen;
mediump vec3 geometricNormal, normal, view, diffuseColor, f0;
mediump float roughness, nDotV, transmission, specularShare;
bool cutAway;

void readMaterial() {
    baseColor = u_baseColor * v_color * texture(u_baseColorTexture, v_uv.xy);
    mediump vec3 surface = texture(u_surfaceTexture, UV(u_surfacePlace)).rgb;
    mediump float side = gl_FrontFacing ? 1.0 : -1.0;
    normal = geometricNormal = side * normalize(v_normal);
#ifdef NORMAL_MAP
    mediump vec3 bump = (2.0 * texture(u_normalTexture, UV(u_normalPlace)).xyz - 1.0) * vec3(u_surface.zz, 1.0);
    mediump vec3 tangent = normalize(v_tangent.xyz);
    normal = normalize(side * bump.x * tangent + bump.y * v_tangent.w * cross(normal, tangent) + bump.z * normal);
#endif
    transmission = u_surface.w;
    sheen = u_sheen;
    mediump vec4 dielectric = u_dielectric;
#ifdef TRANSMISSION_MAP
    transmission *= texture(u_transmissionTexture, UV(u_transmissionPlace)).r;
#endif
#ifdef SPECULAR_MAP
    dielectric.a *= texture(u_specularTexture, UV(u_specularPlace)).a;
#endif
#ifdef SPECULAR_COLOR_MAP
    dielectric.rgb *= texture(u_specularColorTexture, UV(u_specularColorPlace)).rgb;
#endif
#ifdef SHEEN_COLOR_MAP
    sheen.rgb *= texture(u_sheenColorTexture, UV(u_sheenColorPlace)).rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
    sheen.a = max(sheen.a * texture(u_sheenRoughnessTexture, UV(u_sheenRoughnessPlace)).a, 0.07);  // Charlie has no mirror
#endif
    cutAway = baseColor.a < u_alphaCutoff;
    baseColor.a = max(baseColor.a, u_opaque);
    mediump float metallic = u_surface.x * surface.b;
    roughness = u_surface.y * surface.g;
    diffuseColor = baseColor.rgb * (1.0 - metallic) * (1.0 - transmission);
    transmission *= 1.0 - metallic;
    f0 = mix(min(dielectric.rgb, 1.0), baseColor.rgb, metallic);
    specularShare = mix(dielectric.a, 1.0, metallic);
    view = normalize(u_eye - v_position);
    nDotV = clamp(dot(normal, view), 1e-3, 1.0);
}

// With premultiplied alpha. Call it last: after a discard, the neighbours' derivatives and implicit mips are undefined.
void writeColor(highp vec3 color) {
#ifdef ALPHA_MASK
    if (cutAway) discard;
#endif
    mediump float passed = transmission * dot(baseColor.rgb * u_volumeTint, vec3(0.2126, 0.7152, 0.0722));
    o_color = vec4(min(color, 6e4), 1.0 - passed) * baseColor.a;
#ifdef LOG_DEPTH
    // Each octave of distance gets the same share of the depth buffer. gl_FragCoord.w is 1 / depth. It costs the early
    // depth test, so it is for viewers, which cannot know the scale of what they will show.
    gl_FragDepth = 1.0 - log2(gl_FragCoord.w * u_depthRange.x) / u_depthRange.y;
#endif
}
