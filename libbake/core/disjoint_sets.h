#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace bake {

/// Union-find over the numbers below a count. A set is named by its lowest member.
class DisjointSets {
public:
    explicit DisjointSets(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0u); }

    uint32_t find(uint32_t member) {
        while (parents_[member] != member) {
            // Pointing each member at its grandparent halves the path for the next search.
            parents_[member] = parents_[parents_[member]];
            member = parents_[member];
        }
        return member;
    }

    void join(uint32_t a, uint32_t b) {
        const uint32_t first = find(a), second = find(b);
        parents_[std::max(first, second)] = std::min(first, second);
    }

    /// The members of each set, in rising order.
    std::vector<std::vector<uint32_t>> groups() {
        std::vector<std::vector<uint32_t>> groups;
        std::vector<uint32_t> places(parents_.size());
        for (uint32_t member = 0; member < parents_.size(); ++member) {
            if (find(member) == member) {
                places[member] = uint32_t(groups.size());
                groups.emplace_back();
            }
            groups[places[find(member)]].push_back(member);
        }
        return groups;
    }

private:
    std::vector<uint32_t> parents_;
};

}  // namespace bake
