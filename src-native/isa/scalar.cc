// Any processor: a "vector" of one word. This file also says what each member of a vector trait means.
#include "word_ops.h"

namespace ordkit {
namespace {

#include "generic/word_sort.h"

template <class W>
struct Scalar {
  using Word = W;
  using Trait32 = void;  // the same trait for 32-bit words, where they have more lanes
  using Vector = W;
  static constexpr int kLanes = 1;
  static constexpr int kLeafRows = 16;             // vectors in the largest network
  static constexpr int kMergedLeaves = 2;          // up to this many leaves are merged, not split: a power of two
  static constexpr int kBlockRows = 16;            // vectors that a partition reads at a time
  static constexpr size_t kMaxFrequentValues = 4;  // see WordOps
  static constexpr size_t kLeafGoal = 8;           // neighbouring counted bins are gathered up to this many words
  static constexpr size_t kWordsPerBin = 12;       // what a radix pass aims at, for even bins
  static constexpr size_t kRadixMinWords = 32;     // below this, partitioning is faster

  static ORDKIT_INLINE Vector Broadcast(Word word) { return word; }
  static ORDKIT_INLINE Vector Load(const Word* from) { return *from; }
  static ORDKIT_INLINE void Store(Word* to, Vector v) { *to = v; }

  // These two touch only the first `count` lanes, which may be negative or more than there are. Others read as
  // `padding`.
  static ORDKIT_INLINE Vector LoadPadded(const Word* from, int count, Word padding) {
    return count > 0 ? *from : padding;
  }
  static ORDKIT_INLINE void StoreFirst(Word* to, Vector v, int count) {
    if (count > 0) *to = v;
  }

  // Lane by lane, leaves the lesser word in `low` and the greater in `high`. Some calls in a large network pass true,
  // so that a trait can share the work between execution units.
  template <bool = false>
  static ORDKIT_INLINE void Order(Vector& low, Vector& high) {
    // Masks, because compilers turn the obvious form into a branch that is wrong half the time.
    const Word difference = (low ^ high) & -static_cast<Word>(low > high);
    low ^= difference;
    high ^= difference;
  }

  // Writes the lanes <= pivot from `left` on and the others just before `right`, and counts the others. It may write
  // anything else within one vector of either end.
  static ORDKIT_INLINE size_t StoreBothEnds(Vector v, Vector pivot, Word* left, Word* right) {
    *left = right[-1] = v;
    return v > pivot;
  }

  // Writes the lanes that differ from `unwanted` from `to` on, in their order, and counts them. It may write a whole
  // vector.
  static ORDKIT_INLINE size_t StoreOthers(Vector v, Vector unwanted, Word* to) {
    *to = v;
    return v != unwanted;
  }

  // Adds one to the lanes of `sums` in which the other two are equal.
  static ORDKIT_INLINE void CountEqual(Vector a, Vector b, Vector& sums) { sums += a == b; }

  // A trait with several lanes also has:
  //   SwapLanes<Mask>(v)         lane i takes lane i ^ Mask
  //   Interleave(a, b)           a becomes a0 b0 a1 b1 ..., and b the second half of that sequence
  //   Exchange<Bit, Mask>(a, b)  the lanes of a whose number has Bit set change places with those of b whose number
  //                              has not, and then b becomes SwapLanes<Mask>(b)
};

}  // namespace

const Isa kScalar{"scalar", WordSort<Scalar<int32_t>>::Ops(), WordSort<Scalar<int64_t>>::Ops()};

}  // namespace ordkit
