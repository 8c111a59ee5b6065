// One MSD radix pass over a range that fits the cache: out to spare memory by digit, and back through SmallSort.
#pragma once

#include "digits.h"
#include "small_sort.h"

template <class V>
class RadixPass {
  using Word = typename V::Word;
  // An even bin is this many counted ones. Those are finer, since neighbours can then share a leaf.
  static constexpr size_t kFineness = 4;
  static constexpr size_t kMaxEvenBins = kRadixMaxWords / V::kWordsPerBin + 1;
  // The space for each even bin. An odd number of vectors keeps the bins apart in the cache.
  static constexpr size_t kStride = ((0x10000 / kMaxEvenBins / V::kLanes - 1) | 1) * V::kLanes;
  static constexpr size_t kMaxEvenSize = std::min(kStride, kSmallMaxWords<V>);

 public:
  static constexpr size_t Bins(size_t size) {
    return std::min<size_t>((size / V::kWordsPerBin + 1) * kFineness, 1 << kRadixMaxBits);
  }

  template <class Scratch>
  RadixPass(const Range<Word>& range, const Digits<Word>& digits, Scratch& scratch)
      : words_(range.words),
        size_(range.size),
        spare_(scratch.words),
        digits_(scratch.digits),
        counts_(scratch.counts) {
    digits.Write(words_, size_, scratch.digits);
  }

  // After SortCounted: whether SortEven would have done.
  bool WasEven() const {
    size_t largest = 0;
    for (size_t bin = kFineness - 1, start = 0; bin < Bins(size_); start = counts_[bin], bin += kFineness) {
      largest = std::max(largest, counts_[bin] - start);
    }
    return largest <= kMaxEvenSize;
  }

  // Saves counting the bins, by giving each nearly twice its share of the space. Where one overflows all the same, it
  // gives false and has changed no word. Needs a whole RadixScratch.
  ORDKIT_NOINLINE bool SortEven() {
    const size_t bins = Bins(size_) / kFineness;
    uint16_t* const counts = counts_;
    for (size_t bin = 0; bin < bins; ++bin) counts[bin] = static_cast<uint16_t>(bin * kStride);
    Scatter<kFineness>();
    uint16_t largest = 0;
    for (size_t bin = 0; bin < bins; ++bin) {
      counts[bin] -= static_cast<uint16_t>(bin * kStride);
      largest = largest < counts[bin] ? counts[bin] : largest;
    }
    if (largest > kMaxEvenSize) return false;
    for (size_t bin = 0, start = 0; bin < bins; start += counts[bin++])
      SmallSort<V>(spare_ + bin * kStride, words_ + start, counts[bin], size_ - start);
    return true;
  }

  // A bin too big for a leaf, which often holds one value, goes back unsorted and then to sortBin(words, size).
  template <class SortBin>
  ORDKIT_NOINLINE void SortCounted(const SortBin& sortBin) {
    const size_t bins = Bins(size_);
    uint16_t* const counts = counts_;
    std::fill_n(counts, bins, 0);
    ForEach([counts](auto, auto digits) {
      for (const size_t digit : digits) ++counts[digit];
    });
    for (size_t bin = 0, start = 0; bin < bins; ++bin)
      start += std::exchange(counts[bin], static_cast<uint16_t>(start));
    Scatter<1>();
    counts[bins] = UINT16_MAX;
    for (size_t bin = 0, start = 0; start < size_; start = counts[bin++]) {
      while (counts[bin + 1] <= start + V::kLeafGoal) ++bin;
      const size_t size = counts[bin] - start;
      if (size <= kLeafMaxWords<V>) {
        SortLeaf<V>(spare_ + start, words_ + start, size, size_ - start);
      } else {
        std::memcpy(words_ + start, spare_ + start, size * sizeof(Word));
        sortBin(words_ + start, size);
      }
    }
  }

 private:
  // Calls visit(words, digits) with arrays of four, and at the end with arrays of one. The four lie far apart: in a
  // range that is nearly in order, neighbours would queue for one count.
  template <class Visit>
  ORDKIT_INLINE void ForEach(const Visit& visit) const {
    const Word* const words = words_;
    const uint16_t* const digits = digits_;
    const size_t size = size_;
    size_t i = 0;
    const auto visitFour = [&](size_t gap) {
      visit(std::array{words[i], words[i + gap], words[i + 2 * gap], words[i + 3 * gap]}, ReadFour(digits + i, gap));
    };
    for (constexpr size_t kGap = 136; i + 4 * kGap <= size; i += 3 * kGap) {
      for (const size_t end = i + kGap; i < end; ++i) visitFour(kGap);
    }
    for (; i + 4 <= size; i += 4) visitFour(1);
    for (; i < size; ++i) visit(std::array{words[i]}, std::array<size_t, 1>{digits[i]});
  }

  // Each count moves from its bin's start to its end.
  template <size_t DigitsPerBin>
  ORDKIT_NOINLINE void Scatter() const {
    ForEach([next = counts_, spare = spare_](auto words, auto slots) {
      for (size_t& slot : slots) slot = next[slot / DigitsPerBin]++;
      for (size_t i = 0; i < words.size(); ++i) spare[slots[i]] = words[i];
    });
  }

  Word* const words_;
  const size_t size_;
  Word* const spare_;
  const uint16_t* const digits_;
  uint16_t* const counts_;
};
