#include "bake/live/live_level.h"

#include "bake/core/hash.h"
#include "bake/gltf/flatten.h"
#include "bake/live/retrace.h"
#include "bake/reflections/reflections.h"

namespace bake {
namespace {

template <class Result>
auto* valueOf(const Result& result) {
    return result ? &result->value : nullptr;
}

bool usesSheen(const Scene& scene) {
    return std::ranges::any_of(scene.materials, [](const Material& material) { return material.sheenColor != Vec3{}; });
}

}  // namespace

std::string LiveLevel::Version::conesKey() const { return recipe.cones.key + source->value.keys.withoutLamps; }

std::string LiveLevel::Version::sourceKey() const { return concat(recipe.key, conesKey(), sky ? " with a sky" : ""); }

LiveLevel::Version LiveLevel::read(const LevelRecipe& recipe, Journal& journal) {
    const auto readSource = [&](Journal& reading) {
        Document document = readDocument(recipe.scene, recipe.reading, reading);
        applyMarks(document, recipe.marks);
        SceneKeys keys = keysOf(document);
        Scene scene = flatten(document, Images::None, reading);
        return Source{std::move(document), std::move(keys), std::move(scene.lights)};
    };
    const auto readSky = [&](Journal& reading) {
        Sky sky{recipe.sky.run(reading)};
        sky.hash =
            contentHash(asBytes(sky.environment.equirect.pixels)) + contentHash(asBytes(sky.environment.cube.texels));
        return sky;
    };
    const std::string strength = Json(recipe.reading.lightStrength).dump();
    Version version{recipe};
    version.source =
        source_.get(concat(recipe.scene, '\n', recipe.reading.root, '\n', strength, recipe.key), journal, readSource);
    if (recipe.sky.run) version.sky = sky_.get(recipe.sky.key, journal, readSky);
    if (recipe.cubemap.run) version.cubemap = cubemap_.get(recipe.cubemap.key, journal, recipe.cubemap.run);
    if (recipe.sheen.run) version.sheen = sheen_.find(recipe.sheen.key);
    if (recipe.cones.run) version.coned = coned_.find(version.conesKey());
    return version;
}

bool LiveLevel::differsOnlyInTints(const Version& next) const {
    if (!level_ || next.sourceKey() != level_->sourceKey || next.sky != version_.sky ||
        next.cubemap != version_.cubemap)
        return false;
    // A part that refine() has made since may wait for it to end. One that is shown must still be valid.
    if (next.recipe.sheen.key != version_.recipe.sheen.key || (version_.coned && next.coned != version_.coned))
        return false;
    const Source& now = next.source->value;
    const Source& before = version_.source->value;
    if (now.keys.withoutColors != before.keys.withoutColors) return false;
    for (size_t lamp = 0; lamp < now.lamps.size(); ++lamp) {
        const bool takesTint = level_->own.alone[lamp] && !level_->masksGoByStrength;
        if (!takesTint && now.lamps[lamp].intensity != before.lamps[lamp].intensity) return false;
    }
    return true;
}

PreparedLevel LiveLevel::prepare(const Version& version) const {
    const Document& source = version.source->value.document;
    Document document = copyOf(version.coned ? version.coned->value : source);
    if (version.coned) copyLamps(source, document);
    LevelInputs inputs{version.recipe, version.sourceKey()};
    if (version.sky) {
        inputs.environment = {version.sky, &version.sky->value.environment};
        inputs.skyKey = version.sky->value.hash;
    }
    return prepareLevel(std::move(document), inputs, level_ ? &*level_ : nullptr);
}

LevelPicture LiveLevel::pictureOf(const Version& version, const PreparedLevel& level, const PackedLight& light) const {
    LevelPicture picture(level, light, {valueOf(version.cubemap), valueOf(version.sheen)},
                         picture_ ? &*picture_ : nullptr);
    picture.showLamps(level, version.source->value.lamps);
    return picture;
}

bool LiveLevel::update(const LevelRecipe& recipe, Journal& journal) {
    Version next = read(recipe, journal);
    if (differsOnlyInTints(next)) {
        const bool same = next.source->value.keys.whole == version_.source->value.keys.whole;
        version_.source = next.source;
        if (!same) picture_.value().showLamps(level_.value(), next.source->value.lamps);
        return !same;
    }

    const Stage stage(journal, "sketch");
    PreparedLevel level = prepare(next);
    const std::vector<bool> touched = touchedSince(level, level_ ? level_->signatures : std::vector<std::string>());
    PackedLight light{sketchPages(level, touched, light_.pages)};
    if (level_ && level.shapeKey == level_->shapeKey) light.overflow = light_.overflow;
    // Until they are traced again, the old probes and reflections are nearer to the truth than none.
    if (level_ && haveSameLayers(level, *level_)) {
        light.probes = light_.probes;
        light.reflections = light_.reflections;
    }
    picture_ = pictureOf(next, level, light);

    version_ = std::move(next);
    level_ = std::move(level);
    light_ = std::move(light);
    finishingWarnings_.clear();
    settled_ = false;
    return true;
}

void LiveLevel::addSlowParts(Version& version, Journal& journal) {
    const LevelRecipe& recipe = version.recipe;
    if (recipe.sheen.run && !version.sheen && usesSheen(level_.value().scene))
        version.sheen = sheen_.get(recipe.sheen.key, journal, recipe.sheen.run);
    if (!recipe.cones.run || version.coned) return;
    version.coned = coned_.get(version.conesKey(), journal, [&](Journal& tracing) {
        Document document = copyOf(version.source->value.document);
        recipe.cones.run(document, tracing);
        return document;
    });
}

void LiveLevel::refine(Journal& journal) {
    Version version = version_;
    addSlowParts(version, journal);
    std::optional<PreparedLevel> withCones;
    if (version.coned != version_.coned) withCones = prepare(version);
    const PreparedLevel& level = withCones ? *withCones : level_.value();

    Journal finishing;
    finishing.onProgress = journal.onProgress;
    namingFile(version.recipe.scene,
               [&] { retrace(level, touchedSince(level, tracedSignatures_), traced_, finishing); });
    tracedSignatures_ = level.signatures;
    const LevelRecipe& recipe = version.recipe;
    const Lightmaps lightmaps = finishLightmaps(level.job(), traced_, nullptr, finishing);
    PackedLight light = packFinished(level, lightmaps, recipe.format);
    if (recipe.reflectionProbes > 0)
        light.reflections =
            bakeReflections(level.job(), lightmaps, {recipe.reflectionProbes, recipe.format}, finishing);
    picture_ = pictureOf(version, level, light);

    if (withCones) level_ = std::move(withCones);
    version_ = std::move(version);
    light_ = std::move(light);
    finishingWarnings_ = finishing.warnings();
    std::erase_if(finishingWarnings_, namesAddedLayer);
    settled_ = true;
}

void LiveLevel::doubtWarnedFiles() {
    if (version_.source && !version_.source->warnings.empty()) source_.forget();
}

ViewerData LiveLevel::picture() const {
    Journal all;  // it drops repeats
    const auto add = [&](const std::vector<std::string>& warnings) {
        for (const std::string& warning : warnings) all.warn(warning);
    };
    add(version_.source->warnings);
    if (version_.sky) add(version_.sky->warnings);
    if (version_.cubemap) add(version_.cubemap->warnings);
    if (version_.coned) add(version_.coned->warnings);
    add(level_.value().warnings);
    add(level_.value().layoutWarnings);
    add(finishingWarnings_);
    add(picture_.value().warnings());

    ViewerData data = picture_.value().data();
    data.description.at("title") = version_.recipe.name;
    data.description.at("warnings") = Json::arrayOf(all.warnings());
    return data;
}

}  // namespace bake
