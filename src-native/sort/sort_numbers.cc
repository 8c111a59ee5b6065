#include "sort_numbers.h"

#include <vector>

#include "repeats.h"
#include "sort_words.h"

namespace ordkit {
namespace {

#include "../isa/generic/scan.h"

// Counting pays while there are no more than this many possible values per element.
constexpr size_t kMaxBinsPerElement = 2;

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
  constexpr size_t kOnStack = 256;
  int32_t onStack[kOnStack];
  int32_t* memory = needed <= kOnStack ? onStack : nullptr;
  if (!memory && context.scratch) {
    memory = counting ? context.ScratchAs<std::array<int32_t, 1 << 16>>()->data()
                      : context.ScratchAs<WidenedScratch>()->words;
  }
  if (!memory) {
    std::sort(range.words, range.words + range.size);
    Decode(range.words, range.size, codec);
  } else if (counting) {
    CountingSort(range, codec, reinterpret_cast<uint32_t*>(memory), bins);
  } else {
    std::copy_n(range.words, range.size, memory);
    SortWords<int32_t>({memory, range.size, range.low, range.high}, {}, context);
    for (size_t i = 0; i < range.size; ++i) range.words[i] = codec.Decode(static_cast<Word>(memory[i]));
  }
}

template <class Word>
Bounds<Word> EncodeAll(Word* elements, size_t size, Codec<Word> codec, const Context& context) {
  if constexpr (kNarrow<Word>) {
    return Encode(elements, size, codec);
  } else {
    return BoundsOfStripes<Word>(size, context.ThreadsFor(size / 4), [&](size_t start, size_t end) {
      return context.isa->Words<Word>().encode(elements + start, end - start, codec);
    });
  }
}

// Moves the NaNs, in their order, out of one end of the range, and decodes them.
template <class Word>
void SetNansAside(Range<Word>& range, const NumberOrder<Word>& order, const Context& context) {
  const Word infinity = order.keyOf.limit;
  auto setAside = SetAside<Word>;
  auto decode = Decode<Word>;
  if constexpr (!kNarrow<Word>) {
    setAside = context.isa->Words<Word>().setAside;
    decode = context.isa->Words<Word>().decode;
  }
  const size_t count = setAside(range.words, range.size, infinity, order.nansFirst);
  range.size -= count;
  decode(range.words + (order.nansFirst ? 0 : range.size), count, order.codec);
  if (order.nansFirst) range.words += count;
}

template <class Word>
std::vector<bool> SignsOfZeros(const Word* elements, size_t size) {
  std::vector<bool> negative;
  for (size_t i = 0; i < size; ++i) {
    if ((elements[i] & std::numeric_limits<Word>::max()) == 0) negative.push_back(elements[i] < 0);
  }
  return negative;
}

template <class Word>
void SortAsWords(Word* elements, size_t size, const NumberOrder<Word>& order, const Context& context) {
  if (size < 2) return;
  const Bounds<Word> bounds = EncodeAll(elements, size, order.codec, context);
  Range<Word> range{elements, size, bounds.low, bounds.high};
  if (order.nansTie && (order.IsNan(range.low) || order.IsNan(range.high))) SetNansAside(range, order, context);
  if constexpr (kNarrow<Word>) {
    SortNarrowWords(range, order.codec, context);
  } else {
    SortWords(range, order.codec, context);
  }
}

// The sort of words is not stable, which shows only in elements that tie without being identical. So NaNs stay out
// of it, and zeros that are to tie get their signs back afterwards.
template <class Word>
void SortElements(Word* elements, size_t size, const NumberOrder<Word>& order, const Context& context) {
  const std::vector<bool> zeroSigns = SignsOfZeros(elements, order.zerosTie ? size : 0);
  const auto sortFirst = [&](size_t count) { SortAsWords(elements, count, order, context); };
  if constexpr (kNarrow<Word>) {
    sortFirst(size);
  } else if (size < Repeats<Word>::kMinSize || !Repeats<Word>(elements, size, order, context).Sort(sortFirst)) {
    sortFirst(size);
  }

  if (zeroSigns.empty() || context.Cancelled()) return;
  const auto precedesZeros = [&](Word bits) { return order.keyOf(bits) < 0; };
  Word* zero = std::partition_point(elements, elements + size, precedesZeros);
  for (const bool negative : zeroSigns) *zero++ = negative ? std::numeric_limits<Word>::min() : 0;
}

}  // namespace

void SortNumbers(const Numbers& numbers, const Context& context) {
  if (numbers.size < 2) return;
  WithWordType(numbers.width, [&](auto word) {
    using Word = decltype(word);
    SortElements(static_cast<Word*>(numbers.data), numbers.size, NumberOrder<Word>(numbers.flags), context);
  });
}

}  // namespace ordkit
