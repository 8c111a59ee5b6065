// Argsort's straight passes. They take all by value: a lambda's captures would be read again after each store, which
// keeps the compiler from vectorising.
#pragma once

#include "../isa/word_ops.h"

namespace ordkit {

// A piece of a key above a position, as a signed word's bits.
struct Packing {
  uint64_t low;
  int dropped, positionBits;

  uint64_t operator()(uint64_t piece, uint64_t position) const {
    return ((piece - low) >> dropped << positionBits | position) ^ uint64_t { 1 } << 63;
  }
};

// Turns pieces into words, and gives the dropped bits that were not the same in all.
inline uint64_t Pack(uint64_t* words, size_t start, size_t end, Packing packing) {
  uint64_t varying = 0;
  for (size_t i = start; i < end; ++i) {
    varying |= words[i] ^ packing.low;
    words[i] = packing(words[i], i);
  }
  return varying & ((uint64_t{1} << packing.dropped) - 1);
}

// Marks whether each word has the same piece as the next.
inline void MarkTies(const uint64_t* words, size_t size, int positionBits, uint8_t* __restrict ties) {
  // Not every processor can compare 64-bit lanes.
  for (size_t i = 0; i < size; ++i)
    ties[i] = static_cast<uint8_t>((((words[i] ^ words[i + 1]) >> positionBits) - 1) >> 63);
}

inline void LookUp(uint64_t* words, size_t size, uint64_t positionMask, const uint32_t* order) {
  for (size_t i = 0; i < size; ++i) words[i] = order[words[i] & positionMask];
}

inline void Unpack(const uint64_t* words, size_t size, uint32_t mask, uint32_t first, uint32_t* __restrict order) {
  for (size_t i = 0; i < size; ++i) order[i] = first + (static_cast<uint32_t>(words[i]) & mask);
}

// Lists the places in [0, last] that tie with a neighbour among them, and counts them.
inline size_t ListTied(const uint8_t* ties, size_t last, uint32_t* places) {
  size_t count = 0, place = 0;
  // Eight are read before any is stored, for the reason given at ReadFour.
  for (uint64_t own, following; place + 8 <= last; place += 8) {
    std::memcpy(&own, ties + place, 8);
    std::memcpy(&following, ties + place + 1, 8);
    for (size_t i = 0; i < 8; ++i) {
      places[count] = static_cast<uint32_t>(place + i);
      count += (own | following) >> 8 * i & 1;
    }
  }
  for (; place <= last; ++place) {
    places[count] = static_cast<uint32_t>(place);
    count += ties[place] | (place < last && ties[place + 1]);
  }
  return count;
}

}  // namespace ordkit
