// The sort itself, over a vector trait V. Each instruction set includes this inside its own unnamed namespace.
//
// A sample decides each step. Where it is well spread, a radix pass splits the range many ways. Where it holds few
// values, they are counted. Otherwise quicksort's partition halves the range. Small ranges go to sorting networks, and
// those that fit in 32 bits go on as such.
#pragma once

#include "counting.h"
#include "dense.h"
#include "narrowing.h"
#include "partition.h"
#include "pivots.h"
#include "radix_pass.h"
#include "scan.h"
#include "small_sort.h"

template <class V>
class WordSort {
  using Word = typename V::Word;
  static constexpr size_t kSmallMax = kSmallMaxWords<V>;
  static constexpr size_t kSampleSize = 16;
  static constexpr size_t kLargeSampleSize = std::min(kMaxSampleSize, kSmallMax);

 public:
  static constexpr WordOps<Word> Ops() {
    return {V::kMaxFrequentValues,
            Encode<Word>,
            Decode<Word>,
            FindBounds<Word>,
            IsAscending<Word>,
            Reverse<Word>,
            Fill<Word>,
            Extract<V>,
            CountInto<Word>,
            SetRepeatsAside<V>,
            Between<Word>,
            Partition<V>,
            EncodeAndPartition<V>,
            Split,
            Sort};
  }

 private:
  template <class>
  friend class WordSort;

  // What a radix pass may use. The bins of a pass get less than it had, so at most two are ever under way.
  struct Means {
    bool floats;
    RadixScratch<Word>* scratch;
    size_t capacity;
  };

  static Range<Word> Split(Range<Word>& range) {
    Word sampled[kLargeSampleSize];
    return Halve(range, TakeSample<V>(range, sampled, kLargeSampleSize));
  }

  static void Sort(const Range<Word>& range, bool floats, RadixScratch<Word>* scratch) {
    if (range.size <= kLeafMaxWords<V>) return SortLeaf<V>(range.words, range.words, range.size, 0);
    Divide(range, {floats, scratch, scratch ? kRadixMaxWords : kMaxStackWords});
  }

  static ORDKIT_NOINLINE void Divide(const Range<Word>& whole, const Means& means) {
    // Member by member: a wider load could not be served from the caller's stores, and would stall.
    Range<Word> range{whole.words, whole.size, whole.low, whole.high, whole.patience};
    while (range.low != range.high && range.size > 1) {
      const bool repeats = MayRepeat(range);
      if (repeats && SortByCounting(range, means)) return;
      if constexpr (sizeof(Word) == 8 && !std::is_void_v<typename V::Trait32>) {
        // Too many values to count may be few enough after one partition.
        if ((!repeats || kSmallMax >= range.size) && Narrowing::MayFit(range) && SortNarrowed(range, means)) return;
      }
      if (kSmallMax >= range.size) return SmallSort<V>(range.words, range.words, range.size);
      Word sampled[2 * kSampleSize];
      const bool fits = range.size >= V::kRadixMinWords && means.capacity >= range.size;
      if (fits && IsDense(range)) return SortDense(range);
      // Where a partition is cheap, a radix pass that does not pay is worth a larger sample to avoid.
      const bool careful = sizeof(typename V::Vector) >= 32 && fits && range.size >= kMaxStackWords;
      const Sample<Word> sample =
          careful ? TakeSample<V>(range, sampled, 2 * kSampleSize) : TakeSample<V>(range, sampled, kSampleSize);
      if (fits && means.floats && SortByRadix(range, sample, true, means)) return;
      if (fits && SortByRadix(range, sample, false, means)) return;
      Divide(Halve(range, sample), means);
    }
  }

  // Partitions once. `range` becomes the larger part, so that recursing on the other bounds the stack.
  static ORDKIT_INLINE Range<Word> Halve(Range<Word>& range, Sample<Word> sample) {
    const Word pivot = ChoosePivot(range, sample);
    if (range.low == range.high) return {range.words, 0, pivot, pivot};
    const size_t below = Partition<V>(range.words, range.size, pivot), above = range.size - below;
    const int patience = range.patience - IsLopsided(below, range.size);
    const Range<Word> lower{range.words, below, range.low, pivot, patience};
    const Range<Word> upper{range.words + below, above, static_cast<Word>(pivot + 1), range.high, patience};
    range = below < above ? upper : lower;
    return below < above ? lower : upper;
  }

