#include "bake/pipeline/budget.h"

#include "bake/format/lightmap_pages.h"
#include "bake/pack/receivers.h"
#include "bake/pipeline/further_pages.h"

namespace bake {
namespace {

/// The old default, less a margin: the light itself now differs a little, and a project that just met its budget must
/// still meet it.
constexpr float kFormerKeep = 0.97f;

std::vector<std::string> excessesOf(const Budget& cost, const Budget& budget) {
    std::vector<std::string> excesses;
    if (budget.lightsOnATexel > 0 && cost.lightsOnATexel > budget.lightsOnATexel) {
        excesses.push_back(concat(cost.lightsOnATexel, " lights on a texel are past its budget of ",
                                  budget.lightsOnATexel, "; see its overflow.png"));
    }
    if (budget.bytes > 0 && cost.bytes > budget.bytes)
        excesses.push_back(concat(size_t(cost.bytes), " bytes are past its budget of ", size_t(budget.bytes)));
    return excesses;
}

void holdExportToBudget(const Asset& asset, AssetOutcome& outcome) {
    for (const auto& [name, limit] : asset.budget.costs) {
        const auto cost = outcome.costs.find(name);
        if (cost != outcome.costs.end() && cost->second > limit) {
            outcome.overBudget.push_back(
                concat("its export's ", name, ", ", size_t(cost->second), ", is past its budget of ", size_t(limit)));
        }
        if (cost == outcome.costs.end() && asset.kind == AssetKind::Scene)
            outcome.warnings.push_back(concat("its budget of ", name, " holds nothing without export = \"device\""));
    }
}

Budget costWhenTrimmed(const Path& folder, const Budget& cost) {
    Budget trimmedCost{cost.bytes, 0};
    const size_t pages = pageCountIn(folder);
    for (size_t page = 0; page < pages; ++page) {
        const Path place = folder / pagePrefix(page);
        const Bytes json = readFile(place / "receivers.json");
        const Bytes records = readFile(place / "receivers.bin");
        const Receivers whole =
            namingFile(place / "receivers.json", [&] { return parseReceivers(asText(json), records); });
        const PackedReceivers trimmed = repackedToShare(whole, kFormerKeep);
        const size_t bytes = receiversJson(trimmed.receivers).size() + asBytes(trimmed.receivers.records).size();
        trimmedCost.bytes += double(bytes) - double(json.size() + records.size());
        trimmedCost.lightsOnATexel =
            std::max(trimmedCost.lightsOnATexel, double(std::ranges::max(trimmed.lightCounts.pixels)));
    }
    return pages > 0 ? trimmedCost : cost;
}

void holdFilesToBudget(const Asset& asset, const Path& output, AssetOutcome& outcome) {
    const Budget cost{outcome.bytes, outcome.lightsOnATexel};
    outcome.overBudget = excessesOf(cost, asset.budget);
    const bool trimmedBefore = asset.kind == AssetKind::Scene && !asset.settings.contains("keep") && !asset.shipped;
    if (outcome.overBudget.empty() || !trimmedBefore) return;
    if (!excessesOf(costWhenTrimmed(output / asset.folder, cost), asset.budget).empty()) return;
    for (const std::string& excess : outcome.overBudget) {
        outcome.warnings.push_back(excess +
                                   "; that is because its lights keep all that can be seen, so raise the budget, or "
                                   "set keep = 0.98 to trim them");
    }
    outcome.overBudget.clear();
}

}  // namespace

void holdToBudget(const Asset& asset, const Path& output, AssetOutcome& outcome) {
    holdFilesToBudget(asset, output, outcome);
    holdExportToBudget(asset, outcome);
}

}  // namespace bake
