// Sorts 32- and 64-bit words in place, on as many threads as pay.
#pragma once

#include "context.h"

namespace ordkit {

// Each piece is decoded as it is finished, while it is still in the cache. Cannot fail: without memory or threads it
// only runs slower.
template <class Word>
void SortWords(const Range<Word>& range, Codec<Word> codec, const Context& context);

}  // namespace ordkit
