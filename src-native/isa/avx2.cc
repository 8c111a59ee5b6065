// AVX2. scalar.cc explains the trait.
#include "word_ops.h"

#ifdef ORDKIT_X64
#include <immintrin.h>

ORDKIT_BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
namespace ordkit {
namespace {

#include "generic/word_sort.h"

template <class W>
struct Avx2 {
  using Word = W;
  using Trait32 = Avx2<int32_t>;
  using Vector = __m256i;
  static constexpr bool kWide = sizeof(Word) == 8;
  static constexpr int kLanes = 32 / sizeof(Word);
  static constexpr int kLeafRows = 16;
  static constexpr int kMergedLeaves = 8;
  static constexpr int kBlockRows = 12;
  static constexpr size_t kMaxFrequentValues = 12;
  static constexpr size_t kLeafGoal = 8 * kLanes;
  static constexpr size_t kWordsPerBin = 6 * kLanes;
  static constexpr size_t kRadixMinWords = kWide ? 640 : 2048;
  static constexpr PartitionTable<int32_t, kLanes, 8 / kLanes> kPartitionTable{};

  static ORDKIT_INLINE Vector Broadcast(Word word) {
    return kWide ? _mm256_set1_epi64x(word) : _mm256_set1_epi32(static_cast<int32_t>(word));
  }
  static ORDKIT_INLINE Vector Load(const void* from) { return _mm256_loadu_si256(static_cast<const Vector*>(from)); }
  static ORDKIT_INLINE void Store(void* to, Vector v) { _mm256_storeu_si256(static_cast<Vector*>(to), v); }

  static ORDKIT_INLINE Vector LoadPadded(const Word* from, int count, Word padding) {
    const Vector mask = First(count);
    return _mm256_or_si256(_mm256_maskload_epi32(reinterpret_cast<const int*>(from), mask),
                           _mm256_andnot_si256(mask, Broadcast(padding)));
  }
  static ORDKIT_INLINE void StoreFirst(Word* to, Vector v, int count) {
    // Before Zen 4, AMD's processors pay for each lane.
    kWide ? _mm256_maskstore_epi64(reinterpret_cast<long long*>(to), First(count), v)
          : _mm256_maskstore_epi32(reinterpret_cast<int*>(to), First(count), v);
  }

  template <bool = false>
  static ORDKIT_INLINE void Order(Vector& low, Vector& high) {
    if constexpr (kWide) {
      // There is no 64-bit minimum, and a variable blend is slow on Intel processors.
      const Vector difference = _mm256_and_si256(_mm256_xor_si256(low, high), _mm256_cmpgt_epi64(low, high));
      low = _mm256_xor_si256(low, difference);
      high = _mm256_xor_si256(high, difference);
    } else {
      const Vector lesser = _mm256_min_epi32(low, high);
      high = _mm256_max_epi32(low, high);
      low = lesser;
    }
  }

  static ORDKIT_INLINE size_t StoreBothEnds(Vector v, Vector pivot, Word* left, Word* right) {
    const unsigned above = kWide ? _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(v, pivot)))
                                 : _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(v, pivot)));
    v = _mm256_permutevar8x32_epi32(v, Load(kPartitionTable.entries[above]));
    Store(left, v);
    Store(right - kLanes, v);
    return _mm_popcnt_u32(above);
  }

  static ORDKIT_INLINE size_t StoreOthers(Vector v, Vector unwanted, Word* to) {
    const unsigned equal = kWide ? _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(v, unwanted)))
                                 : _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(v, unwanted)));
    Store(to, _mm256_permutevar8x32_epi32(v, Load(kPartitionTable.entries[equal])));
    return kLanes - _mm_popcnt_u32(equal);
  }

  static ORDKIT_INLINE void CountEqual(Vector a, Vector b, Vector& sums) {
    sums = kWide ? _mm256_sub_epi64(sums, _mm256_cmpeq_epi64(a, b)) : _mm256_sub_epi32(sums, _mm256_cmpeq_epi32(a, b));
  }

  template <int Mask>
  static ORDKIT_INLINE Vector SwapLanes(Vector v) {
    constexpr int m = kWide ? 2 * Mask : Mask;  // in 32-bit lanes
    if constexpr (m < 4) {
      return _mm256_shuffle_epi32(v, 0xe4 ^ (m * 0x55));
    } else {
      return _mm256_permutevar8x32_epi32(v, _mm256_xor_si256(LaneNumbers(), _mm256_set1_epi32(m)));
    }
  }

  static ORDKIT_INLINE void Interleave(Vector& a, Vector& b) {
    const Vector low = kWide ? _mm256_unpacklo_epi64(a, b) : _mm256_unpacklo_epi32(a, b);
    const Vector high = kWide ? _mm256_unpackhi_epi64(a, b) : _mm256_unpackhi_epi32(a, b);
    a = _mm256_permute2x128_si256(low, high, 0x20);
    b = _mm256_permute2x128_si256(low, high, 0x31);
  }

  template <int Bit, int Reversed>
  static ORDKIT_INLINE void Exchange(Vector& a, Vector& b) {
    constexpr int bit = kWide ? 2 * Bit : Bit;  // in 32-bit lanes
    const Vector first = a;
    if constexpr (bit == 1) {
      a = _mm256_blend_epi32(first, _mm256_shuffle_epi32(b, 0xb1), 0xaa);
      b = _mm256_blend_epi32(_mm256_shuffle_epi32(first, 0xb1), b, 0xaa);
    } else if constexpr (bit == 2) {
      a = _mm256_unpacklo_epi64(first, b);
      b = _mm256_unpackhi_epi64(first, b);
    } else {
      a = _mm256_permute2x128_si256(first, b, 0x20);
      b = _mm256_permute2x128_si256(first, b, 0x31);
    }
    if constexpr (Reversed != 0) b = SwapLanes<Reversed>(b);
  }

 private:
  static ORDKIT_INLINE Vector LaneNumbers() { return _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7); }
  static ORDKIT_INLINE Vector First(int count) {
    return _mm256_cmpgt_epi32(_mm256_set1_epi32(kWide ? 2 * count : count), LaneNumbers());
  }
};

}  // namespace

const Isa kAvx2{"avx2", WordSort<Avx2<int32_t>>::Ops(), WordSort<Avx2<int64_t>>::Ops()};

}  // namespace ordkit
ORDKIT_END_TARGET
#endif
