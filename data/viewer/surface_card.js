// Says what the bake took a surface for, and gives the marks that would change that.
import { flagText, rounded } from "viewer/switches.js";
import { button, element, fact } from "viewer/widgets.js";

/** `bake=static` turns off every other role. */
const ROLES_THAT_STAY = ["two-sided", "inside-out", "one-lightmap"];

/** @param {Picked} picked @returns {[effect: string, mark: string][]} */
function marksFor({ draw: { facts }, texelsPerMetre }) {
    /** @type {[string, string][]} */
    const marks = [];
    if (texelsPerMetre !== undefined)
        marks.push([
            "Twice its share of the texels per metre",
            `bake_lightmap_scale=${rounded(2 * facts.lightmapScale)}`,
        ]);
    if (facts.roles.some(({ name }) => !ROLES_THAT_STAY.includes(name)))
        marks.push(["An ordinary, solid thing", "bake=static"]);
    else if (facts.shadow) marks.push(["No shadow", "bake_shadow=false"]);
    if (!facts.shadow) marks.push(["A shadow", "bake_shadow=true"]);
    return marks;
}

/** @param {Picked} picked @returns {HTMLElement[]} */
function adviceFor(picked) {
    const { markName } = picked.draw.facts;
    if (markName === "") return [element("p", {}, "Give it a name in the scene, and a --mark can change this.")];
    return marksFor(picked).map(([effect, mark]) =>
        element("p", {}, `${effect}:`, element("code", {}, flagText("--mark", `${markName}:${mark}`))),
    );
}

/** @param {Picked} picked @param {() => void} close @returns {HTMLElement[]} */
export function cardOf(picked, close) {
    const { draw, texelsPerMetre } = picked;
    const { node, material, roles } = draw.facts;
    const unmapped = draw.options.includes("PROBES") ? "none: the probes light it" : "none";
    return [
        element("div", { class: "row" }, element("h2", {}, node), button("Close", close)),
        ...(material === "" ? [] : [fact("Material", material)]),
        fact("Role", roles.map(({ name, detail }) => `${name} (${detail})`).join("; ") || "ordinary"),
        fact("Texels per metre", texelsPerMetre === undefined ? unmapped : `${rounded(texelsPerMetre)}`),
        ...adviceFor(picked),
    ];
}
