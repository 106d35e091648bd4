#include "bake/format/error.h"

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>

namespace bake {

std::string toText(double value) {
    std::array<char, 32> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, 6).ptr;
    return {digits.data(), end};
}

void throwError(const Error& error) {
#ifdef __cpp_exceptions
    throw error;
#else
    std::fprintf(stderr, "bake: %s\n", error.what());
    std::abort();
#endif
}

}  // namespace bake
