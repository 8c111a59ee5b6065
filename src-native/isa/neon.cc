// NEON, which every 64-bit ARM processor has. scalar.cc explains the trait.
#include "word_ops.h"

#ifdef ORDKIT_ARM64
#include <arm_neon.h>

namespace ordkit {
namespace {

#include "generic/word_sort.h"

template <class W>
struct Neon {
  using Word = W;
  using Trait32 = Neon<int32_t>;
  using Vector = int32x4_t;
  static constexpr bool kWide = sizeof(Word) == 8;
  static constexpr int kLanes = 16 / sizeof(Word);
  // AVX2's sizes, scaled by the lanes. They have not been tuned on ARM hardware.
  static constexpr int kLeafRows = 16;
  static constexpr int kMergedLeaves = kWide ? 2 : 4;
  static constexpr int kBlockRows = 16;
  static constexpr size_t kMaxFrequentValues = 8;
  static constexpr size_t kLeafGoal = 8 * kLanes;
  static constexpr size_t kWordsPerBin = 6 * kLanes;
  static constexpr size_t kRadixMinWords = 32 * kLanes;
  static constexpr PartitionTable<uint8_t, kLanes, sizeof(Word)> kPartitionTable{};

  static ORDKIT_INLINE Vector Broadcast(Word word) {
    return kWide ? Narrow(vdupq_n_s64(word)) : vdupq_n_s32(static_cast<int32_t>(word));
  }
  static ORDKIT_INLINE Vector Load(const Word* from) { return vld1q_s32(reinterpret_cast<const int32_t*>(from)); }
  static ORDKIT_INLINE void Store(Word* to, Vector v) { vst1q_s32(reinterpret_cast<int32_t*>(to), v); }

  // There are no masked loads or stores. Each lane picks its address instead, which takes no branch.
  static ORDKIT_INLINE Vector LoadPadded(const Word* from, int count, Word padding) {
    const auto lane = [&](int i) { return i < count ? from + i : &padding; };
    if constexpr (kWide) {
      return Narrow(vld1q_lane_s64(lane(1), vld1q_dup_s64(lane(0)), 1));
    } else {
      const Vector half = vld1q_lane_s32(lane(1), vld1q_dup_s32(lane(0)), 1);
      return vld1q_lane_s32(lane(3), vld1q_lane_s32(lane(2), half, 2), 3);
    }
  }
  static ORDKIT_INLINE void StoreFirst(Word* to, Vector v, int count) {
    Word unwanted;
    const auto lane = [&](int i) { return i < count ? to + i : &unwanted; };
    if constexpr (kWide) {
      vst1q_lane_s64(lane(0), Wide(v), 0);
      vst1q_lane_s64(lane(1), Wide(v), 1);
    } else {
      vst1q_lane_s32(lane(0), v, 0);
      vst1q_lane_s32(lane(1), v, 1);
      vst1q_lane_s32(lane(2), v, 2);
      vst1q_lane_s32(lane(3), v, 3);
    }
  }

  template <bool = false>
  static ORDKIT_INLINE void Order(Vector& low, Vector& high) {
    const Vector first = low;
    if constexpr (kWide) {
      const uint32x4_t swapped = Greater(first, high);
      low = vbslq_s32(swapped, high, first);
      high = vbslq_s32(swapped, first, high);
    } else {
      low = vminq_s32(first, high);
      high = vmaxq_s32(first, high);
    }
  }

  static ORDKIT_INLINE size_t StoreBothEnds(Vector v, Vector pivot, Word* left, Word* right) {
    const size_t above = MoveToBack(v, Greater(v, pivot));
    Store(left, v);
    Store(right - kLanes, v);
    return above;
  }

  static ORDKIT_INLINE size_t StoreOthers(Vector v, Vector unwanted, Word* to) {
    const size_t equal =
        MoveToBack(v, kWide ? vreinterpretq_u32_u64(vceqq_s64(Wide(v), Wide(unwanted))) : vceqq_s32(v, unwanted));
    Store(to, v);
    return kLanes - equal;
  }

  static ORDKIT_INLINE void CountEqual(Vector a, Vector b, Vector& sums) {
    sums = kWide ? Narrow(vsubq_s64(Wide(sums), vreinterpretq_s64_u64(vceqq_s64(Wide(a), Wide(b)))))
                 : vsubq_s32(sums, vreinterpretq_s32_u32(vceqq_s32(a, b)));
  }

  template <int Mask>
  static ORDKIT_INLINE Vector SwapLanes(Vector v) {
    constexpr int m = kWide ? 2 * Mask : Mask;  // in 32-bit lanes
    if constexpr ((m & 1) != 0) v = vrev64q_s32(v);
    if constexpr ((m & 2) != 0) v = vextq_s32(v, v, 2);
    return v;
  }

  static ORDKIT_INLINE void Interleave(Vector& a, Vector& b) {
    const Vector first = kWide ? Narrow(vzip1q_s64(Wide(a), Wide(b))) : vzip1q_s32(a, b);
    b = kWide ? Narrow(vzip2q_s64(Wide(a), Wide(b))) : vzip2q_s32(a, b);
    a = first;
  }

  template <int Bit, int Reversed>
  static ORDKIT_INLINE void Exchange(Vector& a, Vector& b) {
    constexpr bool kHalves = kWide || Bit == 2;
    const Vector first = kHalves ? Narrow(vtrn1q_s64(Wide(a), Wide(b))) : vtrn1q_s32(a, b);
    b = kHalves ? Narrow(vtrn2q_s64(Wide(a), Wide(b))) : vtrn2q_s32(a, b);
    a = first;
    if constexpr (Reversed != 0) b = SwapLanes<Reversed>(b);
  }

 private:
  static ORDKIT_INLINE int64x2_t Wide(Vector v) { return vreinterpretq_s64_s32(v); }
  static ORDKIT_INLINE Vector Narrow(int64x2_t v) { return vreinterpretq_s32_s64(v); }
  static ORDKIT_INLINE uint32x4_t Greater(Vector a, Vector b) {
    return kWide ? vreinterpretq_u32_u64(vcgtq_s64(Wide(a), Wide(b))) : vcgtq_s32(a, b);
  }

  // Puts the chosen lanes after the others, and counts them.
  static ORDKIT_INLINE size_t MoveToBack(Vector& v, uint32x4_t chosen) {
    // One sum gives both the lanes' mask, in its low four bits, and their count above those.
    static constexpr uint32_t kWeights[] = {16 + 1, kWide ? 0 : 16 + 2, kWide ? 16 + 2 : 16 + 4, kWide ? 0 : 16 + 8};
    const uint32_t sum = vaddvq_u32(vandq_u32(chosen, vld1q_u32(kWeights)));
    v = vreinterpretq_s32_u8(vqtbl1q_u8(vreinterpretq_u8_s32(v), vld1q_u8(kPartitionTable.entries[sum & 15])));
    return sum >> 4;
  }
};

}  // namespace

const Isa kNeon{"neon", WordSort<Neon<int32_t>>::Ops(), WordSort<Neon<int64_t>>::Ops()};

}  // namespace ordkit
#endif
