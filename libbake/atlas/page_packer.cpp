#include "bake/atlas/page_packer.h"

#include <numeric>

namespace bake {
namespace {

std::vector<uint32_t> largestFirst(std::span<const Piece> pieces) {
    std::vector<uint32_t> order(pieces.size());
    std::iota(order.begin(), order.end(), 0u);
    std::ranges::stable_sort(order, std::greater(), [&](uint32_t index) {
        const Footprint& footprint = pieces[index].turns[0];
        return std::pair(footprint.width + footprint.height, footprint.cells);
    });
    return order;
}

size_t cellsOf(std::span<const Piece> pieces, std::span<const uint32_t> members) {
    size_t cells = 0;
    for (const uint32_t index : members) cells += pieces[index].turns[0].cells;
    return cells;
}

/// Each group is in the given order, and the groups are in the order of their largest pieces.
std::vector<std::vector<uint32_t>> groupsOf(std::span<const Piece> pieces, std::span<const uint32_t> order) {
    std::vector<std::vector<uint32_t>> groups;
    std::map<size_t, size_t> places;
    for (const uint32_t index : order) {
        const auto [place, isNew] = places.try_emplace(pieces[index].group, groups.size());
        if (isNew) groups.emplace_back();
        groups[place->second].push_back(index);
    }
    return groups;
}

}  // namespace

PagePacker::PagePacker(int side, int mostPages) : side_(side), mostPages_(mostPages) { addPage(); }

bool PagePacker::addPage() {
    if (pageCount() >= mostPages_) return false;
    pages_.push_back({FreeCells(side_), size_t(side_) * size_t(side_)});
    return true;
}

bool PagePacker::reserve(const Footprint& footprint, const Spot& spot) {
    while (spot.page >= pageCount()) {
        if (!addPage()) return false;
    }
    Page& page = pages_[size_t(spot.page)];
    if (!page.free.fits(footprint, spot.left, spot.top)) return false;
    page.free.take(footprint, spot.left, spot.top);
    page.freeCells -= footprint.cells;
    return true;
}

std::optional<Spot> PagePacker::placeOn(int pageIndex, const Piece& piece) {
    // A shape that fills this many tenths of its rectangle is much the same in every turn.
    constexpr size_t kBoxyTenths = 9;
    Page& page = pages_[size_t(pageIndex)];
    std::optional<Spot> best;
    int bottom = side_ + 1;
    for (size_t turn = 0; turn < piece.turns.size(); ++turn) {
        const Footprint& footprint = piece.turns[turn];
        const size_t tenths = 10 * footprint.cells / (size_t(footprint.width) * size_t(footprint.height));
        int& firstRow = page.firstRows[{footprint.width, footprint.height, tenths, tenths >= kBoxyTenths ? 0 : turn}];
        firstRowsBefore_.emplace_back(&firstRow, firstRow);
        const auto found = page.free.find(footprint, firstRow, bottom - footprint.height - 1);
        firstRow = found ? (*found)[1] : std::max(firstRow, bottom - footprint.height);
        if (!found) continue;
        best = Spot{pageIndex, (*found)[0], (*found)[1], int(turn)};
        bottom = best->top + footprint.height;
    }
    if (!best) return {};
    const Footprint& chosen = piece.turns[size_t(best->quarterTurns)];
    page.free.take(chosen, best->left, best->top);
    page.freeCells -= chosen.cells;
    return best;
}

std::optional<Spot> PagePacker::placeAnywhere(const Piece& piece) {
    firstRowsBefore_.clear();
    for (int page = 0; page < pageCount(); ++page) {
        if (const std::optional<Spot> spot = placeOn(page, piece)) return spot;
    }
    if (!addPage()) return {};
    return placeOn(pageCount() - 1, piece);
}

bool PagePacker::placeTogetherOn(int pageIndex, std::span<const Piece> pieces, Members members, std::span<Spot> spots) {
    // A failed try is slow, so a page that has refused a group is offered only those that are clearly smaller.
    constexpr double kClearlySmaller = 0.9;
    Page& page = pages_[size_t(pageIndex)];
    const size_t cells = cellsOf(pieces, members);
    if (cells > page.freeCells || double(cells) > kClearlySmaller * double(page.leastRefused)) return false;

    firstRowsBefore_.clear();
    size_t placed = 0;
    for (; placed < members.size(); ++placed) {
        const std::optional<Spot> spot = placeOn(pageIndex, pieces[members[placed]]);
        if (!spot) break;
        spots[members[placed]] = *spot;
    }
    if (placed == members.size()) return true;
    // If not even the first piece fits, the page has noted that shape, and the size of the group says nothing.
    if (placed == 0) return false;

    for (const uint32_t index : members.first(placed)) {
        const Footprint& footprint = pieces[index].turns[size_t(spots[index].quarterTurns)];
        page.free.release(footprint, spots[index].left, spots[index].top);
        page.freeCells += footprint.cells;
    }
    for (size_t i = firstRowsBefore_.size(); i-- > 0;) *firstRowsBefore_[i].first = firstRowsBefore_[i].second;
    page.leastRefused = cells;
    return false;
}

bool PagePacker::placeTogether(std::span<const Piece> pieces, Members members, std::span<Spot> spots) {
    for (int page = 0; page < pageCount(); ++page) {
        if (placeTogetherOn(page, pieces, members, spots)) return true;
    }
    if (!addPage()) return false;
    if (placeTogetherOn(pageCount() - 1, pieces, members, spots)) return true;
    pages_.pop_back();
    return false;
}

std::optional<std::vector<Spot>> PagePacker::place(std::span<const Piece> pieces) {
    const std::vector<uint32_t> order = largestFirst(pieces);
    std::vector<Spot> spots(pieces.size());
    const bool paged = mostPages_ > 1;
    const auto groups = paged ? groupsOf(pieces, order) : std::vector<std::vector<uint32_t>>{order};
    for (const std::vector<uint32_t>& members : groups) {
        if (paged && placeTogether(pieces, members, spots)) continue;
        for (const uint32_t index : members) {
            const std::optional<Spot> spot = placeAnywhere(pieces[index]);
            if (!spot) return {};
            spots[index] = *spot;
        }
    }
    firstRowsBefore_.clear();
    return spots;
}

}  // namespace bake
