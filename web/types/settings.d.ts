// What an export for the web has beside its lighting. docs/engines/web.md describes it. None of this is public.

/** A mixed light; or in a bake with no lightmap, the sun that was taken out of the sky. */
export interface DrawnLight {
    layer: number;
    place: number[];
    cone: number[];
    intensity: number[];
    inverse_range: number;
    channel?: number;
    box?: number[][];
}

/** lighting.json */
export interface Settings {
    format_version: number;
    exposure: number;
    lights: DrawnLight[];
}

/** The extras of a material. */
export interface MaterialMarks {
    bake_lightmap_page?: number;
    bake_emission_light?: string;
    bake_drawn?: boolean;
}
