// Fuzzes the target that $BAKE_FUZZ_TARGET names. Its seeds are first written to the folder $BAKE_FUZZ_CORPUS.
#include <algorithm>

#include "bake/core/output_set.h"
#include "fuzz/targets/targets.h"

namespace {

void (*parse)(bake::ByteSpan) = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    const char *name = std::getenv("BAKE_FUZZ_TARGET"), *corpus = std::getenv("BAKE_FUZZ_CORPUS");
    for (const bake::test::FuzzTarget& target : bake::test::fuzzTargets()) {
        if (name == nullptr) std::puts(target.name.c_str());
        if (name == nullptr || target.name != name) continue;
        parse = target.parse;
        bake::OutputSet seeds;
        for (size_t i = 0; corpus != nullptr && i < target.seeds.size(); ++i)
            seeds.add(bake::concat(corpus, "/seed", i), target.seeds[i]);
        seeds.commit();
    }
    if (parse == nullptr) std::exit(name == nullptr ? 0 : 2);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    try {
        parse({data, size});
    } catch (const bake::Error&) {
        // A refusal is the right answer to most of what a fuzzer makes.
    }
    return 0;
}
