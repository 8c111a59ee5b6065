#pragma once

#include "context.h"
#include "numbers.h"

namespace ordkit {

constexpr uint32_t kUnbounded = UINT32_MAX;

// In the stable order of the numbers, counts those before element `low`, and lists by rising index those from it to
// element `high`. Each is an index or kUnbounded. It is safe even while another thread writes to the numbers.
void FindBetween(const Numbers& numbers, uint32_t low, uint32_t high, Tally& tally, const Context& context);

}  // namespace ordkit
