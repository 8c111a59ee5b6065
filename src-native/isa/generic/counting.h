// The passes that take values out of an array and count them. The rest move to the front and keep their order. Elements
// are compared by their bits.
#pragma once

#include "scan.h"

template <class V, class Word, size_t... Row>
ORDKIT_INLINE Word* KeepOthers(const Word* from, typename V::Vector unwanted, Word* to, std::index_sequence<Row...>) {
  const typename V::Vector block[] = {V::Load(from + Row * V::kLanes)...};
  ((to += V::StoreOthers(block[Row], unwanted, to)), ...);
  return to;
}

// Writes the other elements from `start` on, which may be `elements` or lie before it, and counts them.
template <class V, class Word = typename V::Word>
ORDKIT_INLINE size_t Remove(const Word* elements, Word* const start, size_t size, Word unwanted) {
  constexpr size_t kBlock = V::kBlockRows * V::kLanes;
  Word* to = start;
  size_t i = 0;
  for (; i + kBlock <= size; i += kBlock) {
    PrefetchBlock<kBlock>(elements + i, kPrefetchBytes);
    to = KeepOthers<V>(elements + i, V::Broadcast(unwanted), to, std::make_index_sequence<V::kBlockRows>{});
  }
  for (; i + V::kLanes <= size; i += V::kLanes) to += V::StoreOthers(V::Load(elements + i), V::Broadcast(unwanted), to);
  for (; i < size; ++i) to += (*to = elements[i]) != unwanted;
  return to - start;
}

// Counts values from `first` on, sizeof...(Index) at a time, and gives the first that is left. Needs whole vectors.
template <class V, class Word, size_t... Index>
ORDKIT_INLINE size_t CountValues(const Word* elements, size_t size, const FrequentValues<Word>& frequent, size_t first,
                                 uint32_t* counts, std::index_sequence<Index...>) {
  for (; first + sizeof...(Index) <= frequent.size; first += sizeof...(Index)) {
    const typename V::Vector wanted[] = {V::Broadcast(frequent.values[first + Index])...};
    typename V::Vector sums[sizeof...(Index)]{};
    for (size_t i = 0; i < size; i += V::kLanes) {
      PrefetchBlock<1>(elements + i, size * sizeof(Word));
      const typename V::Vector row = V::Load(elements + i);
      (V::CountEqual(row, wanted[Index], sums[Index]), ...);
    }
    Word lanes[sizeof...(Index)][V::kLanes];
    (V::Store(lanes[Index], sums[Index]), ...);
    ((counts[first + Index] = static_cast<uint32_t>(Sum(lanes[Index], V::kLanes))), ...);
  }
  return first;
}

// Adds a block to the counts, unless it holds some other value.
template <class V, class Word>
ORDKIT_INLINE bool CountBlock(const Word* block, size_t size, const FrequentValues<Word>& frequent, uint32_t* counts) {
  uint32_t found[kMaxFrequentValues];
  size_t counted = CountValues<V>(block, size, frequent, 0, found, std::make_index_sequence<6>{});
  counted = CountValues<V>(block, size, frequent, counted, found, std::make_index_sequence<3>{});
  counted = CountValues<V>(block, size, frequent, counted, found, std::make_index_sequence<2>{});
  CountValues<V>(block, size, frequent, counted, found, std::make_index_sequence<1>{});
  if (Sum(found, frequent.size) < size) return false;
  for (size_t i = 0; i < frequent.size; ++i) counts[i] += found[i];
  return true;
}

