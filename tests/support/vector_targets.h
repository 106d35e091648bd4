#pragma once

#include <hwy/targets.h>

#include <catch2/catch.hpp>

namespace bake::test {

/// Runs `check` once with each instruction set that Highway can use on this machine.
template <class Check>
void onEveryVectorTarget(const Check& check) {
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
        INFO(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        check();
    }
    hwy::SetSupportedTargetsForTest(0);
}

}  // namespace bake::test
