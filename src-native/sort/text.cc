#include "text.h"

#include "../isa/word_ops.h"

namespace ordkit {
namespace {

constexpr size_t kBatch = 8;

// The low bytes of four units.
uint32_t Narrow(uint64_t units) {
  units = (units | units >> 8) & 0x0000ffff0000ffff;
  return static_cast<uint32_t>(units | units >> 16);
}

// Copies the ASCII that the units start with, in whole batches, and counts it. It may write up to a batch more.
size_t CopyAscii(const char16_t* units, size_t length, uint8_t* out) {
  constexpr uint64_t kLow = 0x007f007f007f007f;
  size_t done = 0;
  for (; done + kBatch <= length; done += kBatch) {
    uint64_t halves[2];
    std::memcpy(halves, units + done, sizeof(halves));
    const uint64_t bytes = Narrow(halves[0] & kLow) | uint64_t{Narrow(halves[1] & kLow)} << 32;
    std::memcpy(out + done, &bytes, sizeof(bytes));
    if (((halves[0] | halves[1]) & ~kLow) == 0) continue;
    const size_t half = (halves[0] & ~kLow) == 0;
    const uint64_t high = halves[half] & ~kLow;
    return done + 4 * half + (BitWidth(high ^ (high - 1)) - 1) / 16;
  }
  return done;
}

}  // namespace

size_t WriteUnits(const char16_t* units, size_t length, uint8_t* out, uint32_t base, uint32_t* marks,
                  size_t markCount) {
  uint32_t* const lastMark = marks + markCount;
  uint32_t extra = 0;
  for (size_t i = 0; i < length; ++i) {
    if (units[i] < 0x80) i += CopyAscii(units + i, length - i, out + i + extra);
    if (i == length) break;
    const unsigned unit = units[i];
    uint8_t* next = out + i + extra;
    if (unit < 0x80) {
      *next = static_cast<uint8_t>(unit);
      continue;
    }
    while (marks < lastMark && *marks - base <= i) *marks++ += extra;
    const bool wide = unit >= 0x800;
    *next++ = static_cast<uint8_t>(wide ? 0xe0 | unit >> 12 : 0xc0 | unit >> 6);
    if (wide) *next++ = 0x80 | (unit >> 6 & 0x3f);
    *next = 0x80 | (unit & 0x3f);
    extra += 1 + wide;
  }
  while (extra > 0 && marks < lastMark) *marks++ += extra;
  return length + extra;
}

}  // namespace ordkit
