// What a sorted sample says of the values that repeat.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ordkit {

// Up to this many values are counted by comparing every element with each.
constexpr size_t kMaxFrequentValues = 24;
constexpr size_t kMaxSampleSize = 128;

template <class Word>
struct FrequentValues {
  // Those worth taking out before a sort, in order: all if they are few, else one that fills half the sample, else
  // none.
  Word values[kMaxFrequentValues];
  size_t size = 0;
  // Which of them is the commonest.
  size_t mode = 0;
  // Of the whole sample.
  size_t distinct = 0, modeCount = 0;

  // Needs 0 < sampleSize <= kMaxSampleSize.
  FrequentValues(const Word* sample, size_t sampleSize, size_t maxValues) {
    // No branch here depends on the words.
    uint8_t ends[kMaxSampleSize + 1] = {0};
    for (size_t i = 1; i < sampleSize; ++i) {
      ends[distinct + 1] = static_cast<uint8_t>(i);
      distinct += sample[i] != sample[i - 1];
    }
    ends[++distinct] = static_cast<uint8_t>(sampleSize);
    size_t singles = 0;
    for (size_t i = 0; i < distinct; ++i) {
      const size_t count = ends[i + 1] - ends[i];
      singles += count == 1;
      mode = count > modeCount ? i : mode;
      modeCount = count > modeCount ? count : modeCount;
    }
    // Values seen once stand for many more, which would have to be removed.
    const bool dominant = 2 * modeCount >= sampleSize;
    if (distinct <= maxValues && 3 * distinct <= sampleSize && singles <= (dominant ? 1 : 2)) {
      for (; size < distinct; ++size) values[size] = sample[ends[size]];
    } else if (dominant) {
      values[size++] = sample[ends[mode]];
      mode = 0;
    }
  }
};

}  // namespace ordkit
