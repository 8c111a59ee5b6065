// AVX-512 F, DQ, BW and VL. scalar.cc explains the trait.
#include "word_ops.h"

#ifdef ORDKIT_X64
#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 warns about the deliberately undefined vectors in its own intrinsics.
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

ORDKIT_BEGIN_TARGET("avx512f,avx512dq,avx512bw,avx512vl,avx2,bmi,bmi2,popcnt")
namespace ordkit {
namespace {

#include "generic/word_sort.h"

constexpr PartitionTable<uint8_t, 8, 1> kPartitionTable;

// GCC 12 may fold a mask's widening into its comparison, spill only the narrow mask, and read stray bits back.
template <class Mask>
ORDKIT_INLINE unsigned Widened(Mask mask) {
#if defined(__GNUC__) && !defined(__clang__)
  __asm__("" : "+k"(mask));
#endif
  return mask;
}

// The mask of the first `count` lanes, for each count that a leaf may ask for. One load beats clamping and shifting.
constexpr int kMaxCount = 256;
constexpr auto kFirstLanes = [] {
  std::array<uint16_t, 2 * kMaxCount + 1> masks{};
  for (int count = 0; count <= kMaxCount; ++count) masks[kMaxCount + count] = (1 << std::min(count, 16)) - 1;
  return masks;
}();

constexpr std::array<int32_t, 16> ExchangeSources(int bit, int reversed, bool second) {
  std::array<int32_t, 16> sources{};
  for (int lane = 0; lane < 16; ++lane) sources[lane ^ reversed] = (lane & bit ? 16 : 0) + (lane & ~bit) + bit * second;
  return sources;
}

template <class W>
struct Avx512 {
  using Word = W;
  using Trait32 = Avx512<int32_t>;
  using Vector = __m512i;
  static constexpr bool kWide = sizeof(Word) == 8;
  static constexpr int kLanes = 64 / sizeof(Word);
  static constexpr int kLeafRows = 16;
  static constexpr int kMergedLeaves = 16;
  static constexpr int kBlockRows = 16;
  static constexpr size_t kMaxFrequentValues = 24;
  static constexpr size_t kLeafGoal = 16 * kLanes;
  static constexpr size_t kWordsPerBin = 100;
  // With sixteen lanes, partitions beat the radix pass at every size.
  static constexpr size_t kRadixMinWords = kWide ? 4096 : kRadixMaxWords + 1;

  static ORDKIT_INLINE Vector Broadcast(Word word) {
    return kWide ? _mm512_set1_epi64(word) : _mm512_set1_epi32(static_cast<int32_t>(word));
  }
  static ORDKIT_INLINE Vector Load(const Word* from) { return _mm512_loadu_si512(from); }
  static ORDKIT_INLINE void Store(Word* to, Vector v) { _mm512_storeu_si512(to, v); }

  static ORDKIT_INLINE Vector LoadPadded(const Word* from, ptrdiff_t count, Word padding) {
    return kWide ? _mm512_mask_loadu_epi64(Broadcast(padding), static_cast<__mmask8>(First(count)), from)
                 : _mm512_mask_loadu_epi32(Broadcast(padding), First(count), from);
  }
  static ORDKIT_INLINE void StoreFirst(Word* to, Vector v, ptrdiff_t count) {
    if constexpr (kWide) {
      _mm512_mask_storeu_epi64(to, static_cast<__mmask8>(First(count)), v);
    } else {
      _mm512_mask_storeu_epi32(to, First(count), v);
    }
  }

  template <bool Alternate = false>
  static ORDKIT_INLINE void Order(Vector& low, Vector& high) {
    const Vector lesser = kWide ? _mm512_min_epi64(low, high) : _mm512_min_epi32(low, high);
    if constexpr (kWide && Alternate) {
      // Only half the units can take a 64-bit maximum. Any can take the exclusive or of three.
      high = _mm512_ternarylogic_epi64(high, low, lesser, 0x96);
    } else {
      high = kWide ? _mm512_max_epi64(low, high) : _mm512_max_epi32(low, high);
    }
    low = lesser;
  }

