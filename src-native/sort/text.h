// UTF-16 to bytes that sort as its code units do.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ordkit {

// The text's units may lie in the output itself, from this many bytes past its start.
inline size_t UnitsOffset(size_t length) { return length + 8; }

// Writes each unit as UTF-8 would write a character of that value, and counts the bytes. `marks` are rising places in
// the text, counted from `base`. Each becomes the same place in the output.
size_t WriteUnits(const char16_t* units, size_t length, uint8_t* out, uint32_t base, uint32_t* marks, size_t markCount);

}  // namespace ordkit
