// Kernel calls with their arguments read, ready to run on any thread.
#pragma once

#include <functional>

#include "arguments.h"

namespace ordkit {

// Holds bare pointers: whoever runs it keeps the arguments alive and out of other code's reach until it ends.
// It throws nothing but std::bad_alloc and OutOfBounds, and that before it has changed its input.
using Job = std::function<void(const Context&)>;

// For a check that would take too long on the main thread.
struct OutOfBounds {};

constexpr const char* kOutOfBounds = "ordkit: a span is out of bounds";
constexpr const char* kOutOfMemory = "ordkit: not enough memory to sort this many items";

using JobReader = Job (*)(Arguments&);

// (flags, values)
Job ReadSortJob(Arguments& arguments);

// (order, ties, words, then for each column: flags, values, and spans if the flags say bytes)
Job ReadArgsortJob(Arguments& arguments);

}  // namespace ordkit
