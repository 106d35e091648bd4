// The vertex attributes of the passes that draw receivers as points. Each is for the buffer that is bound.
#pragma once

namespace bake {

/// Locations 0 to 3.
void describeReceiverRecords();
/// Locations 4 to 6.
void describeDirectionRecords();

}  // namespace bake
