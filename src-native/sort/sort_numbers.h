#pragma once

#include "context.h"
#include "numbers.h"

namespace ordkit {

// A stable sort in place that keeps every element's bits. It cannot fail. Nothing else may write to the memory.
void SortNumbers(const Numbers& numbers, const Context& context);

}  // namespace ordkit
