// Quicksort's partition, a vector at a time, as in Bramas's AVX-512 sort and vqsort.
#pragma once

#include "scan.h"

// For instruction sets that partition a vector by table: entry `mask` lists the lanes whose bit is clear, then the
// others. A lane is Parts consecutive indexes, for shuffles that move units smaller than a word.
template <class Index, int Lanes, int Parts>
struct PartitionTable {
  alignas(64) Index entries[1 << Lanes][Lanes * Parts]{};

  constexpr PartitionTable() {
    for (int mask = 0; mask < 1 << Lanes; ++mask) {
      int next = 0;
      for (int side = 0; side < 2; ++side) {
        for (int part = 0; part < Lanes * Parts; ++part) {
          if ((mask >> (part / Parts) & 1) == side) entries[mask][next++] = static_cast<Index>(part);
        }
      }
    }
  }
};

// Words go to both ends of a gap that shrinks to nothing.
template <class V>
struct Gap {
  using Word = typename V::Word;
  Word* left;
  Word* right;

  // Writes a whole vector at each end for each row, so the gap must come down to exactly one vector or stay at two.
  template <size_t... Row>
  ORDKIT_INLINE void Put(const Word* from, typename V::Vector pivot, std::index_sequence<Row...>) {
    // All are loaded first, as the stores may land on them.
    const typename V::Vector block[] = {V::Load(from + Row * V::kLanes)...};
    // Both ends follow from one count.
    ptrdiff_t back = 0;
    ((back -= V::StoreBothEnds(block[Row], pivot, left + back + Row * V::kLanes, right + back)), ...);
    left += back + sizeof...(Row) * V::kLanes;
    right += back;
  }

  ORDKIT_INLINE void PutOne(Word word, Word pivot) {
    const size_t above = word > pivot;
    *left = right[-1] = word;
    left += 1 - above;
    right -= above;
  }
};

// Moves the words <= pivot to the front and counts them. It calls prepare(words, size) on each stretch before it reads
// that. Where this gives false it stops and gives 0, and has moved no word of that stretch or of those still to come.
template <class V, class Word, class Prepare>
ORDKIT_INLINE size_t PartitionWith(Word* words, size_t size, Word pivot, Prepare&& prepare) {
  constexpr size_t kVectors = V::kBlockRows, kBlock = kVectors * V::kLanes;
  const typename V::Vector pivots = V::Broadcast(pivot);
  Gap<V> gap{words, words + size};

  // A block from each end waits here, which leaves space to write without overtaking the reads.
  alignas(64) Word waiting[3 * kBlock];
  size_t waitingSize = 0;
  Word *readLeft = words, *readRight = words + size;
  const auto stop = [&] {
    std::copy(waiting + (readLeft - gap.left), waiting + waitingSize, readRight);
    std::copy(waiting, waiting + (readLeft - gap.left), gap.left);
    return 0;
  };
  if (size >= 3 * kBlock) {
    if (!prepare(readLeft, kBlock) || !prepare(readRight - kBlock, kBlock)) return 0;
    readRight -= kBlock;
    std::memcpy(waiting, readLeft, kBlock * sizeof(Word));
    std::memcpy(waiting + kBlock, readRight, kBlock * sizeof(Word));
    readLeft += kBlock;
    waitingSize = 2 * kBlock;
    while (static_cast<size_t>(readRight - readLeft) >= kBlock) {
      // Read at the end with less free space.
      const Word* from;
      if (static_cast<size_t>(readLeft - gap.left) <= kBlock) {
        if (!prepare(readLeft, kBlock)) return stop();
        from = readLeft;
        readLeft += kBlock;
        PrefetchBlock<kBlock>(from, kPrefetchBytes);
      } else {
        if (!prepare(readRight - kBlock, kBlock)) return stop();
        from = readRight -= kBlock;
        PrefetchBlock<kBlock>(from, -kPrefetchBytes);
      }
      gap.Put(from, pivots, std::make_index_sequence<kVectors>{});
    }
  }
  if (!prepare(readLeft, readRight - readLeft)) return stop();
  std::memcpy(waiting + waitingSize, readLeft, (readRight - readLeft) * sizeof(Word));
  waitingSize += readRight - readLeft;

  for (; waitingSize % V::kLanes != 0; --waitingSize) gap.PutOne(waiting[waitingSize - 1], pivot);
  for (size_t i = 0; i < waitingSize; i += V::kLanes) gap.Put(waiting + i, pivots, std::index_sequence<0>{});
  return gap.left - words;
}

template <class V, class Word = typename V::Word>
ORDKIT_NOINLINE size_t Partition(Word* words, size_t size, Word pivot) {
  return PartitionWith<V>(words, size, pivot, [](Word*, size_t) { return true; });
}

// See WordOps::encodeAndPartition.
template <class V, class Word = typename V::Word>
size_t EncodeAndPartition(Word* elements, size_t size, Codec<Word> codec, Word pivot, Word limit,
                          Bounds<Word>& bounds) {
  Word *rawStart = elements, *rawEnd = elements + size;
  Bounds<Word> seen = kNoBounds<Word>;
  const size_t below = PartitionWith<V>(elements, size, pivot, [&](Word* block, size_t length) {
    block == rawStart ? rawStart += length : rawEnd -= length;
    seen = Join(seen, EncodeLoop(block, block, length, codec));
    return seen.high <= limit && seen.low >= ~limit;
  });
  bounds = Join(seen, Encode(rawStart, rawStart, rawEnd - rawStart, codec));
  return below;
}
