// One key for each item, read a few bits at a time.
#pragma once

#include <memory>

#include "numbers.h"

namespace ordkit {

// Byte strings: item i is bytes[spans[2 * i], spans[2 * i + 1]).
struct ByteStrings {
  const uint8_t* bytes;
  size_t byteCount;
  const uint32_t* spans;
  bool descending;
};

// `depth` is how much of their keys the items in hand are known to share. Numbers have no use for it.
class Column {
 public:
  static constexpr size_t kExhausted = SIZE_MAX;

  virtual ~Column() = default;

  // Writes a piece of each item's key, as a number that sorts in the order wanted, and gives their bounds. A piece
  // wider than `bits` will lose its low bits and be asked for again.
  virtual Bounds<uint64_t> Load(const uint32_t* items, size_t count, size_t depth, int bits, uint64_t* out) const = 0;

  // Whether a piece is the whole key, as a number's is. Only such a piece can be wider than the bits asked for.
  virtual bool HasOnePiece() const = 0;

  // The depth after a whole piece, for the items whose piece equals this one's. kExhausted where their keys are equal.
  virtual size_t NextDepth(uint32_t item, size_t depth, int bits) const = 0;

  // A depth, no less than the one given, that all the items share.
  virtual size_t SharedDepth(const uint32_t* items, size_t count, size_t depth) const = 0;

  // Negative, zero or positive, in one pass.
  virtual int Compare(uint32_t a, uint32_t b, size_t depth) const = 0;

  // Starts to fetch the keys of the items that are marked as tied with a neighbour. Reads ties[count] too.
  virtual void Prefetch(const uint32_t* items, const uint8_t* ties, size_t count) const = 0;
};

std::unique_ptr<Column> MakeColumn(const Numbers& numbers);
std::unique_ptr<Column> MakeColumn(const ByteStrings& strings);

// How many items ahead a column asks for memory while it loads.
constexpr size_t kPrefetchDistance = 16;

}  // namespace ordkit
