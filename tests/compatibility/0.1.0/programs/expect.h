// The frame of the programs here, which are written against release 0.1.0 as a user's are, and are never edited.
#pragma once

#include <bake/format/baked_folder.h>

#include <cstdio>
#include <fstream>
#include <iterator>

#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)

inline int failures = 0;

inline void expect(bool holds, const char* what, int line) {
    if (holds) return;
    std::fprintf(stderr, "line %d: %s does not hold\n", line, what);
    ++failures;
}

inline bool near(float got, float wanted, float margin = 1e-4f) { return std::abs(got - wanted) <= margin; }
inline bool near(bake::Vec3 got, bake::Vec3 wanted, float margin = 1e-4f) { return length(got - wanted) <= margin; }

template <class Action>
bool throwsError(const Action& action) {
    try {
        action();
    } catch (const bake::Error&) {
        return true;
    }
    return false;
}

inline bake::FileSource filesIn(const std::string& folder) {
    return [folder](const std::string& name) -> std::optional<bake::Bytes> {
        std::ifstream file(folder + "/" + name, std::ios::binary);
        if (!file) return {};
        return bake::Bytes(std::istreambuf_iterator<char>(file), {});
    };
}

/// The one argument is the release's frozen folder.
inline int runProgram(int count, char** words, void (*work)(const std::string& release)) noexcept try {
    if (count != 2) throw bake::Error("give the release's folder");
    work(words[1]);
    return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
