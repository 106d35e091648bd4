// Whether the current context can take a device export, asked before anything is uploaded.
#pragma once

#include "bake/runtime/device_runtime.h"

namespace bake {

struct Verdict {
    RuntimeFault fault = RuntimeFault::None;
    std::string message;

    bool failed() const { return fault != RuntimeFault::None; }
};

Verdict checkContext();
/// Replaces Auto.
Verdict chooseTarget(LightTarget& target);
Verdict checkLighting(const DeviceLighting& lighting);
Verdict checkPage(const DevicePage& page, const DeviceLighting& lighting);

/// Reads and clears GL's error flags.
Verdict takeGlErrors();

}  // namespace bake
