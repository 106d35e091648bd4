// Traces some of a level's layers again, and leaves the others as they were.
#pragma once

#include "bake/live/prepared_level.h"

namespace bake {

/// A level in which only what some layers need gives light. The level must outlive it.
class PartlyLit {
public:
    /// `touched` is from touchedSince().
    PartlyLit(const PreparedLevel& level, const std::vector<bool>& touched);

    /// The touched layers are whole in it. Any other may be whole, empty or a part of itself.
    LightmapJob job() const;

private:
    const PreparedLevel& level_;
    std::optional<Scene> dimmed_;  ///< Empty if all of the level's light is needed.
    bool needsSky_ = true;
};

/// Replaces the touched layers of `traced`, in its tiles and in its probes. If it throws, `traced` is as it was.
void retrace(const PreparedLevel& level, const std::vector<bool>& touched, TracedLight& traced, Journal& journal);

}  // namespace bake
