// Kernel calls with their arguments read, ready to run on any thread.
#pragma once

#include <functional>

#include "../sort/context.h"
#include "arguments.h"

namespace ordkit {

// Holds bare pointers: whoever runs it keeps the arguments alive and out of other code's reach until it ends.
// It throws nothing but std::bad_alloc, and that before it has changed its input.
using Job = std::function<void(const Context&)>;

constexpr const char* kOutOfMemory = "ordkit: not enough memory to sort this many items";

// Every call starts (isa, threads, control | undefined, done | undefined, ...).
constexpr size_t kFirstJobArgument = 4;

// (values, flags)
Job ReadSortJob(const Napi::CallbackInfo& info);

// (order, ties | undefined, then for each column: values, flags, spans | undefined)
Job ReadArgsortJob(const Napi::CallbackInfo& info);

// (values, flags, low, high, indexes, counts), where counts receives how many are below and how many inside
Job ReadBetweenJob(const Napi::CallbackInfo& info);

// (bytes, spans, order, suffix, target bytes, target spans, count), where count receives how many were copied
Job ReadGatherJob(const Napi::CallbackInfo& info);

}  // namespace ordkit
