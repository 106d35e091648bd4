#include "bake/core/sampling.h"
#include "fuzz/targets/targets.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

bool accepts(const FuzzTarget& target, Bytes bytes) try {
    bytes.shrink_to_fit();  // so that the sanitizer sees a read past the end
    target.parse(bytes);
    return true;
} catch (const Error&) {
    return false;
}

TEST_CASE("each seed is accepted whole, and refused when it is cut off anywhere") {
    for (const FuzzTarget& target : fuzzTargets()) {
        for (const Bytes& seed : target.seeds) {
            INFO(target.name);
            CHECK(accepts(target, seed));
            size_t accepted = 0;
            for (auto end = seed.begin(); end != seed.end(); ++end) accepted += accepts(target, {seed.begin(), end});
            if (!target.forgiving) CHECK(accepted <= (target.endsMarked ? 0 : seed.size() / 4));
        }
    }
}

TEST_CASE("damaged files are read or refused, and do nothing else") {
    for (const FuzzTarget& target : fuzzTargets()) {
        Random random(1);
        int refused = 0;
        for (int round = 0; round < 1500; ++round) {
            Bytes bytes = target.seeds[size_t(round) % target.seeds.size()];
            for (uint32_t change = random.below(3); change < 3; ++change) {
                const uint32_t kind = random.below(3);
                bytes[random.below(uint32_t(bytes.size()))] = uint8_t(kind == 0   ? random.bits()
                                                                      : kind == 1 ? '0' + random.below(10)
                                                                                  : 255);
            }
            refused += !accepts(target, bytes);
        }
        INFO(target.name);
        CHECK(((refused > 0 || target.forgiving) && refused < 1500));
    }
}

}  // namespace
}  // namespace bake::test
