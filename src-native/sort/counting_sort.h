// A counting sort, for an array of few distinct values or mostly of one. It counts the frequent values, by comparison
// or in a hash table, and sorts only the rest.
#pragma once

#include "context.h"
#include "numbers.h"

namespace ordkit {

template <class Word>
class HashCountingSort {
 public:
  // Fewer elements sort too quickly to repay a sample.
  static constexpr size_t kMinSize = 1 << 13;

  HashCountingSort(Word* elements, size_t size, const NumberOrder<Word>& order, const Context& context)
      : elements_(elements),
        size_(size),
        order_(order),
        context_(context),
        ops_(context.isa->Words<Word>()),
        // NaNs that tie must keep their order, so they are never counted.
        maxMagnitude_(order.keyOf.limit) {}

  // Calls sortRest(size) to sort the first elements, which it hands over in their original order. Where it finds
  // that counting would not pay, it gives false, and has reordered no NaNs.
  template <class SortRest>
  bool Sort(const SortRest& sortRest) const {
    Word sample[kMaxSampleSize];
    size_t size = 0, inRuns = 0;
    SamplePlaces places(elements_, size_ - 1, kMaxSampleSize);
    for (size_t i = 0; i < kMaxSampleSize; ++i) {
      const Word* const element = elements_ + places.Next();
      inRuns += element[0] == element[1];
      sample[i] = *element;
    }
    // Not in that loop, whose cache misses would then come one at a time: see ReadFour.
    for (const Word bits : sample) {
      sample[size] = order_.codec.Encode(bits);
      size += IsCountable(bits);
    }
    if (size < kMaxSampleSize / 2) return false;
    const bool ordered = ops_.isAscending(sample, size, 0) || ops_.isAscending(sample, size, -1);
    ops_.sort({sample, size}, false, nullptr);
    const FrequentValues<Word> frequent(sample, size, ops_.maxFrequentValues);
    // Input in order has a quicker way, and so have many NaNs, unless one value is commoner.
    if (ordered && frequent.size != 1) return false;
    if (size < kMaxSampleSize * 15 / 16 && 2 * frequent.modeCount < kMaxSampleSize) return false;

    // Among v values, about s * s / 2v of a sample of s are duplicates.
    const bool few = 2 * Capacity() * (size - frequent.distinct) >= size * size;
    // A common value among many rare ones is the head of a long tail.
    const bool longTailed = frequent.modeCount >= 5 && frequent.distinct > size * 2 / 3;
    // In a run of one value each count waits for the last.
    const bool hashes = few && !longTailed && frequent.distinct >= kMinValues && inRuns < kMaxSampleSize / 4 &&
                        size_ >= kMinHistogramSize && context_.scratch;
    if (frequent.size > 0 && (!hashes || frequent.size <= kMaxComparedValues)) return SortAround(frequent, sortRest);
    return hashes && SortByHistogram(sortRest);
  }

 private:
  // Or the clearing of a table, where it then overflows.
  static constexpr size_t kMinHistogramSize = 1 << 15;
  // With fewer values than this each count waits for the last, and a few partitions finish sooner.
  static constexpr size_t kMinValues = 10;
  // With more than this the table is quicker than comparing each element with each value.
  static constexpr size_t kMaxComparedValues = sizeof(Word) == 8 ? 16 : kMaxFrequentValues;
  // A histogram that overflows has been wasted, so its capacity is held to a small share of the elements.
  static constexpr size_t kElementsPerValue = 128;
  static constexpr size_t kChunk = 512;

  bool IsCountable(Word bits) const { return (bits & std::numeric_limits<Word>::max()) <= maxMagnitude_; }

  size_t Capacity() const { return std::min(size_ / kElementsPerValue, Histogram<Word>::kMaxValues); }

  // Calls keep(stripe, elements, size), which says how many it kept at the front, and closes the gaps.
  template <class Keep>
  size_t KeepInStripes(int stripes, const Keep& keep) const {
    size_t kept[kMaxThreads];
    ForEachStripe(size_, stripes,
                  [&](int i, size_t start, size_t end) { kept[i] = keep(i, elements_ + start, end - start); });
    size_t rest = kept[0];
    for (int i = 1; i < stripes; rest += kept[i++]) Move(StripeStart(size_, stripes, i), kept[i], rest);
    return rest;
  }

  void Move(size_t from, size_t count, size_t to) const {
    if (from != to) std::memmove(elements_ + to, elements_ + from, count * sizeof(Word));
  }

