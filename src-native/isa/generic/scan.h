// Straight passes over words, written for the compiler to vectorise under each instruction set.
#pragma once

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
Bounds<Word> Encode(Word* elements, size_t size, Codec<Word> codec) {
  Word low = codec.Encode(elements[0]), high = low;
  for (size_t i = 0; i < size; ++i) {
    const Word word = elements[i] = codec.Encode(elements[i]);
    low = word < low ? word : low;
    high = word > high ? word : high;
  }
  return {low, high};
}

template <class Word>
void Decode(Word* words, size_t size, Codec<Word> codec) {
  for (size_t i = 0; i < size; ++i) words[i] = codec.Decode(words[i]);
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
