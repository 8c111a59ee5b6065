#include "sort_numbers.h"

#include <vector>

#include "counting_sort.h"
#include "sort_words.h"

namespace ordkit {
namespace {

#include "../isa/generic/scan.h"

// Counting pays while there are no more than this many possible values per element.
constexpr size_t kMaxBinsPerElement = 2;
// About what the first-level cache holds.
constexpr size_t kEarlyBytes = 24 << 10;

template <class Word>
constexpr bool kNarrow = sizeof(Word) < 4;

template <class Word>
void CountingSort(const Range<Word>& range, Codec<Word> codec, uint32_t* counts, size_t bins) {
  Word* next = range.words;
  const int low = range.low;
  std::fill_n(counts, bins, 0);
  for (size_t i = 0; i < range.size; ++i) ++counts[next[i] - low];
  for (size_t bin = 0; bin < bins; ++bin) {
    next = std::fill_n(next, counts[bin], codec.Decode(static_cast<Word>(low + static_cast<int>(bin))));
  }
}

// The words stay clear of the scratch that their own sort uses.
struct WidenedScratch {
  RadixScratch<int32_t> radix;
  int32_t words[(1 << 16) / kMaxBinsPerElement];
};

// 8- and 16-bit words are counted or, when they are few, sorted as 32-bit ones.
template <class Word>
void SortNarrowWords(const Range<Word>& range, Codec<Word> codec, const Context& context) {
  const size_t bins = range.high - range.low + 1;
  const bool counting = bins <= kMaxBinsPerElement * range.size;
  const size_t needed = counting ? bins : range.size;
  constexpr size_t kOnStack = kMaxBinsPerElement * kMaxStackWords;
  int32_t onStack[kOnStack];
  int32_t* memory = needed <= kOnStack ? onStack : nullptr;
  if (!memory && context.scratch) {
    memory = counting ? context.ScratchAs<std::array<int32_t, 1 << 16>>()->data()
                      : context.ScratchAs<WidenedScratch>()->words;
  }
  // WebAssembly always has scratch, and no library to take this from.
#ifndef __wasm__
  if (!memory) {
    std::sort(range.words, range.words + range.size);
    return Decode(range.words, range.words, range.size, codec);
  }
#endif
  if (counting) {
    CountingSort(range, codec, reinterpret_cast<uint32_t*>(memory), bins);
  } else {
    std::copy_n(range.words, range.size, memory);
    SortWords<int32_t>({memory, range.size, range.low, range.high}, {}, false, context);
    for (size_t i = 0; i < range.size; ++i) range.words[i] = codec.Decode(static_cast<Word>(memory[i]));
  }
}

// Moves the NaNs, in their order, out of one end of the range, and decodes them.
template <class Word>
void SetNansAside(Range<Word>& range, const NumberOrder<Word>& order, Codec<Word> codec, const Context& context) {
  auto setAside = SetAside<Word>;
  auto decode = Decode<Word>;
  auto findBounds = FindBounds<Word>;
  if constexpr (!kNarrow<Word>) {
    setAside = context.isa->Words<Word>().setAside;
    decode = context.isa->Words<Word>().decode;
    findBounds = context.isa->Words<Word>().findBounds;
  }
  const size_t count = setAside(range.words, range.size, order.keyOf.limit, order.nansFirst);
  range.size -= count;
  Word* const nans = order.nansFirst ? range.words : range.words + range.size;
  if (!codec.IsIdentity()) decode(nans, nans, count, codec);
  if (order.nansFirst) range.words += count;
  if (range.size == 0) return;
  const Bounds<Word> bounds = findBounds(range.words, range.size);
  range.low = bounds.low;
  range.high = bounds.high;
}

template <class Word>
std::vector<bool> SignsOfZeros(const Word* elements, size_t size) {
  std::vector<bool> negative;
  for (size_t i = 0; i < size; ++i) {
    if ((elements[i] & std::numeric_limits<Word>::max()) == 0) negative.push_back(elements[i] < 0);
  }
  return negative;
}

// Sorts words, and decodes them with `codec`.
template <class Word>
ORDKIT_INLINE void SortEncoded(Range<Word> range, const NumberOrder<Word>& order, Codec<Word> codec,
                               const Context& context) {
  if (order.nansTie && (order.IsNan(range.low) || order.IsNan(range.high))) SetNansAside(range, order, codec, context);
  if constexpr (kNarrow<Word>) {
    SortNarrowWords(range, codec, context);
  } else {
    SortWords(range, codec, order.codec.negativeMask != 0, context);
  }
}

template <class Word>
void SortAsWords(Word* elements, size_t size, const NumberOrder<Word>& order, const Context& context) {
  if (size < 2) return;
  Range<Word> range{elements, size};
  if constexpr (kNarrow<Word>) {
    const Bounds<Word> bounds = Encode(elements, elements, size, order.codec);
    range = {elements, size, bounds.low, bounds.high};
  } else if (EncodeAndSortWords(range, order.codec, order.keyOf.limit, context)) {
    return;
  }
  SortEncoded(range, order, order.codec, context);
}

// The sort of words is not stable, which shows only in elements that tie without being identical. So NaNs stay out
// of it, and zeros that are to tie get their signs back afterwards.
template <class Word>
void SortElements(Word* elements, size_t size, const NumberOrder<Word>& order, const Context& context) {
  // Where they are not in the cache, these arrive while a sample is studied.
  for (size_t i = 0; i < std::min(size, kEarlyBytes / sizeof(Word)); i += 64 / sizeof(Word))
    ORDKIT_PREFETCH(elements + i);
  const std::vector<bool> zeroSigns = SignsOfZeros(elements, order.zerosTie ? size : 0);
  const auto sortFirst = [&](size_t count) { SortAsWords(elements, count, order, context); };
  if constexpr (kNarrow<Word>) {
    sortFirst(size);
  } else if (elements[0] == elements[size - 1] && context.isa->Words<Word>().isAscending(elements, size, 0)) {
    // All are the same.
  } else if (size < HashCountingSort<Word>::kMinSize ||
             !HashCountingSort<Word>(elements, size, order, context).Sort(sortFirst)) {
    sortFirst(size);
  }

  if (zeroSigns.empty() || context.Cancelled()) return;
  const auto precedesZeros = [&](Word bits) { return order.keyOf(bits) < 0; };
  Word* zero = std::partition_point(elements, elements + size, precedesZeros);
  for (const bool negative : zeroSigns) *zero++ = negative ? std::numeric_limits<Word>::min() : 0;
}

// Reads each element once and writes it once, so that what another thread writes meanwhile can do no harm.
template <class Word>
ORDKIT_NOINLINE void SortOnStack(Word* elements, size_t size, const NumberOrder<Word>& order, const Context& context) {
  alignas(64) Word copy[kMaxStackWords];
  if constexpr (!kNarrow<Word>) {
    if (!order.zerosTie) {
      const WordOps<Word>& ops = context.isa->Words<Word>();
      const Bounds<Word> bounds = ops.encode(elements, copy, size, order.codec);
      SortEncoded({copy, size, bounds.low, bounds.high}, order, {}, context);
      return ops.decode(copy, elements, size, order.codec);
    }
  }
  std::copy_n(elements, size, copy);
  SortElements(copy, size, order, context);
  std::copy_n(copy, size, elements);
}

}  // namespace

void SortNumbers(const Numbers& numbers, const Context& context) {
  if (numbers.size < 2) return;
  const size_t size = numbers.flags & kOnlyOnStack ? std::min(numbers.size, kMaxStackWords) : numbers.size;
  WithWordType(numbers.width, [&](auto word) {
    using Word = decltype(word);
    const auto sort = size <= kMaxStackWords ? SortOnStack<Word> : SortElements<Word>;
    sort(static_cast<Word*>(numbers.data), size, NumberOrder<Word>(numbers.flags), context);
  });
}

}  // namespace ordkit
