#pragma once

#include <cstddef>

namespace bake::test {

/// How often this thread has called operator new.
size_t allocationCount();

}  // namespace bake::test
