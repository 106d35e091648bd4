// One level, baked in memory, that follows its files and does again only what a change touches.
#pragma once

#include "bake/live/kept.h"
#include "bake/live/level_picture.h"
#include "bake/live/scene_edits.h"

namespace bake {

/// | What changed                 | update()                        | refine()                                  |
/// | A lamp's colour or strength  | New tints, with no rays         | Nothing                                   |
/// | A lamp's place, or the sky   | Sketches that layer             | Traces that layer                         |
/// | Anything else                | Lays out and sketches all       | Bakes the cones if need be, and traces all |
///
/// Both note the files that they read in the journal, and tell it their progress. If one throws, also from the
/// journal's onProgress, the level keeps its picture, and either may be called again.
class LiveLevel {
public:
    /// Reads what has changed, and shows it quickly. Returns whether there is a new picture.
    bool update(const LevelRecipe& recipe, Journal& journal);

    /// Gives the level its final picture. Call it only if it has a picture that is not settled.
    void refine(Journal& journal);

    /// If reading the scene gave a warning, as a missing texture does, the next update() reads it again.
    void doubtWarnedFiles();

    bool hasPicture() const { return picture_.has_value(); }
    /// Whether the picture is the final one for what the last update() that succeeded has read.
    bool settled() const { return settled_; }
    ViewerData picture() const;

private:
    struct Source {
        Document document;  ///< With its marks.
        SceneKeys keys;
        std::vector<Light> lamps;
    };
    struct Sky {
        Environment environment;
        std::string hash;
    };
    /// All that was read for one version of the level. A part that the level lacks is null.
    struct Version {
        LevelRecipe recipe;
        Kept<Source>::Result source;
        Kept<Sky>::Result sky;
        Kept<BakedCubemap>::Result cubemap, sheen;
        Kept<Document>::Result coned;  ///< It and the sheen are slow, and may be null until refine().

        std::string sourceKey() const;
        std::string conesKey() const;
    };

    Version read(const LevelRecipe& recipe, Journal& journal);
    bool differsOnlyInTints(const Version& next) const;
    PreparedLevel prepare(const Version& version) const;
    void addSlowParts(Version& version, Journal& journal);
    LevelPicture pictureOf(const Version& version, const PreparedLevel& level, const PackedLight& light) const;

    Kept<Source> source_;
    Kept<Sky> sky_;
    Kept<BakedCubemap> cubemap_, sheen_;
    Kept<Document> coned_;

    // What is shown. The light has the level's signatures.
    Version version_;
    std::optional<PreparedLevel> level_;
    PackedLight light_;
    std::optional<LevelPicture> picture_;
    bool settled_ = false;
    std::vector<std::string> finishingWarnings_;

    // What was last traced in full, which may be several changes old.
    TracedLight traced_;
    std::vector<std::string> tracedSignatures_;
};

}  // namespace bake
