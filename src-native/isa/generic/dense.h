// A counting sort, for a range that has several words for each value within its bounds.
#pragma once

#include "pivots.h"

constexpr size_t kMaxDenseValues = 1 << kRadixMaxBits;

template <class Word>
ORDKIT_INLINE bool IsDense(const Range<Word>& range) {
  return Distance(range.low, range.high) < std::min(range.size / 2, kMaxDenseValues);
}

// Needs IsDense(range), and range.size <= kRadixMaxWords.
template <class Word>
ORDKIT_NOINLINE void SortDense(const Range<Word>& range) {
  constexpr size_t kBlock = 8;
  const Word low = range.low;
  const size_t values = Distance(low, range.high) + 1;
  Word *next = range.words, *const end = next + range.size;
  uint16_t counts[kMaxDenseValues];
  std::fill_n(counts, values, 0);
  for (; end - next >= 4; next += 4) {
    for (const size_t word : ReadFour(next, 1)) ++counts[word - static_cast<size_t>(low)];
  }
  for (; next < end; ++next) ++counts[Distance(low, *next)];

  next = range.words;
  for (size_t value = 0; value < values; next += counts[value++]) {
    const Word word = low + static_cast<Word>(value);
    // A whole block needs no loop, and the next values overwrite what is too much.
    const bool few = counts[value] <= kBlock && static_cast<size_t>(end - next) >= kBlock;
    few ? Fill(next, kBlock, word) : Fill(next, counts[value], word);
  }
}
