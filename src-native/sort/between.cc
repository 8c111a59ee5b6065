#include "between.h"

namespace ordkit {
namespace {

#include "../isa/generic/scan.h"

template <class Word>
void Find(const Numbers& numbers, size_t low, size_t high, Tally& tally, const Context& context) {
  const Word* const elements = static_cast<const Word*>(numbers.data);
  const KeyMap<Word> keyOf = NumberOrder<Word>(numbers.flags).keyOf;
  auto between = Between<Word>;
  if constexpr (sizeof(Word) >= 4) between = context.isa->Words<Word>().between;

  // An element that ties with a bound is on its inner side or not by index, which changes only at these two places.
  const size_t lowFrom = low == kUnbounded ? 0 : low, highTo = high == kUnbounded ? numbers.size : high + 1;
  const size_t cuts[] = {0, std::min(lowFrom, highTo), std::max(lowFrom, highTo), numbers.size};
  const Word lowKey = low == kUnbounded ? std::numeric_limits<Word>::min() : keyOf(elements[low]);
  const Word highKey = high == kUnbounded ? std::numeric_limits<Word>::max() : keyOf(elements[high]);
  for (int i = 0; i < 3; ++i) {
    between(elements, cuts[i], cuts[i + 1], keyOf, {lowKey, highKey, cuts[i] < lowFrom, cuts[i] >= highTo}, tally);
  }
}

}  // namespace

void FindBetween(const Numbers& numbers, uint32_t low, uint32_t high, Tally& tally, const Context& context) {
  WithWordType(numbers.width, [&](auto word) { Find<decltype(word)>(numbers, low, high, tally, context); });
}

}  // namespace ordkit
