#pragma once

#include "context.h"
#include "numbers.h"

namespace ordkit {

// A stable sort in place that keeps every element's bits. Without kOnlyOnStack nothing else may write to the memory.
// It throws std::bad_alloc only where zeros tie, which takes a bit for each, and then before it writes.
void SortNumbers(const Numbers& numbers, const Context& context);

}  // namespace ordkit