  template <class SortRest>
  bool SortAround(const FrequentValues<Word>& words, const SortRest& sortRest) const {
    FrequentValues<Word> bits = words;
    ops_.decode(words.values, bits.values, words.size, order_.codec);
    uint32_t counts[kMaxThreads][kMaxFrequentValues];
    const int stripes = context_.ThreadsFor(size_ / 4);
    const size_t rest = KeepInStripes(
        stripes, [&](int i, Word* stripe, size_t size) { return ops_.extract(stripe, size, bits, counts[i]); });
    for (int stripe = 1; stripe < stripes; ++stripe) {
      for (size_t i = 0; i < words.size; ++i) counts[0][i] += counts[stripe][i];
    }
    sortRest(rest);
    Merge(rest, words.values, counts[0], words.size);
    return true;
  }

  // Stops counting once many elements are refused.
  size_t CountStripe(Word* stripe, size_t size, Histogram<Word>& histogram) const {
    histogram.Reset(Capacity(), maxMagnitude_);
    size_t kept = 0, read = 0;
    for (size_t refused = 0; read < size && refused <= kChunk / 16; kept += refused) {
      const size_t count = std::min(size - read, kChunk);
      refused = ops_.count(stripe + read, count, histogram, stripe + kept);
      read += count;
    }
    if (read == size) return kept;
    if (read > size / 8) {
      std::memmove(stripe + kept, stripe + read, (size - read) * sizeof(Word));
      return kept + size - read;
    }
    // Too little was counted to be worth moving the others for.
    for (size_t i = 0; i < histogram.size; ++i) {
      auto& slot = histogram.slots[histogram.taken[i]];
      std::fill_n(stripe + kept, slot.count, slot.bits);
      kept += std::exchange(slot.count, 0);
    }
    return size;
  }

  template <class SortRest>
  ORDKIT_NOINLINE bool SortByHistogram(const SortRest& sortRest) const {
    const auto histogramOf = [&](int thread) { return context_.Alone(thread).template ScratchAs<Histogram<Word>>(); };
    const int stripes = context_.ThreadsFor(size_ / 2);
    size_t rest = KeepInStripes(
        stripes, [&](int i, Word* stripe, size_t size) { return CountStripe(stripe, size, *histogramOf(i)); });
    if (rest == size_) return false;

    Histogram<Word>& histogram = *histogramOf(0);
    for (int stripe = 1; stripe < stripes; ++stripe) {
      const Histogram<Word>& other = *histogramOf(stripe);
      for (size_t i = 0; i < other.size; ++i) {
        const auto slot = other.slots[other.taken[i]];
        if (slot.count == 0 || histogram.Add(slot.bits, slot.count)) continue;
        std::fill_n(elements_ + rest, slot.count, slot.bits);
        rest += slot.count;
      }
    }

    // The counts leave the scratch, which the sort of the rest needs.
    Word words[Histogram<Word>::kMaxValues];
    uint32_t counts[Histogram<Word>::kMaxValues];
    const size_t values = histogram.size;
    for (size_t i = 0; i < values; ++i) words[i] = order_.codec.Encode(histogram.slots[histogram.taken[i]].bits);
    ops_.sort({words, values}, false, nullptr);
    for (size_t i = 0; i < values; ++i) counts[i] = histogram.Find(order_.codec.Decode(words[i]))->count;
    sortRest(rest);
    Merge(rest, words, counts, values);
    return true;
  }

  // Puts the counted words back among the rest, from the top down. It loses nothing even where a cancelled sort left
  // the rest out of order.
  void Merge(size_t rest, const Word* words, const uint32_t* counts, size_t values) const {
    for (size_t end = size_; values-- > 0;) {
      const size_t place = PlaceOf(words[values], rest);
      end -= rest - place;
      Move(place, rest - place, end);
      rest = place;
      end -= counts[values];
      const Word bits = order_.codec.Decode(words[values]);
      ForEachStripe(counts[values], context_.ThreadsFor(counts[values] / 4),
                    [&](int, size_t from, size_t to) { ops_.fill(elements_ + end + from, to - from, bits); });
    }
  }

  // How many of the first `size` elements come before the word.
  size_t PlaceOf(Word word, size_t size) const {
    size_t low = 0;
    for (size_t high = size; low < high;) {
      const size_t middle = low + (high - low) / 2;
      const Word bits = elements_[middle];
      const bool before = IsCountable(bits) ? order_.codec.Encode(bits) < word : order_.nansFirst;
      before ? low = middle + 1 : high = middle;
    }
    return low;
  }

  Word* const elements_;
  const size_t size_;
  const NumberOrder<Word>& order_;
  const Context& context_;
  const WordOps<Word>& ops_;
  const Word maxMagnitude_;
};

}  // namespace ordkit
