// Sorts 32- and 64-bit words in place, on as many threads as pay.
#pragma once

#include "context.h"

namespace ordkit {

// Each piece is decoded as it is finished, while it is still in the cache. Cannot fail: without memory or threads it
// only runs slower.
// `floats` says that the words stand for floats, which only guides where they are cut.
template <class Word>
void SortWords(const Range<Word>& range, Codec<Word> codec, bool floats, const Context& context);

// The same for elements, which it encodes first. If a word is then above `limit` or below its complement, it only
// encodes them, sets the range's bounds and gives false. Those words have not moved.
template <class Word>
bool EncodeAndSortWords(Range<Word>& range, Codec<Word> codec, Word limit, const Context& context);

}  // namespace ordkit
