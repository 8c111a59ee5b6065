// Quicksort's choice of pivots.
#pragma once

#include "scan.h"
#include "small_sort.h"

template <class Word>
ORDKIT_INLINE std::make_unsigned_t<Word> Distance(Word low, Word high) {
  using Unsigned = std::make_unsigned_t<Word>;
  return static_cast<Unsigned>(high) - static_cast<Unsigned>(low);
}

template <class Word>
ORDKIT_INLINE void Tighten(Range<Word>& range) {
  const Bounds<Word> bounds = FindBounds(range.words, range.size);
  range.low = bounds.low;
  range.high = bounds.high;
}

// Some of a range's words, in order.
template <class Word>
struct Sample {
  const Word* words;
  size_t size;
};

// Needs size <= range.size, and size <= kSmallMaxWords<V>.
template <class V, class Word>
ORDKIT_INLINE Sample<Word> TakeSample(const Range<Word>& range, Word* memory, size_t size) {
  SamplePlaces places(range.words, range.size, size);
  for (size_t i = 0; i < size; ++i) memory[i] = range.words[places.Next()];
  SmallSort<V>(memory, memory, size);
  return {memory, size};
}

// Gives a pivot in [low, high), or low when the two meet. It is the sample's median where that will do.
// Needs a sample of even size.
template <class Word>
ORDKIT_INLINE Word ChoosePivot(Range<Word>& range, Sample<Word> sample) {
  const Word chosen = sample.words[sample.size / 2], last = sample.words[sample.size - 1];
  const bool allEqual = sample.words[0] == last;
  if (allEqual || range.patience <= 0) Tighten(range);
  if (range.patience <= 0) return range.low + static_cast<Word>(Distance(range.low, range.high) / 2);
  // A value that repeats goes to the side that leaves the halves more even.
  size_t reach = 1;
  const Word* const middle = sample.words + sample.size / 2;
  while (reach < sample.size / 2 && middle[reach] == chosen && *(middle - reach) == chosen) ++reach;
  const bool cutBelow = allEqual ? chosen == range.high : *(middle - reach) != chosen;
  return cutBelow && chosen > range.low ? chosen - 1 : chosen;
}

inline bool IsLopsided(size_t below, size_t size) { return std::min(below, size - below) < size / 8; }
