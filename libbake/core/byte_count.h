#pragma once

#include <string>

namespace bake {

/// A size for people, in powers of 1,000: "812 bytes", "2.1 kB", "4.6 MB" or "5.37 GB".
std::string byteCountText(double bytes);

}  // namespace bake
