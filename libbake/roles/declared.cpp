#include <map>
#include <optional>

#include "bake/core/names.h"
#include "bake/format/error.h"
#include "bake/roles/finders.h"

namespace bake {
namespace {

constexpr const char* kDigits = "0123456789";

/// In lower case, and parted from the ".001" that tools add to a name which is taken.
struct SplitName {
    std::string stem, copy;

    explicit SplitName(const std::string& name) : stem(lowerCase(name)) {
        const size_t dot = stem.find_last_not_of(kDigits);
        if (dot == std::string::npos || stem[dot] != '.' || dot + 1 == stem.size()) return;
        copy = stem.substr(dot);
        stem.resize(dot);
    }
};

/// Unreal's prefixes and Godot's suffixes.
bool isCollisionName(const std::string& name) {
    const std::string stem = SplitName(name).stem;
    for (const char* prefix : {"ucx_", "ubx_", "usp_", "ucp_"}) {
        if (stem.starts_with(prefix)) return true;
    }
    return stem.ends_with("-colonly") || stem.ends_with("-convcolonly");
}

void takeAbsent(Scene& scene, Journal& journal) {
    for (Surface& surface : scene.surfaces) {
        const Node& node = scene.nodes[surface.node];
        if (scene.marksOf(surface).fixed || !(node.hidden || isCollisionName(node.name))) continue;
        surface.role.absent = true;
        surface.role.drawn = false;
        surface.role.blocks = false;
        journal.decide(nameOf(scene, surface), node.hidden ? "hidden" : "collision", "it takes no part");
    }
}

struct LevelOfDetail {
    std::string family;
    uint32_t level = 0;
};

std::optional<LevelOfDetail> levelInName(const std::string& name) {
    constexpr size_t kMostDigits = 3;
    const SplitName split(name);
    const size_t digits = split.stem.find_last_not_of(kDigits) + 1;
    const std::string before = split.stem.substr(0, digits);
    const size_t count = split.stem.size() - digits;
    if (count == 0 || count > kMostDigits || !before.ends_with("_lod")) return {};
    return LevelOfDetail{before.substr(0, before.rfind('_')) + split.copy,
                         uint32_t(std::stoi(split.stem.substr(digits)))};
}

/// By its own name or MSFT_lod, or else an ancestor's. Level 0 may have the family's name and no number.
std::optional<LevelOfDetail> levelOf(const Scene& scene, uint32_t node, const std::vector<bool>& hasLevels) {
    for (int at = int(node); at >= 0; at = scene.nodes[size_t(at)].parent) {
        const Node& here = scene.nodes[size_t(at)];
        if (here.standsFor >= 0) return LevelOfDetail{concat("\n", here.standsFor), here.level};
        if (hasLevels[size_t(at)]) return LevelOfDetail{concat("\n", at)};
        if (std::optional<LevelOfDetail> named = levelInName(here.name)) return named;
    }
    if (scene.nodes[node].name.empty()) return {};
    return LevelOfDetail{lowerCase(scene.nodes[node].name)};
}

void takeLevels(Scene& scene, Journal& journal) {
    std::vector<bool> hasLevels(scene.nodes.size());
    for (const Node& node : scene.nodes) {
        if (node.standsFor >= 0) hasLevels[size_t(node.standsFor)] = true;
    }
    std::map<std::string, std::map<uint32_t, std::vector<Surface*>>> families;
    for (Surface& surface : scene.surfaces) {
        if (!isUndecided(scene, surface)) continue;
        if (const auto found = levelOf(scene, surface.node, hasLevels))
            families[found->family][found->level].push_back(&surface);
    }
    uint32_t family = 0;
    for (const auto& [name, levels] : families) {
        // A level with no other beside it is all that there is of the thing.
        if (levels.size() < 2) continue;
        ++family;
        for (const auto& [level, surfaces] : levels) {
            for (Surface* surface : surfaces) {
                surface->role.family = family;
                if (level == levels.begin()->first) continue;
                surface->role.level = level;
                surface->role.drawn = false;
                journal.decide(nameOf(scene, *surface), "level-of-detail", concat("level ", level, " is lit alone"));
            }
        }
    }
}

/// Numbers the things that move in the order of the tree, so that those under one follow it.
class Movers {
public:
    explicit Movers(const Scene& scene)
        : children_(scene.nodes.size()), moves_(scene.nodes.size()), ofNode_(scene.nodes.size()) {
        std::vector<uint32_t> roots;
        for (uint32_t index = 0; index < scene.nodes.size(); ++index) {
            const Node& node = scene.nodes[index];
            (node.parent < 0 ? roots : children_[size_t(node.parent)]).push_back(index);
            if (node.animated && !node.marks.fixed) moves_[index] = true;
            if (node.skeleton >= 0) moves_[size_t(node.skeleton)] = true;
        }
        for (const uint32_t root : roots) number(root, 0);
    }

    uint32_t of(size_t node) const { return ofNode_[node]; }
    uint32_t lastCarriedBy(uint32_t mover) const { return lastCarried_[mover]; }

private:
    void number(uint32_t node, uint32_t mover) {
        if (moves_[node]) {
            mover = uint32_t(lastCarried_.size());
            lastCarried_.push_back(mover);
        }
        ofNode_[node] = mover;
        for (const uint32_t child : children_[node]) number(child, mover);
        if (moves_[node]) lastCarried_[mover] = uint32_t(lastCarried_.size() - 1);
    }

    std::vector<std::vector<uint32_t>> children_;
    std::vector<bool> moves_;
    std::vector<uint32_t> ofNode_, lastCarried_{UINT32_MAX};
};

void takeMovers(Scene& scene, Journal& journal) {
    const Movers movers(scene);
    for (Surface& surface : scene.surfaces) {
        if (!isUndecided(scene, surface)) continue;
        const int skeleton = scene.nodes[surface.node].skeleton;
        surface.role.mover = movers.of(skeleton >= 0 ? size_t(skeleton) : surface.node);
        surface.role.lastCarried = movers.lastCarriedBy(surface.role.mover);
        if (surface.role.mover != 0)
            journal.decide(nameOf(scene, surface), "moving", "it shadows only itself and what it carries");
    }
}

}  // namespace

void takeDeclaredRoles(Scene& scene, Journal& journal) {
    for (Surface& surface : scene.surfaces) surface.role.blocks = scene.marksOf(surface).shadow;
    takeAbsent(scene, journal);
    takeLevels(scene, journal);
    takeMovers(scene, journal);
}

}  // namespace bake