  static ORDKIT_INLINE size_t StoreBothEnds(Vector v, Vector pivot, Word* left, Word* right) {
    if constexpr (kWide) {
      const unsigned above = Widened(_mm512_cmpgt_epi64_mask(v, pivot));
      const __m128i lanes = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(kPartitionTable.entries[above]));
      v = _mm512_permutexvar_epi64(_mm512_cvtepu8_epi64(lanes), v);
      Store(left, v);
      Store(right - kLanes, v);
      return _mm_popcnt_u32(above);
    } else {
      // Sixteen lanes are too many for a table. Compressing straight to memory is microcoded on AMD processors, and a
      // masked store is slow too, so both sides are gathered in one register.
      const __mmask16 above = _mm512_cmpgt_epi32_mask(v, pivot);
      const Vector backwards = _mm512_setr_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
      const Vector upper = _mm512_permutexvar_epi32(backwards, _mm512_mask_compress_epi32(v, above, v));
      v = _mm512_mask_compress_epi32(upper, _knot_mask16(above), v);
      Store(left, v);
      Store(right - kLanes, v);
      return _mm_popcnt_u32(Widened(above));
    }
  }

  static ORDKIT_INLINE size_t StoreOthers(Vector v, Vector unwanted, Word* to) {
    if constexpr (kWide) {
      const __mmask8 others = _mm512_cmpneq_epi64_mask(v, unwanted);
      Store(to, _mm512_mask_compress_epi64(v, others, v));
      return _mm_popcnt_u32(Widened(others));
    } else {
      const __mmask16 others = _mm512_cmpneq_epi32_mask(v, unwanted);
      Store(to, _mm512_mask_compress_epi32(v, others, v));
      return _mm_popcnt_u32(Widened(others));
    }
  }

  static ORDKIT_INLINE void CountEqual(Vector a, Vector b, Vector& sums) {
    sums = kWide ? _mm512_mask_add_epi64(sums, _mm512_cmpeq_epi64_mask(a, b), sums, Broadcast(1))
                 : _mm512_mask_add_epi32(sums, _mm512_cmpeq_epi32_mask(a, b), sums, Broadcast(1));
  }

  template <int Mask>
  static ORDKIT_INLINE Vector SwapLanes(Vector v) {
    constexpr int m = kWide ? 2 * Mask : Mask;  // in 32-bit lanes
    if constexpr (m < 4) {
      constexpr auto order = static_cast<_MM_PERM_ENUM>(0xe4 ^ (m * 0x55));
      return _mm512_shuffle_epi32(v, order);
    } else {
      const Vector lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
      return _mm512_permutexvar_epi32(_mm512_xor_si512(lanes, _mm512_set1_epi32(m)), v);
    }
  }

  static ORDKIT_INLINE void Interleave(Vector& a, Vector& b) {
    const Vector front = kWide ? _mm512_setr_epi32(0, 1, 16, 17, 2, 3, 18, 19, 4, 5, 20, 21, 6, 7, 22, 23)
                               : _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const Vector first = _mm512_permutex2var_epi32(a, front, b);
    b = _mm512_permutex2var_epi32(a, _mm512_add_epi32(front, _mm512_set1_epi32(8)), b);
    a = first;
  }

  template <int Bit, int Reversed>
  static ORDKIT_INLINE void Exchange(Vector& a, Vector& b) {
    constexpr int kScale = kWide ? 2 : 1;
    const Vector first = Gather<Bit * kScale, 0>(a, b);
    b = Gather<Bit * kScale, Reversed * kScale, true>(a, b);
    a = first;
  }

 private:
  // One of an exchange's two results, in 32-bit lanes. A shuffle that stays within 128 bits takes half the time.
  template <int Bit, int Reversed, bool Second = false>
  static ORDKIT_INLINE Vector Gather(Vector a, Vector b) {
    if constexpr (Bit == 2 && Reversed == 0) {
      return Second ? _mm512_unpackhi_epi64(a, b) : _mm512_unpacklo_epi64(a, b);
    } else if constexpr (Bit == 1 && Reversed == 0) {
      return Second ? _mm512_mask_shuffle_epi32(b, 0x5555, a, _MM_PERM_CDAB)
                    : _mm512_mask_shuffle_epi32(a, 0xaaaa, b, _MM_PERM_CDAB);
    } else if constexpr (Bit == 8 && Reversed == 0) {
      return _mm512_shuffle_i32x4(a, b, Second ? 0xee : 0x44);
    } else {
      static constexpr std::array<int32_t, 16> kSources = ExchangeSources(Bit, Reversed, Second);
      return _mm512_permutex2var_epi32(a, _mm512_loadu_si512(&kSources), b);
    }
  }

  static ORDKIT_INLINE __mmask16 First(ptrdiff_t count) { return kFirstLanes[kMaxCount + count]; }
};

}  // namespace

const Isa kAvx512{"avx512", WordSort<Avx512<int32_t>>::Ops(), WordSort<Avx512<int64_t>>::Ops()};

}  // namespace ordkit
ORDKIT_END_TARGET
#endif
