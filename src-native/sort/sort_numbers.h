#pragma once

#include "context.h"
#include "numbers.h"

namespace ordkit {

// A flag beside those of the order: leave all but the first kMaxStackWords elements alone. Those are sorted in a copy,
// so other threads may write to the memory. It holds even if they have grown it since the caller measured it.
constexpr uint32_t kOnlyOnStack = 1 << 16;

// A stable sort in place that keeps every element's bits. Without kOnlyOnStack nothing else may write to the memory.
// It throws std::bad_alloc only where zeros tie, which takes a bit for each, and then before it writes.
void SortNumbers(const Numbers& numbers, const Context& context);

}  // namespace ordkit
