#pragma once

#include <string>

namespace bake {

/// Marks the `extern "C"` function that a plugin offers.
#define BAKE_PLUGIN_ENTRY extern "C" __attribute__((visibility("default")))

/// Loads lib/bake/`plugin`.so, which stays loaded, and returns the address of `symbol` in it. Libraries that are slow
/// to load sit behind plugins, so that only the runs that need them pay. It looks in $BAKE_PLUGIN_DIR, beside the
/// running program's folder, and under the install prefix.
void* findPluginSymbol(const std::string& plugin, const char* symbol);

}  // namespace bake
