#include <sstream>

#include "bake/core/names.h"
#include "bake/image/image_file.h"
#include "bake/image/srgb.h"
#include "bake/preview/comparison.h"
#include "bake/preview/reference_tracer.h"
#include "bake/preview/renderer.h"
#include "bake/preview/viewer_page.h"
#include "common/texture_output.h"
#include "watch/watch.h"

namespace bake {
namespace {

struct Options {
    Path input, output;
    WatchOptions watch;
    Shot shot;
    std::optional<Vec3> eye, target;
    std::string camera;
    std::vector<std::string> lights;
    ReceiverPass pass = ReceiverPass::Auto;
    float fov = 50, exposure = 0;
    int samples = 64;
    bool reference = false, compare = false;
};

Vec3 parseTriple(const std::string& text, float low, float high) {
    std::vector<float> values;
    std::istringstream parts(text + ",");
    for (std::string part; std::getline(parts, part, ',');) values.push_back(parseNumber(part, low, high));
    if (values.size() != 3) throw Error("give three numbers with commas between them, not '", text, "'");
    return {values[0], values[1], values[2]};
}

std::pair<std::string, Vec3> parseLight(const std::string& text) {
    const size_t equals = text.rfind('=');
    if (equals == std::string::npos) throw Error("--light: give it as NAME=R,G,B");
    return {text.substr(0, equals),
            namingFile("--light", [&] { return parseTriple(text.substr(equals + 1), 0, 1e6f); })};
}

/// Of the first `count` flags.
void requireNoneGiven(const Flags& flags, size_t count) {
    for (size_t index = 0; index < count; ++index) {
        const Flag& flag = flags.all()[index];
        if (flag.given) throw Error("--watch writes no picture, so it takes no ", flag.longName());
    }
}

void declare(Flags& flags, Options& options) {
    Shot& shot = options.shot;
    flags.path("DIR", "", options.input,
               "A baked folder, or a device export. With only an environment, it shows a grid of spheres.");
    flags
        .output("FILE", options.output,
                "A picture: .png, or .exr in nits. Or .html, a page to walk through the bake in a browser.")
        .isRequired = false;
    flags
        .custom(
            "--size", "WxH",
            [&](const std::string& text) {
                const size_t x = text.find('x');
                if (x == std::string::npos) throw Error("give it as WIDTHxHEIGHT, such as 960x540");
                shot.width = parseNumber(text.substr(0, x), 1, 8192);
                shot.height = parseNumber(text.substr(x + 1), 1, 8192);
            },
            "The picture's pixels.")
        .byDefault("960x540");
    flags.text("--camera", "NAME", options.camera, "The node of one of the scene's cameras.")
        .byDefault("its first, or a view of its detail");
    flags.custom(
        "--eye", "X,Y,Z", [&](const std::string& text) { options.eye = parseTriple(text, -1e12f, 1e12f); },
        "Where to look from, in metres.");
    flags.custom(
        "--target", "X,Y,Z", [&](const std::string& text) { options.target = parseTriple(text, -1e12f, 1e12f); },
        "What to look at, in metres.");
    flags.number("--fov", "DEGREES", options.fov, 0.1f, 175.0f, "With --eye: the vertical field of view.");
    flags.list("--light", "NAME=R,G,B", options.lights,
               "Multiplies a dynamic light's authored strength. * is a wildcard.");
    flags.number("--exposure", "FACTOR", options.exposure, 1e-12f, 1e12f, "What nits are multiplied by for the screen.")
        .byDefault("from the picture");
    std::vector<std::pair<std::string, std::string>> views;
    std::string techniqueList;
    for (const std::string& name : viewNames()) views.emplace_back(name, name);
    for (const std::string& name : techniqueNames()) techniqueList += (techniqueList.empty() ? "" : ", ") + name;
    views.emplace_back("atlas", "atlas");
    flags.choice("--view", shot.view, views, "The term to show. atlas is the lightmap itself, a pixel for each texel.");
    const Flag& page =
        flags.number("--page", "N", shot.page, 0, kMaxAtlasPages - 1, "With --view atlas: the page, counted from 0.");
    flags.list("--without", "NAME", shot.without, "Leave out a technique: " + techniqueList + ".");
    flags.choice("--pass", options.pass,
                 {{"auto", ReceiverPass::Auto},
                  {"points", ReceiverPass::Points},
                  {"points-8bit", ReceiverPass::Points8Bit},
                  {"compute", ReceiverPass::Compute}},
                 "How the receivers are drawn into the lightmap. For an export, points-8bit picks the 8-bit target.");
    flags.number("--shadow-size", "TEXELS", shot.shadowSize, 64, 8192, "The side of each shadow split.");
    flags.toggle("--reference", options.reference, "Path-trace the same view.");
    flags.toggle("--compare", options.compare, "Write the picture, the reference and their difference side by side.");
    flags.number("--samples", "N", options.samples, 1, 1 << 20, "Paths for each pixel of the reference.");
    const size_t pictureFlags = flags.all().size();
    flags.path("--watch", "PROJECT", options.watch.project,
               "In place of DIR and -o: bake a project's scenes in memory, serve the viewer, and follow each save.");
    flags.text("--profile", "NAME", options.watch.profile, "With --watch: one of the project's profiles.");
    flags.list("--level", "FILE", options.watch.levels,
               "With --watch: only the scenes that the project names so. * is a wildcard.");
    flags.check([&, pictureFlags] {
        if (!options.watch.project.empty()) return requireNoneGiven(flags, pictureFlags);
        if (options.input.empty()) throw Error("DIR is required");
        if (options.output.empty()) throw Error("-o is required");
        if (!options.watch.profile.empty() || !options.watch.levels.empty())
            throw Error("--profile and --level need --watch");
        const bool traced = options.reference || options.compare;
        requireContainer(options.output, traced ? std::vector<std::string>{".png", ".exr"}
                                                : std::vector<std::string>{".png", ".exr", ".html"});
        if (page.given && shot.view != "atlas") throw Error("--page needs --view atlas");
        if (options.eye.has_value() != options.target.has_value()) throw Error("give --eye and --target together");
        if (options.eye && *options.eye == *options.target) throw Error("--eye and --target are the same point");
        if (traced && (!showsLight(shot.view) || shot.view == "probes"))
            throw Error("the reference has the views shaded, diffuse and lightmap");
        for (const std::string& light : options.lights) parseLight(light);
        for (const std::string& name : shot.without) {
            if (std::ranges::count(techniqueNames(), name) == 0)
                throw Error("--without: there is no technique '", name, "'", suggestion(name, techniqueNames()));
        }
    });
}

Shot shotOf(const Options& options, const StageSet& set) {
    Shot shot = options.shot;
    const Vec3 origin{float(set.scene.origin[0]), float(set.scene.origin[1]), float(set.scene.origin[2])};
    if (options.eye && options.target) {
        shot.aim(*options.eye - origin, *options.target - origin, options.fov * kPi / 180);
    } else {
        shot.frame(set, options.camera);
    }
    const std::vector<std::string> names = set.lightNames();
    shot.lights.assign(names.size(), {1, 1, 1});
    for (const std::string& text : options.lights) {
        const auto [pattern, color] = parseLight(text);
        std::string known;
        bool found = false;
        for (size_t i = 0; i < names.size(); ++i) {
            known += (i == 0 ? "" : ", ") + names[i];
            if (matchesWildcard(pattern, names[i]) || safeName(pattern) == names[i]) {
                shot.lights[i] = color;
                found = true;
            }
        }
        if (!found)
            throw Error("--light '", pattern, "' matches no dynamic light; ",
                        names.empty() ? "the bake has none" : "the names are " + known);
    }
    return shot;
}

/// Subpixels are mapped to the screen's range before they are averaged, so that a bright edge is not jagged.
Image forScreen(const Image& image, int supersampling, float exposure, bool light) {
    const auto linear = [](Rgba8 bytes) {
        return Vec3{srgbTable()[bytes[0]], srgbTable()[bytes[1]], srgbTable()[bytes[2]]};
    };
    return shrunk(light ? mapPixels(image, [&](Vec3 pixel) { return linear(displayPixel(pixel * exposure)); }) : image,
                  supersampling);
}

Image sideBySide(const std::vector<Image>& panels) {
    const int width = panels[0].width;
    Image all(width * int(panels.size()), panels[0].height);
    for (int y = 0; y < all.height; ++y) {
        for (int x = 0; x < all.width; ++x) all.at(x, y) = panels[size_t(x / width)].at(x % width, y);
    }
    return all;
}

std::string asPercent(double share) { return concat(std::round(share * 1e4) / 100, "%"); }

/// Returns the reference. It is traced as two halves, whose difference shows how much of it is noise.
Image traceAndCompare(const ReferenceTracer& tracer, int samples, const Image& picture, Run& run) {
    const int samplesInHalf = (samples + 1) / 2;
    const Image first = tracer.render(samplesInHalf, run.journal, 0);
    const Image second = tracer.render(samplesInHalf, run.journal, 1);
    const Comparison result = compareWithReference(picture, first, second);

    run.journal.count("relative_l1", result.error);
    run.journal.count("reference_noise", result.pixelNoise);
    run.journal.count("block_size", result.blockSize);
    run.journal.count("block_noise", result.noise);
    run.summary.push_back("relative L1 difference from the reference: " + asPercent(result.error));
    std::string noise = "the reference's noise, which that leaves out: " + asPercent(result.pixelNoise) + " in a pixel";
    if (result.blockSize > 1)
        noise += concat(", ", asPercent(result.noise), " in a block of ", result.blockSize, " x ", result.blockSize);
    run.summary.push_back(noise);
    if (result.samplesFactor > 1) {
        const auto needed = int64_t(std::ceil(2 * samplesInHalf * result.samplesFactor));
        run.journal.warn(concat("the reference's noise of ", asPercent(result.noise),
                                " may hide a part of the error; it needs about --samples ", needed));
    }

    Image mean = first;
    for (size_t i = 0; i < mean.pixels.size(); ++i) mean.pixels[i] = (first.pixels[i] + second.pixels[i]) / 2;
    return mean;
}

/// Unlit surfaces follow the exposure, so it must be known before they are drawn, and they have no say in it.
float meterByTracing(const StageSet& set, Shot shot, Journal& journal) {
    constexpr int kSide = 32, kSamples = 32;
    shot.width = kSide;
    shot.height = kSide;
    shot.unlitWhite = 0;
    return autoExposure(ReferenceTracer(set, shot).render(kSamples, journal));
}

void requirePage(const StageSet& set, int page) {
    const size_t count = set.baked.pageCount();
    if (count == 0) throw Error("there is no lightmap to show");
    if (size_t(page) >= count) throw Error("there is no page ", page, "; the lightmap has ", count, ", counted from 0");
}

void writeAtlas(const Options& options, const StageSet& set, const Shot& shot, Run& run) {
    const Image page = Renderer(set, options.pass).atlas(shot, size_t(shot.page));
    const float exposure = options.exposure > 0 ? options.exposure : autoExposure(page);
    run.journal.count("exposure", exposure);
    if (lowerExtension(options.output) == ".exr") return run.outputs.add(options.output, encodeExr(page));
    run.outputs.add(options.output, encodePng(mapPixels(forScreen(page, 1, exposure, true), srgbPixel)));
}

void work(const Options& options, Run& run) {
    if (!options.watch.project.empty()) watchProject(options.watch, run.quiet);
    StageSet set = readStageSet(options.input, run.journal);
    Shot shot = namingFile(options.input, [&] { return shotOf(options, set); });
    if (shot.view == "overflow" && set.exported)
        throw Error(options.input.string(), ": an export has no overflow to show; view the baked folder");
    if (shot.view == "probes") namingFile(options.input, [&] { addProbeSpheres(set); });
    if (shot.view == "atlas") namingFile(options.input, [&] { requirePage(set, shot.page); });
    if (lowerExtension(options.output) == ".html") {
        return run.outputs.add(options.output, viewerPage(std::move(set), shot, options.exposure, options.input));
    }
    if (shot.view == "atlas") return writeAtlas(options, set, shot, run);
    const bool linear = lowerExtension(options.output) == ".exr";
    float exposure = options.exposure;
    std::vector<Image> panels;
    const auto addPanel = [&](const Image& image, int supersampling) {
        panels.push_back(linear ? shrunk(image, supersampling)
                                : forScreen(image, supersampling, exposure, showsLight(shot.view)));
    };
    Image drawn;
    if (!options.reference || options.compare) {
        const Stage stage(run.journal, "draw");
        Renderer renderer(set, options.pass);
        const float metered = renderer.meter(shot);
        if (exposure == 0) exposure = metered;
        if (!linear) shot.unlitWhite = 1 / exposure;
        drawn = renderer.render(shot, metered);
        addPanel(drawn, shot.supersampling);
    }
    if (options.compare) {
        const Image picture = shrunk(drawn, shot.supersampling);
        const Image traced = traceAndCompare(ReferenceTracer(set, shot), options.samples, picture, run);
        Image difference = picture;
        for (size_t i = 0; i < difference.pixels.size(); ++i)
            difference.pixels[i] = abs(picture.pixels[i] - traced.pixels[i]);
        addPanel(traced, 1);
        addPanel(difference, 1);
    } else if (options.reference) {
        if (!linear && std::ranges::any_of(set.scene.materials, &Material::unlit)) {
            if (exposure == 0) exposure = meterByTracing(set, shot, run.journal);
            shot.unlitWhite = 1 / exposure;
        }
        const Image traced = ReferenceTracer(set, shot).render(options.samples, run.journal);
        if (exposure == 0) exposure = autoExposure(traced);
        addPanel(traced, 1);
    }
    run.journal.count("exposure", exposure);
    const Image picture = sideBySide(panels);
    run.outputs.add(options.output, linear ? encodeExr(picture) : encodePng(mapPixels(picture, srgbPixel)));
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(
        argc, argv,
        {"bake-preview",
         "Draws a baked folder or a device export with the shader pack, or path-traces it. It needs no display.",
         "baked -o night.png --light environment=0,0,0 --light lamp=1,0.6,0.3"},
        bake::declare, bake::work);
}
