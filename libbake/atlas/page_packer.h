// Finds room for footprints on square pages of cells.
#pragma once

#include <map>

#include "bake/atlas/free_cells.h"

namespace bake {

struct Piece {
    std::vector<Footprint> turns;  ///< For no quarter turn, for one, and so on: as many as are worth trying.
    size_t group = 0;              ///< The pieces of a group go to one page, if a page can hold them.
};

/// In cells.
struct Spot {
    int page = 0;
    int left = 0, top = 0;
    int quarterTurns = 0;
};

class PagePacker {
public:
    /// `side` is in cells. It starts with one page.
    PagePacker(int side, int mostPages);

    /// Takes the cells at a given spot. False if they are not all free.
    bool reserve(const Footprint& footprint, const Spot& spot);

    /// A spot for each piece: largest first, each in the turn and place where its bottom is highest. None if they do
    /// not all fit, and then some have taken cells.
    std::optional<std::vector<Spot>> place(std::span<const Piece> pieces);

    int pageCount() const { return int(pages_.size()); }

private:
    using Members = std::span<const uint32_t>;

    struct Page {
        FreeCells free;
        size_t freeCells = 0;
        size_t leastRefused = SIZE_MAX;  ///< The cells of the smallest group that did not fit.
        /// Rows that had no room for a shape will have none for the next of much the same shape.
        std::map<std::tuple<int, int, size_t, size_t>, int> firstRows;
    };

    bool addPage();
    std::optional<Spot> placeOn(int page, const Piece& piece);
    std::optional<Spot> placeAnywhere(const Piece& piece);
    bool placeTogetherOn(int page, std::span<const Piece> pieces, Members members, std::span<Spot> spots);
    bool placeTogether(std::span<const Piece> pieces, Members members, std::span<Spot> spots);

    int side_, mostPages_;
    std::vector<Page> pages_;
    std::vector<std::pair<int*, int>> firstRowsBefore_;  ///< To undo a group that turns out not to fit.
};

}  // namespace bake