// See WordOps::extract. Only counting is quicker than removing, so that is tried while blocks leave nothing.
template <class V, class Word = typename V::Word>
size_t Extract(Word* elements, size_t size, const FrequentValues<Word>& frequent, uint32_t* counts) {
  constexpr size_t kBlock = 8192 / sizeof(Word);
  std::fill_n(counts, frequent.size, 0);
  size_t kept = 0;
  for (size_t read = 0, length, left = frequent.distinct - frequent.size; read < size; read += length, kept += left) {
    const size_t unread = size - read;
    length = unread < V::kLanes ? unread : std::min(unread - unread % V::kLanes, kBlock);
    const Word* from = elements + read;
    if (left == 0 && length >= V::kLanes && CountBlock<V>(from, length, frequent, counts)) continue;
    left = length;
    for (size_t step = 0; step < frequent.size && left > 0; ++step, from = elements + kept) {
      const size_t i = step == 0 ? frequent.mode : step - (step <= frequent.mode);
      const size_t others = Remove<V>(from, elements + kept, left, frequent.values[i]);
      counts[i] += static_cast<uint32_t>(std::exchange(left, others) - others);
    }
  }
  return kept;
}

template <class Word>
ORDKIT_INLINE void CountOne(Word bits, uint32_t home, Histogram<Word>& histogram, Word*& rest) {
  auto& slot = histogram.slots[home];
  if (ORDKIT_LIKELY(slot.bits == bits)) {
    ++slot.count;
  } else if (!histogram.Add(bits, 1)) {
    *rest++ = bits;
  }
}

// The homes are all read before any count is stored, for the reason given at ReadFour.
template <class Word, size_t... Index>
ORDKIT_INLINE void CountGroup(const Word* from, const uint32_t* homes, Histogram<Word>& histogram, Word*& rest,
                              std::index_sequence<Index...>) {
  const uint32_t read[] = {homes[Index]...};
  (CountOne(from[Index], read[Index], histogram, rest), ...);
}

template <class Word>
size_t CountInto(Word* elements, size_t size, Histogram<Word>& histogram, Word* rest) {
  constexpr size_t kBlock = 128, kGroup = 4;
  Word* to = rest;
  size_t start = 0;
  for (; start + kBlock <= size; start += kBlock) {
    const Word* const block = elements + start;
    PrefetchBlock<kBlock>(block, kPrefetchBytes);
    // This loop is for the compiler to vectorise.
    uint32_t homes[kBlock];
    for (size_t i = 0; i < kBlock; ++i) homes[i] = Histogram<Word>::Home(block[i]);
    for (size_t i = 0; i < kBlock; i += kGroup)
      CountGroup(block + i, homes + i, histogram, to, std::make_index_sequence<kGroup>{});
  }
  for (; start < size; ++start) CountOne(elements[start], Histogram<Word>::Home(elements[start]), histogram, to);
  return to - rest;
}

// SetAside, but quicker while the words that go are all the same, as NaNs nearly always are. They are then only
// counted.
template <class V, class Word = typename V::Word>
size_t SetRepeatsAside(Word* words, size_t size, Word limit, bool toFront) {
  constexpr size_t kBlock = V::kBlockRows * V::kLanes;
  size_t read = 0;
  while (read + kBlock <= size && !AnyBeyond<Word>(words + read, kBlock, limit, 0)) read += kBlock;
  while (read < size && words[read] <= limit && words[read] >= ~limit) ++read;
  if (read == size) return 0;

  const Word first = words[read];
  Word* to = words + read;
  for (; read + kBlock <= size && !AnyBeyond(words + read, kBlock, limit, first); read += kBlock) {
    PrefetchBlock<kBlock>(words + read, kPrefetchBytes);
    to = KeepOthers<V>(words + read, V::Broadcast(first), to, std::make_index_sequence<V::kBlockRows>{});
  }
  const bool same = size - read < kBlock && !AnyBeyond(words + read, size - read, limit, first);
  for (; same && read < size; ++read) to += (*to = words[read]) != first;
  const size_t kept = to - words, removed = read - kept;
  const bool shifts = same && toFront;
  if (shifts) std::memmove(words + removed, words, kept * sizeof(Word));
  Fill(shifts ? words : to, removed, first);
  return same ? removed : SetAside(words, size, limit, toFront);
}
