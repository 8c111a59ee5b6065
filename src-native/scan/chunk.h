// Searches through bytes, sixteen at a time. SSE2 and NEON are part of every x64 and arm64, so nothing is chosen at run
// time; AVX2 and AVX-512 gain under 5% on cells this short. No search reads at or past its `end`.
#pragma once

#include "../isa/word_ops.h"

#if defined(ORDKIT_X64)
#include <emmintrin.h>
#elif defined(ORDKIT_ARM64)
#include <arm_neon.h>
#endif

namespace ordkit {

using Place = const uint8_t*;

// A comparison gives a chunk whose bytes are all ones or all zeros, and Marks gives kMarkBits bits for each of those.
struct Chunk {
  static constexpr ptrdiff_t kSize = 16;

#if defined(ORDKIT_X64)
  static constexpr int kMarkBits = 1;
  __m128i bytes;

  static Chunk Of(uint8_t byte) { return {_mm_set1_epi8(static_cast<char>(byte))}; }
  static Chunk At(Place at) { return {_mm_loadu_si128(reinterpret_cast<const __m128i*>(at))}; }
  void Store(uint8_t* at) const { _mm_storeu_si128(reinterpret_cast<__m128i*>(at), bytes); }
  Chunk operator==(Chunk other) const { return {_mm_cmpeq_epi8(bytes, other.bytes)}; }
  Chunk operator<=(Chunk other) const { return {_mm_cmpeq_epi8(_mm_min_epu8(bytes, other.bytes), bytes)}; }
  Chunk operator|(Chunk other) const { return {_mm_or_si128(bytes, other.bytes)}; }
  Chunk operator^(Chunk other) const { return {_mm_xor_si128(bytes, other.bytes)}; }
  uint64_t Marks() const { return static_cast<uint32_t>(_mm_movemask_epi8(bytes)); }
#elif defined(ORDKIT_ARM64)
  static constexpr int kMarkBits = 4;
  uint8x16_t bytes;

  static Chunk Of(uint8_t byte) { return {vdupq_n_u8(byte)}; }
  static Chunk At(Place at) { return {vld1q_u8(at)}; }
  void Store(uint8_t* at) const { vst1q_u8(at, bytes); }
  Chunk operator==(Chunk other) const { return {vceqq_u8(bytes, other.bytes)}; }
  Chunk operator<=(Chunk other) const { return {vcleq_u8(bytes, other.bytes)}; }
  Chunk operator|(Chunk other) const { return {vorrq_u8(bytes, other.bytes)}; }
  Chunk operator^(Chunk other) const { return {veorq_u8(bytes, other.bytes)}; }
  uint64_t Marks() const { return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(bytes), 4)), 0); }
#else
  static constexpr int kMarkBits = 1;
  uint8_t bytes[kSize];

  template <class Make>
  static Chunk Each(const Make& make) {
    Chunk chunk;
    for (int i = 0; i < kSize; ++i) chunk.bytes[i] = static_cast<uint8_t>(make(i));
    return chunk;
  }
  static Chunk Of(uint8_t byte) {
    return Each([=](int) { return byte; });
  }
  static Chunk At(Place at) {
    return Each([=](int i) { return at[i]; });
  }
  void Store(uint8_t* at) const { std::memcpy(at, bytes, kSize); }
  Chunk operator==(Chunk other) const {
    return Each([&](int i) { return -(bytes[i] == other.bytes[i]); });
  }
  Chunk operator<=(Chunk other) const {
    return Each([&](int i) { return -(bytes[i] <= other.bytes[i]); });
  }
  Chunk operator|(Chunk other) const {
    return Each([&](int i) { return bytes[i] | other.bytes[i]; });
  }
  Chunk operator^(Chunk other) const {
    return Each([&](int i) { return bytes[i] ^ other.bytes[i]; });
  }
  uint64_t Marks() const {
    uint64_t marks = 0;
    for (int i = 0; i < kSize; ++i) marks |= uint64_t{bytes[i] != 0} << i;
    return marks;
  }
#endif

  // One bit for each byte of four comparisons.
  static ORDKIT_INLINE uint64_t BitsOf(Chunk a, Chunk b, Chunk c, Chunk d) {
#if defined(ORDKIT_ARM64)
    const uint8x16_t bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    const auto join = [bits](Chunk low, Chunk high) {
      return vpaddq_u8(vandq_u8(low.bytes, bits), vandq_u8(high.bytes, bits));
    };
    const uint8x16_t nibbles = vpaddq_u8(join(a, b), join(c, d));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(nibbles, nibbles)), 0);
#else
    return a.Marks() | b.Marks() << 16 | c.Marks() << 32 | d.Marks() << 48;
#endif
  }

  // Zeros stand for what lies past the end.
  static ORDKIT_INLINE Chunk Before(Place at, Place end) {
    return ORDKIT_LIKELY(end - at >= kSize) ? At(at) : Padded(at, end);
  }

 private:
  static ORDKIT_NOINLINE Chunk Padded(Place at, Place end) {
    uint8_t padded[kSize] = {};
    std::copy(at, end, padded);
    return At(padded);
  }
};

// The first place in [at, end) that `test` marks, else `end`.
template <class Test>
ORDKIT_INLINE Place FindMarked(Place at, Place end, const Test& test) {
  // Two chunks at a step, so that a cell's length seldom decides a branch.
  for (; ORDKIT_LIKELY(end - at >= 2 * Chunk::kSize); at += 2 * Chunk::kSize) {
    const uint64_t first = test(Chunk::At(at)).Marks(), second = test(Chunk::At(at + Chunk::kSize)).Marks();
    if constexpr (Chunk::kMarkBits == 1) {
      if (first | second) return at + LowestBit(first | second << Chunk::kSize);
    } else if (first | second) {
      return at + (first ? 0 : Chunk::kSize) + LowestBit(first ? first : second) / Chunk::kMarkBits;
    }
  }
  for (; at < end; at += std::min(Chunk::kSize, end - at)) {
    const uint64_t marks = test(Chunk::Before(at, end)).Marks();
    if (marks) return at + std::min<ptrdiff_t>(LowestBit(marks) / Chunk::kMarkBits, end - at);
  }
  return end;
}

ORDKIT_INLINE Place FindByte(Place at, Place end, Chunk byte) {
  return FindMarked(at, end, [=](Chunk chunk) { return chunk == byte; });
}

struct IsEither {
  Chunk one, other;

  ORDKIT_INLINE Chunk operator()(Chunk chunk) const { return (chunk == one) | (chunk == other); }
};

ORDKIT_INLINE bool IsDigit(uint8_t byte) { return static_cast<uint8_t>(byte - '0') < 10; }

// The first place in [at, end) that is no digit, else `end`. Bytes may be read up to `limit`, which is not before
// `end`.
ORDKIT_INLINE Place SkipDigits(Place at, Place end, Place limit) {
  for (;; at += Chunk::kSize) {
    const uint64_t marks = (Chunk::Of(10) <= (Chunk::Before(at, limit) ^ Chunk::Of('0'))).Marks();
    if (ORDKIT_LIKELY(marks != 0)) return std::min(at + LowestBit(marks) / Chunk::kMarkBits, end);
    if (end - at <= Chunk::kSize) return end;
  }
}

}  // namespace ordkit