  // Whether enough of some pairs of words are equal for counting to be likely to pay. Among v values, one pair in v is.
  static ORDKIT_INLINE bool MayRepeat(const Range<Word>& range) {
    constexpr size_t kPairs = 128;
    if (range.size <= 2 * kPairs || range.patience <= 0) return false;
    const Word* const last = range.words + range.size - kPairs;
    Word equal = 0;
    for (size_t i = 0; i < kPairs; ++i) equal += range.words[i] == last[i];
    return static_cast<size_t>(equal) > kPairs / V::kMaxFrequentValues / 2;
  }

  // Takes the frequent values out, if there are any, sorts the rest, and puts them back from the top down.
  static ORDKIT_NOINLINE bool SortByCounting(const Range<Word>& range, const Means& means) {
    Word sampled[kLargeSampleSize];
    const size_t size = std::min(range.size / 16, kLargeSampleSize);
    TakeSample<V>(range, sampled, size);
    const FrequentValues<Word> frequent(sampled, size, V::kMaxFrequentValues);
    if (frequent.size == 0) return false;
    uint32_t counts[kMaxFrequentValues];
    Word* const words = range.words;
    size_t rest = Extract<V>(words, range.size, frequent, counts);
    Divide({words, rest, range.low, range.high, range.patience - 1}, means);
    Word* end = words + range.size;
    for (size_t i = frequent.size; i-- > 0;) {
      for (; rest > 0 && words[rest - 1] > frequent.values[i]; --rest) *--end = words[rest - 1];
      Fill(end -= counts[i], counts[i], frequent.values[i]);
    }
    return true;
  }

  static ORDKIT_NOINLINE bool SortNarrowed(const Range<Word>& range, const Means& means) {
    const Narrowing narrowing(range);
    if (!narrowing.Fits()) return false;
    auto* const scratch = reinterpret_cast<RadixScratch<int32_t>*>(means.scratch);
    WordSort<typename V::Trait32>::Divide(narrowing.Narrow(), {false, scratch, means.capacity});
    narrowing.Widen();
    return true;
  }

  static ORDKIT_NOINLINE bool SortByRadix(const Range<Word>& range, Sample<Word> sample, bool byValue,
                                          const Means& means) {
    const Digits<Word> digits(range, byValue, RadixPass<V>::Bins(range.size));
    // Wide vectors partition and count so quickly that a few duplicates tip the balance.
    if (!digits.Spread(sample, V::kLanes >= 8 ? 3 : 1)) return false;
    RadixScratch<Word>* const scratch = means.scratch;
    if (!scratch) return SortOnStack(range, digits, means), true;
    RadixPass<V> pass(range, digits, *scratch);
    if (!scratch->uneven && digits.Even(sample) && pass.SortEven()) return true;
    SortCounted(pass, {means.floats, nullptr, kMaxStackWords});
    scratch->uneven = !pass.WasEven();
    return true;
  }

  static ORDKIT_NOINLINE void SortOnStack(const Range<Word>& range, const Digits<Word>& digits, const Means& means) {
    struct {
      alignas(64) Word words[kMaxStackWords];
      uint16_t digits[kMaxStackWords], counts[RadixPass<V>::Bins(kMaxStackWords) + 1];
    } scratch;
    RadixPass<V> pass(range, digits, scratch);
    SortCounted(pass, {means.floats, nullptr, 0});
  }

  static void SortCounted(RadixPass<V>& pass, const Means& forBins) {
    pass.SortCounted([&](Word* words, size_t size) {
      if (words[0] == words[size - 1] && DifferingBits(words, size) == 0) return;
      const Bounds<Word> bounds = FindBounds(words, size);
      Divide({words, size, bounds.low, bounds.high}, forBins);
    });
  }
};
