#include "bake/atlas/free_cells.h"

#include <bit>

namespace bake {
namespace {

constexpr int kWordBits = 64;

/// The lowest `count` bits, for any count from 0 up.
uint64_t lowBits(int count) { return count >= kWordBits ? ~uint64_t{0} : (uint64_t{1} << count) - 1; }

}  // namespace

// Each row ends in words with no free cell, so that bitsAt() may start up to a word past its last column.
FreeCells::FreeCells(int side)
    : side_(side),
      wordsInRow_(size_t(side / kWordBits) + 3),
      bits_(wordsInRow_ * size_t(side)),
      longest_(size_t(side)) {
    for (int row = 0; row < side; ++row) mark({row, 0, side}, 0, 0, true);
}

inline uint64_t FreeCells::bitsAt(int row, int column) const {
    const uint64_t* words = &bits_[size_t(row) * wordsInRow_ + size_t(column) / kWordBits];
    const size_t shift = size_t(column) % kWordBits;
    // In two steps, since a shift by all 64 bits is not defined.
    return words[0] >> shift | words[1] << 1 << (kWordBits - 1 - shift);
}

int FreeCells::nextCell(int row, int column, bool free, int limit) const {
    for (; column < limit; column += kWordBits) {
        const uint64_t wanted = free ? bitsAt(row, column) : ~bitsAt(row, column);
        if (wanted != 0) return std::min(column + std::countr_zero(wanted), limit);
    }
    return limit;
}

void FreeCells::mark(const CellRun& run, int left, int top, bool free) {
    const int row = top + run.row;
    const int first = left + run.first;
    const int end = first + run.length;
    for (int word = first / kWordBits; word * kWordBits < end; ++word) {
        const uint64_t cells = lowBits(end - word * kWordBits) & ~lowBits(std::max(first - word * kWordBits, 0));
        uint64_t& bits = bits_[size_t(row) * wordsInRow_ + size_t(word)];
        bits = free ? bits | cells : bits & ~cells;
    }
    const int before = longest_[size_t(row)];
    int longest = 0;
    for (int start = nextCell(row, 0, true, side_); start < side_;) {
        const int stop = nextCell(row, start, false, side_);
        longest = std::max(longest, stop - start);
        if (!free && longest == before) break;
        start = nextCell(row, stop, true, side_);
    }
    longest_[size_t(row)] = longest;
}

/// Bit i of `candidates` stands for column `start` + i. A taken cell under a run rules out every candidate that would
/// lay that run over it.
std::optional<int> FreeCells::firstThatFits(const Footprint& footprint, uint64_t candidates, int start, int top) const {
    while (candidates != 0) {
        const int left = start + std::countr_zero(candidates);
        const uint64_t before = candidates;
        for (const CellRun& run : footprint.runs) {
            const int end = left + run.first + run.length;
            const int taken = nextCell(top + run.row, left + run.first, false, end);
            if (taken == end) continue;
            candidates &= ~lowBits(taken - run.first - start + 1);
            break;
        }
        if (candidates == before) return left;
    }
    return {};
}

/// It tries 64 columns at once. On a crowded page, the two ends of a few runs rule out nearly all of them.
std::optional<int> FreeCells::firstColumn(const Footprint& footprint, int top) const {
    for (const CellRun& run : footprint.runs) {
        if (longest_[size_t(top) + size_t(run.row)] < run.length) return {};
    }
    const int columns = side_ - footprint.width + 1;
    for (int start = 0; start < columns; start += kWordBits) {
        uint64_t candidates = lowBits(columns - start);
        for (const CellRun& run : footprint.runs) {
            candidates &= bitsAt(top + run.row, start + run.first);
            candidates &= bitsAt(top + run.row, start + run.first + run.length - 1);
            if (candidates == 0) break;
        }
        if (const std::optional<int> left = firstThatFits(footprint, candidates, start, top)) return left;
    }
    return {};
}

std::optional<std::array<int, 2>> FreeCells::find(const Footprint& footprint, int firstRow, int lastRow) const {
    for (int top = firstRow; top <= std::min(lastRow, side_ - footprint.height); ++top) {
        if (const std::optional<int> left = firstColumn(footprint, top)) return std::array{*left, top};
    }
    return {};
}

bool FreeCells::fits(const Footprint& footprint, int left, int top) const {
    if (left < 0 || top < 0 || top + footprint.height > side_) return false;
    return std::ranges::all_of(footprint.runs, [&](const CellRun& run) {
        const int end = left + run.first + run.length;
        return end <= side_ && nextCell(top + run.row, left + run.first, false, end) == end;
    });
}

void FreeCells::take(const Footprint& footprint, int left, int top) {
    for (const CellRun& run : footprint.runs) mark(run, left, top, false);
}

void FreeCells::release(const Footprint& footprint, int left, int top) {
    for (const CellRun& run : footprint.runs) mark(run, left, top, true);
}

}  // namespace bake
