// WebAssembly's 128-bit vectors. scalar.cc explains the trait.
#include <wasm_simd128.h>

#include "word_ops.h"

namespace ordkit {
namespace {

#include "generic/word_sort.h"

template <class W>
struct Simd128 {
  using Word = W;
  using Trait32 = Simd128<int32_t>;
  using Vector = v128_t;
  static constexpr bool kWide = sizeof(Word) == 8;
  static constexpr int kLanes = 16 / sizeof(Word);
  // In V8 on x64, the sizes next to these were no faster.
  static constexpr int kLeafRows = 16;
  static constexpr int kMergedLeaves = 4;
  static constexpr int kBlockRows = 8;
  static constexpr size_t kMaxFrequentValues = 8;
  static constexpr size_t kLeafGoal = 8 * kLanes;
  static constexpr size_t kWordsPerBin = 6 * kLanes;
  static constexpr size_t kRadixMinWords = 128;
  static constexpr PartitionTable<uint8_t, kLanes, sizeof(Word)> kPartitionTable{};

  static ORDKIT_INLINE Vector Broadcast(Word word) {
    return kWide ? wasm_i64x2_splat(word) : wasm_i32x4_splat(static_cast<int32_t>(word));
  }
  static ORDKIT_INLINE Vector Load(const Word* from) { return wasm_v128_load(from); }
  static ORDKIT_INLINE void Store(Word* to, Vector v) { wasm_v128_store(to, v); }

  // There are no masked loads or stores, so these two touch a whole vector. That is safe: memory is one stretch with
  // room to spare at its end, and no other thread can write to the lanes that are put back.
  static ORDKIT_INLINE Vector LoadPadded(const Word* from, int count, Word padding) {
    return wasm_v128_bitselect(Load(from), Broadcast(padding), First(count));
  }
  static ORDKIT_INLINE void StoreFirst(Word* to, Vector v, int count) {
    Store(to, wasm_v128_bitselect(v, Load(to), First(count)));
  }

  template <bool = false>
  static ORDKIT_INLINE void Order(Vector& low, Vector& high) {
    const Vector first = low;
    if constexpr (kWide) {
      // There is no 64-bit min or max. The empty asm keeps Clang from making two selects of this, which are slower.
      Vector difference = wasm_v128_and(wasm_v128_xor(first, high), Greater(first, high));
      __asm__("" : "+r"(difference));
      low = wasm_v128_xor(first, difference);
      high = wasm_v128_xor(high, difference);
    } else {
      low = wasm_i32x4_min(first, high);
      high = wasm_i32x4_max(first, high);
    }
  }

  static ORDKIT_INLINE size_t StoreBothEnds(Vector v, Vector pivot, Word* left, Word* right) {
    const size_t above = MoveToBack(v, Greater(v, pivot));
    Store(left, v);
    Store(right - kLanes, v);
    return above;
  }

  static ORDKIT_INLINE size_t StoreOthers(Vector v, Vector unwanted, Word* to) {
    const size_t equal = MoveToBack(v, kWide ? wasm_i64x2_eq(v, unwanted) : wasm_i32x4_eq(v, unwanted));
    Store(to, v);
    return kLanes - equal;
  }

  static ORDKIT_INLINE void CountEqual(Vector a, Vector b, Vector& sums) {
    sums = kWide ? wasm_i64x2_sub(sums, wasm_i64x2_eq(a, b)) : wasm_i32x4_sub(sums, wasm_i32x4_eq(a, b));
  }

  template <int Mask>
  static ORDKIT_INLINE Vector SwapLanes(Vector v) {
    constexpr int m = kWide ? 2 * Mask : Mask;  // in 32-bit lanes
    return wasm_i32x4_shuffle(v, v, m, 1 ^ m, 2 ^ m, 3 ^ m);
  }

  static ORDKIT_INLINE void Interleave(Vector& a, Vector& b) {
    const Vector first = kWide ? wasm_i64x2_shuffle(a, b, 0, 2) : wasm_i32x4_shuffle(a, b, 0, 4, 1, 5);
    b = kWide ? wasm_i64x2_shuffle(a, b, 1, 3) : wasm_i32x4_shuffle(a, b, 2, 6, 3, 7);
    a = first;
  }

  template <int Bit, int Reversed>
  static ORDKIT_INLINE void Exchange(Vector& a, Vector& b) {
    const Vector first = a;
    if constexpr (kWide || Bit == 2) {
      a = wasm_i64x2_shuffle(first, b, 0, 2);
      b = wasm_i64x2_shuffle(first, b, 1, 3);
    } else {
      // On x64 a shift and a blend are quicker than a shuffle that has no instruction.
      a = wasm_i32x4_shuffle(first, wasm_i64x2_shl(b, 32), 0, 5, 2, 7);
      b = wasm_i32x4_shuffle(wasm_u64x2_shr(first, 32), b, 0, 5, 2, 7);
    }
    // The empty asm keeps Clang from joining the two shuffles into such a one.
    __asm__("" : "+r"(b));
    if constexpr (Reversed != 0) b = SwapLanes<Reversed>(b);
  }

 private:
  static ORDKIT_INLINE Vector Greater(Vector a, Vector b) { return kWide ? wasm_i64x2_gt(a, b) : wasm_i32x4_gt(a, b); }

  // All bits set in the first `count` lanes.
  static ORDKIT_INLINE Vector First(int count) {
    return wasm_i32x4_gt(wasm_i32x4_splat(count), kWide ? wasm_i32x4_make(0, 0, 1, 1) : wasm_i32x4_make(0, 1, 2, 3));
  }

  // Puts the chosen lanes after the others, and counts them.
  static ORDKIT_INLINE size_t MoveToBack(Vector& v, Vector chosen) {
    const uint32_t mask = kWide ? wasm_i64x2_bitmask(chosen) : wasm_i32x4_bitmask(chosen);
    v = wasm_i8x16_swizzle(v, wasm_v128_load(kPartitionTable.entries[mask]));
    return __builtin_popcount(mask);
  }
};

}  // namespace

const Isa kSimd128{"simd128", WordSort<Simd128<int32_t>>::Ops(), WordSort<Simd128<int64_t>>::Ops()};

}  // namespace ordkit
