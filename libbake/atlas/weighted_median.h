#pragma once

#include <algorithm>
#include <optional>
#include <vector>

namespace bake {

struct Weighted {
    double value = 0, weight = 0;
};

/// The least value that has half of the weight at or below it. None if there are no values.
inline std::optional<double> weightedMedian(std::vector<Weighted> values) {
    std::ranges::stable_sort(values, {}, &Weighted::value);
    double total = 0;
    for (const Weighted& each : values) total += each.weight;
    double passed = 0;
    for (const Weighted& each : values) {
        passed += each.weight;
        if (passed >= total / 2) return each.value;
    }
    return {};
}

}  // namespace bake
