// A baked folder, read as the master copy that exports and previews are made from.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/gltf/document.h"

namespace bake {

/// Reads the files of a folder on the disk, and notes each in the journal, which must outlive it.
/// Throws an Error unless it is a folder, and a whole one.
FileSource filesOfFolder(const Path& folder, Journal& journal);

/// loadBakedFolder(), and what stands in for parts that other tools would have written: the sky that a lightmap bake
/// left is prefiltered if there is no environment, and it and local reflections get an FGD table.
BakedFolder readBakedFolder(const Path& folder, Journal& journal);

/// Gives it the table that bake-fgd-lut writes by default, unless it has one.
void addMissingFgd(BakedFolder& baked);

struct Master {
    Path folder;
    BakedFolder baked;
    /// For each page, as irradiance / pi. It is lightmap.exr where that agrees with a lossy lightmap.ktx2, so that
    /// nothing is compressed twice.
    std::vector<Image> staticLight;
    std::optional<Document> document;  ///< scene.glb, if it is there, ...
    Scene scene;                       ///< ... and flattened with its roles, but no images.
};

/// Any part may be missing. Throws an Error if all are, or if the folder is itself an export.
Master readMaster(const Path& folder, Journal& journal);

/// A page's receivers; null if the folder has none.
const Receivers* receiversOfPage(const BakedFolder& baked, size_t page);

/// The names of the dynamic lights, from whichever part has them.
std::vector<std::string> lightNamesOf(const BakedFolder& baked);

/// The name of the dynamic light that a surface's emission belongs to; empty for none.
const std::string& emissionLayerOf(const Scene& scene, const Surface& surface);

/// Calls `visit(record, slot, x, y, light)` for each texel that one dynamic light reaches. `record` and `slot` are its
/// place in the receivers, and in their directions.
template <class Visit>
void forEachReceiver(const Receivers& receivers, size_t light, const Visit& visit) {
    for (const ReceiverBatch& batch : receivers.batches) {
        for (size_t slot = 0; slot < batch.lights.size(); ++slot) {
            if (batch.lights[slot] != light) continue;
            for (size_t index = batch.first; index < size_t(batch.first) + batch.count; ++index) {
                const ReceiverRecord& record = receivers.records[index];
                visit(index, slot, record.x, record.y, decodeRgbm(record.rgbm[slot]) * receivers.lights[light].range);
            }
        }
    }
}

/// One page with every light on, as irradiance / pi.
Image lightmapWithAllLights(const Master& master, size_t page);

}  // namespace bake
