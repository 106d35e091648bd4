#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace bake {

/// A number for people: at most six significant digits, whatever the locale.
std::string toText(double value);

/// Joins strings, paths and numbers.
template <class... Parts>
std::string concat(const Parts&... parts) {
    std::string text;
    const auto append = [&text]<class Part>(const Part& part) {
        if constexpr (std::is_floating_point_v<Part>) {
            text += toText(part);
        } else if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
            text += std::to_string(part);
        } else if constexpr (requires { part.string(); }) {
            text += part.string();
        } else {
            text += part;
        }
    };
    (append(parts), ...);
    return text;
}

/// The library's one exception. Its message is a single line: the file, the cause, and what to do about it.
class Error : public std::runtime_error {
public:
    template <class... Parts>
    explicit Error(std::string_view first, const Parts&... parts) : std::runtime_error(concat(first, parts...)) {}
};

/// Throws it. In a library that was built without exceptions, it prints the message and ends the program, as the
/// standard library does.
[[noreturn]] void throwError(const Error& error);

/// What the runtime and the formats write for `throw Error(...)`, since games build them without exceptions.
template <class... Parts>
[[noreturn]] void throwError(std::string_view first, const Parts&... parts) {
    throwError(Error(first, parts...));
}

/// Runs `work`, putting "`file`: " before the message of any Error from it. Parsers see only bytes; this names them.
template <class File, class Work>
auto namingFile(const File& file, const Work& work) {
#ifdef __cpp_exceptions
    try {
        return work();
    } catch (const Error& error) {
        throw Error(concat(file, ": ", error.what()));
    }
#else
    static_cast<void>(file);
    return work();
#endif
}

}  // namespace bake
