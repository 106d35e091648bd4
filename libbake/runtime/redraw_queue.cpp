#include "bake/runtime/redraw_queue.h"

#include <cassert>
#include <numeric>

namespace bake {

RedrawQueue::RedrawQueue(size_t parts, size_t lights, std::span<const Reach> reaches)
    : parts_(reaches.size()), firstParts_(lights + 1), ring_(parts), waits_(parts) {
    for (const Reach& reach : reaches) ++firstParts_[reach.light + 1];
    std::partial_sum(firstParts_.begin(), firstParts_.end(), firstParts_.begin());
    std::vector<uint32_t> next = firstParts_;
    for (const Reach& reach : reaches) parts_[next[reach.light]++] = reach.part;
}

void RedrawQueue::add(uint32_t part) {
    if (waits_[part] != 0) return;
    waits_[part] = 1;
    ring_[(head_ + size_) % ring_.size()] = part;
    ++size_;
}

bool RedrawQueue::addPartsOf(size_t light) {
    if (parts_.empty()) return false;
    for (uint32_t index = firstParts_[light]; index < firstParts_[light + 1]; ++index) add(parts_[index]);
    return firstParts_[light] < firstParts_[light + 1];
}

void RedrawQueue::addAll() {
    for (uint32_t part = 0; part < ring_.size(); ++part) add(part);
}

uint32_t RedrawQueue::take() {
    assert(size_ > 0);
    const uint32_t part = ring_[head_];
    waits_[part] = 0;
    head_ = (head_ + 1) % ring_.size();
    --size_;
    return part;
}

}  // namespace bake
