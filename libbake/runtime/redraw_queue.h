// Which parts of an image wait to be drawn again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bake {

/// First in, first out, and a part that waits keeps its place. So a light that never stops changing starves no other.
/// Nothing allocates after construction.
class RedrawQueue {
public:
    struct Reach {
        uint32_t light = 0, part = 0;
    };

    RedrawQueue() = default;
    RedrawQueue(size_t parts, size_t lights, std::span<const Reach> reaches);

    /// Adds the parts that a light reaches, and returns whether it has any.
    bool addPartsOf(size_t light);
    void addAll();
    size_t size() const { return size_; }
    /// The part that has waited longest. There must be one.
    uint32_t take();

private:
    void add(uint32_t part);

    std::vector<uint32_t> parts_;       ///< Those of each light in turn, ...
    std::vector<uint32_t> firstParts_;  ///< ... and where each light's start.
    std::vector<uint32_t> ring_;
    std::vector<uint8_t> waits_;
    size_t head_ = 0, size_ = 0;
};

}  // namespace bake
