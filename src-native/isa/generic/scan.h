// Straight passes over words, written for the compiler to vectorise under each instruction set.
#pragma once

// The processor's own prefetcher stops at each page, and loses track of reads that switch between two ends.
constexpr intptr_t kPrefetchBytes = 4096;

template <size_t Size, class Word>
ORDKIT_INLINE void PrefetchBlock(const Word* block, intptr_t offset) {
  for (size_t line = 0; line < Size * sizeof(Word); line += 64) {
    ORDKIT_PREFETCH(reinterpret_cast<const void*>(reinterpret_cast<intptr_t>(block) + offset + line));
  }
}

template <class Word>
Bounds<Word> FindBounds(const Word* words, size_t size) {
  Word low = words[0], high = words[0];
  for (size_t i = 0; i < size; ++i) {
    low = words[i] < low ? words[i] : low;
    high = words[i] > high ? words[i] : high;
  }
  return {low, high};
}

template <class Word>
ORDKIT_INLINE Bounds<Word> EncodeLoop(const Word* from, Word* to, size_t size, Codec<Word> codec) {
  Word low = kNoBounds<Word>.low, high = kNoBounds<Word>.high;
  for (size_t i = 0; i < size; ++i) {
    const Word word = to[i] = codec.Encode(from[i]);
    low = word < low ? word : low;
    high = word > high ? word : high;
  }
  return {low, high};
}

// In these two, work in place has a loop of its own: a compiler's check for overlap may send it down a scalar path.
template <class Word>
ORDKIT_NOINLINE Bounds<Word> Encode(const Word* from, Word* to, size_t size, Codec<Word> codec) {
  constexpr size_t kBlock = 2048 / sizeof(Word);
  Bounds<Word> bounds = kNoBounds<Word>;
  for (size_t start = 0; start < size; start += kBlock) {
    const size_t length = std::min(size - start, kBlock);
    if (size - start > kPrefetchBytes / sizeof(Word)) PrefetchBlock<kBlock>(from + start, kPrefetchBytes);
    bounds = Join(bounds, from == to ? EncodeLoop(to + start, to + start, length, codec)
                                     : EncodeLoop(from + start, to + start, length, codec));
  }
  return bounds;
}

template <class Word>
void Decode(const Word* from, Word* to, size_t size, Codec<Word> codec) {
  if (from == to) {
    for (size_t i = 0; i < size; ++i) to[i] = codec.Decode(to[i]);
  } else {
    for (size_t i = 0; i < size; ++i) to[i] = codec.Decode(from[i]);
  }
}

template <class Word>
void Fill(Word* words, size_t size, Word word) {
  for (size_t i = 0; i < size; ++i) words[i] = word;
}

template <class Word>
ORDKIT_INLINE Word Sum(const Word* words, size_t size) {
  Word sum = 0;
  for (size_t i = 0; i < size; ++i) sum += words[i];
  return sum;
}

template <class Word>
ORDKIT_INLINE std::make_unsigned_t<Word> DifferingBits(const Word* words, size_t size) {
  Word bits = 0;
  for (size_t i = 0; i < size; ++i) bits |= words[i] ^ words[0];
  return bits;
}

// Whether a word other than `allowed` is above `limit` or below its complement.
template <class Word>
ORDKIT_NOINLINE bool AnyBeyond(const Word* words, size_t size, Word limit, Word allowed) {
  Word any = 0;
  for (size_t i = 0; i < size; ++i) any |= ((words[i] > limit) | (words[i] < ~limit)) & (words[i] != allowed);
  return any != 0;
}

template <class Word>
bool IsAscending(const Word* words, size_t size, Word flipMask) {
  // Blocks grow, so that unsorted input pays for one small block and sorted input for few branches.
  for (size_t start = 1, block = 16; start < size; start += block, block = block < 1024 ? 2 * block : block) {
    const size_t end = size - start < block ? size : start + block;
    Word descents = 0;
    for (size_t i = start; i < end; ++i) descents |= (words[i] ^ flipMask) < (words[i - 1] ^ flipMask);
    if (descents) return false;
  }
  return true;
}

template <class Word>
void Reverse(Word* words, size_t size) {
  for (size_t i = 0; i < size / 2; ++i) {
    const Word first = words[i];
    words[i] = words[size - 1 - i];
    words[size - 1 - i] = first;
  }
}

// One bit for each of 64 bytes that are 0 or 1. The first byte gives the lowest bit, or Backwards the highest.
template <bool Backwards = false>
ORDKIT_INLINE uint64_t PackMarks(const uint8_t* marked) {
  constexpr uint64_t kGather = Backwards ? 0x8040201008040201 : 0x0102040810204080;
  uint64_t marks = 0;
  for (size_t part = 0; part < 8; ++part) {
    uint64_t bytes;
    std::memcpy(&bytes, marked + 8 * part, 8);
    marks |= (bytes * kGather >> 56) << 8 * (Backwards ? 7 - part : part);
  }
  return marks;
}

// Works inwards from the end that the words go to. No swap disturbs a word that has yet to go, so a block of them can
// be marked at once, with no branch for each.
template <bool ToFront, class Word>
size_t SetAsideAt(Word* words, size_t size, Word limit) {
  size_t count = 0;
  for (size_t done = 0; done < size; done += 64) {
    const size_t length = std::min<size_t>(size - done, 64);
    Word* const block = ToFront ? words + done : words + size - done - length;
    alignas(64) uint8_t marked[64] = {};
    for (size_t i = 0; i < length; ++i) marked[i] = (block[i] > limit) | (block[i] < ~limit);
    for (uint64_t marks = PackMarks<!ToFront>(marked); marks != 0; marks &= marks - 1, ++count) {
      std::swap(block[ToFront ? LowestBit(marks) : 63 - LowestBit(marks)], words[ToFront ? count : size - 1 - count]);
    }
  }
  return count;
}

template <class Word>
size_t SetAside(Word* words, size_t size, Word limit, bool toFront) {
  return toFront ? SetAsideAt<true>(words, size, limit) : SetAsideAt<false>(words, size, limit);
}

template <class Word>
void Between(const Word* elements, size_t from, size_t to, KeyMap<Word> map, Band<Word> band, Tally& tally) {
  constexpr size_t kBlock = 256;
  const Word lowExcluded = band.lowExcluded, highExcluded = band.highExcluded;
  for (size_t start = from; start < to; start += kBlock) {
    const size_t size = to - start < kBlock ? to - start : kBlock;
    const Word* const block = elements + start;
    PrefetchBlock<kBlock>(block, kPrefetchBytes);
    // This loop is for the compiler to vectorise. The next looks only at the few that it marks.
    alignas(64) uint8_t inside[kBlock] = {};
    std::conditional_t<(sizeof(Word) < 4), int32_t, Word> below = 0;
    for (size_t i = 0; i < size; ++i) {
      const Word key = map(block[i]);
      const Word before = (key < band.low) | ((key == band.low) & lowExcluded);
      const Word after = (key > band.high) | ((key == band.high) & highExcluded);
      below += before;
      inside[i] = static_cast<uint8_t>((before | after) ^ 1);
    }
    tally.below += below;
    for (size_t group = 0; group < size; group += 64) {
      for (uint64_t marks = PackMarks(inside + group); marks != 0; marks &= marks - 1, ++tally.inside) {
        if (tally.inside >= tally.capacity) continue;
        tally.indexes[tally.inside] = static_cast<uint32_t>(start + group + LowestBit(marks));
      }
    }
  }
}
