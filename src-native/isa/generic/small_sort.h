// Sorts up to a few leaves' worth of words: full leaves first, then bitonic merges of them. That makes more comparisons
// than partitioning would, but no branch depends on the words, and only the last leaf has room to spare.
#pragma once

#include "network.h"
#include "scan.h"

template <class V>
constexpr size_t kSmallMaxWords = V::kMergedLeaves* kLeafMaxWords<V>;

template <class V>
class LeafMerge {
  using Word = typename V::Word;
  using Vector = typename V::Vector;
  static constexpr size_t kLeaf = kLeafMaxWords<V>;

 public:
  // Needs kLeaf < size <= kSmallMaxWords<V>. `to` may be `from`.
  static ORDKIT_NOINLINE void Sort(const Word* from, Word* to, size_t size) {
    // The last leaf is padded with the greatest word. Leaves past that would hold nothing else, so they are left out.
    alignas(64) Word words[kSmallMaxWords<V>];
    const size_t last = (size - 1) / kLeaf * kLeaf;
    Fill(words + last, kLeaf, std::numeric_limits<Word>::max());
    SortLeaf<V>(from + last, words + last, size - last, kLeaf);
    for (size_t start = 0; start < last; start += kLeaf) SortLeaf<V>(from + start, words + start, kLeaf, kLeaf);
    Merge<2>(words, to, size);
  }

 private:
  // Joins runs of Leaves / 2 leaves in pairs, and so on up.
  template <int Leaves>
  static ORDKIT_INLINE void Merge(Word* words, Word* to, size_t size) {
    constexpr size_t kPair = Leaves * kLeaf;
    const bool final = size <= kPair;
    for (size_t start = 0; start + kPair / 2 < size; start += kPair) {
      const size_t end = std::min(start + kPair, size), leaves = (end - start + kLeaf - 1) / kLeaf;
      OrderLeaves<Leaves>(words + start, leaves);
      for (size_t at = start; at < end; at += kLeaf) {
        const bool whole = at + kLeaf <= size;
        Network<V, V::kLeafRows>::SortBitonic(words + at, (final && whole ? to : words) + at);
        if (final && !whole) std::memcpy(to + at, words + at, (size - at) * sizeof(Word));
      }
    }
    if constexpr (Leaves < V::kMergedLeaves) {
      if (!final) Merge<2 * Leaves>(words, to, size);
    }
  }

  // The steps of a merge that fall between leaves. Each leaf is then bitonic, and holds the right words.
  template <int Leaves, int Count = Leaves>
  static ORDKIT_INLINE void OrderLeaves(Word* words, size_t count) {
    if constexpr (Count > Leaves / 2 + 1) {
      if (count < Count) return OrderLeaves<Leaves, Count - 1>(words, count);
    }
    for (size_t row = 0; row < kLeaf; row += V::kLanes) {
      OrderRows<Leaves>(words + row, words + kLeaf - V::kLanes - row, std::make_integer_sequence<int, Count>{});
    }
  }

  // Takes a row from each leaf: counted from the start in the lower run, and from the end in the upper.
  template <int Leaves, int... Leaf>
  static ORDKIT_INLINE void OrderRows(Word* lower, Word* upper, std::integer_sequence<int, Leaf...>) {
    Vector v[] = {V::Load((Leaf < Leaves / 2 ? lower : upper) + Leaf * kLeaf)...};
    if constexpr (V::kLanes > 1) {
      ((v[Leaf] = Leaf < Leaves / 2 ? v[Leaf] : V::template SwapLanes<V::kLanes - 1>(v[Leaf])), ...);
    }
    OrderPartners<Leaves - 1, Leaves / 2, Leaf...>(v);
    (V::Store((Leaf < Leaves / 2 ? lower : upper) + Leaf * kLeaf, v[Leaf]), ...);
  }

  template <int Partner, int Bit, int... Leaf>
  static ORDKIT_INLINE void OrderPartners(Vector* v) {
    ((Leaf & Bit ? V::Order(v[Leaf & Bit ? Leaf ^ Partner : 0], v[Leaf]) : void()), ...);
    if constexpr (Bit > 1) OrderPartners<Bit / 2, Bit / 2, Leaf...>(v);
  }
};

// Needs size <= kSmallMaxWords<V>. `to` may be `from`. See SortLeaf for `room`.
template <class V>
ORDKIT_INLINE void SmallSort(const typename V::Word* from, typename V::Word* to, size_t size, size_t room = 0) {
  size <= kLeafMaxWords<V> ? SortLeaf<V>(from, to, size, room) : LeafMerge<V>::Sort(from, to, size);
}
