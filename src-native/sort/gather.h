#pragma once

#include "column.h"
#include "context.h"

namespace ordkit {

struct GatherTarget {
  uint8_t* bytes;
  size_t byteCount;
  uint32_t* spans;
};

// Copies the strings that `order` names to the target, each followed by the suffix, and gives how many it copied.
// It stops at the first that does not fit or is out of bounds. `source` has `sourceCount` strings.
size_t Gather(const ByteStrings& source, size_t sourceCount, const uint32_t* order, size_t count, const uint8_t* suffix,
              size_t suffixSize, const GatherTarget& target, const Context& context);

}  // namespace ordkit
