// Searches that follow each other through one row. Each would wait for a load and a comparison before the next could
// start, so the bytes are tested 64 at a time, and most searches are a shift.
#pragma once

#include "chunk.h"

namespace ordkit {

template <class Test>
class Finder {
 public:
  ORDKIT_INLINE Finder(Place at, Place end, Test test) : end_(end), test_(test) { Load(at); }

  // As FindMarked. `at` must not be past the end.
  ORDKIT_INLINE Place Next(Place at) {
    for (;; Load(at)) {
      const size_t passed = at - start_;
      if (ORDKIT_LIKELY(passed < kWindow)) {
        if (const uint64_t marks = marks_ >> passed; ORDKIT_LIKELY(marks != 0)) return at + LowestBit(marks);
        at = start_ + kWindow;
      }
    }
  }

 private:
  static constexpr size_t kWindow = 4 * Chunk::kSize;

  ORDKIT_INLINE void Load(Place at) {
    start_ = at;
    marks_ = ORDKIT_LIKELY(static_cast<size_t>(end_ - at) >= kWindow) ? Marks(at, test_) : LastMarks(at, end_, test_);
  }

  static ORDKIT_INLINE uint64_t Marks(Place at, const Test& test) {
    const auto part = [&](int i) { return test(Chunk::At(at + i * Chunk::kSize)); };
    return Chunk::BitsOf(part(0), part(1), part(2), part(3));
  }

  // The end is marked too, which stops any search.
  static ORDKIT_NOINLINE uint64_t LastMarks(Place at, Place end, Test test) {
    uint8_t padded[kWindow] = {};
    std::copy(at, end, padded);
    return Marks(padded, test) | uint64_t{1} << (end - at);
  }

  const Place end_;
  const Test test_;
  Place start_;
  uint64_t marks_;
};

}  // namespace ordkit
