// What an instruction set provides: operations on "words", signed integers whose order is the order wanted.
#pragma once

// The generic headers include nothing themselves. Standard code must be seen here, before any target pragma, or the
// linker could hand its AVX-512 copy of an inline function to the scalar path.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>
#include <utility>

#include "frequent_values.h"
#include "histogram.h"

#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#define ORDKIT_INLINE __forceinline
#define ORDKIT_NOINLINE __declspec(noinline)
#define ORDKIT_PREFETCH(address) static_cast<void>(address)
#define ORDKIT_LIKELY(condition) (condition)
#else
#define ORDKIT_INLINE inline __attribute__((always_inline))
#define ORDKIT_NOINLINE __attribute__((noinline))
#define ORDKIT_PREFETCH(address) __builtin_prefetch(address)
#define ORDKIT_LIKELY(condition) __builtin_expect(condition, true)
#endif

// Code between these two is compiled for the named processor features. MSVC takes any intrinsic without being asked.
#define ORDKIT_PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define ORDKIT_BEGIN_TARGET(features) \
  ORDKIT_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define ORDKIT_END_TARGET ORDKIT_PRAGMA(clang attribute pop)
#elif defined(__GNUC__)
#define ORDKIT_BEGIN_TARGET(features) ORDKIT_PRAGMA(GCC push_options) ORDKIT_PRAGMA(GCC target(features))
#define ORDKIT_END_TARGET ORDKIT_PRAGMA(GCC pop_options)
#else
#define ORDKIT_BEGIN_TARGET(features)
#define ORDKIT_END_TARGET
#endif

#if defined(__x86_64__) || defined(_M_X64)
#define ORDKIT_X64 1
#elif defined(__aarch64__) || defined(_M_ARM64)
#define ORDKIT_ARM64 1
#endif

namespace ordkit {

inline int BitWidth(uint64_t value) {
#if defined(_MSC_VER) && !defined(__clang__)
  unsigned long top;
  return _BitScanReverse64(&top, value) ? static_cast<int>(top) + 1 : 0;
#else
  return value ? 64 - __builtin_clzll(value) : 0;
#endif
}

template <class To, class From>
ORDKIT_INLINE To BitCast(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof(to));
  return to;
}

// Cloud hosts often forbid a load to pass a store whose address is not yet known. A loop that takes its addresses from
// an array would then wait at each, unless it reads several first. This keeps the compiler from spreading those reads.
template <class Integer>
ORDKIT_INLINE std::array<size_t, 4> ReadFour(const Integer* from, size_t gap) {
  size_t a = from[0], b = from[gap], c = from[2 * gap], d = from[3 * gap];
#if defined(__GNUC__) && !defined(__wasm__)
  __asm__("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d));
#endif
  return {a, b, c, d};
}

// Needs value != 0.
inline int LowestBit(uint64_t value) {
#if defined(_MSC_VER) && !defined(__clang__)
  unsigned long lowest;
  _BitScanForward64(&lowest, value);
  return static_cast<int>(lowest);
#else
  return __builtin_ctzll(value);
#endif
}

// The most words that one radix pass takes: they and their scratch copy stay in the second-level cache.
constexpr size_t kRadixMaxWords = 1 << 15;
constexpr int kRadixMaxBits = 12;

// Up to this many words need no scratch: the stack serves. The same as in lib/kernel/native/addon.ts.
constexpr size_t kMaxStackWords = 1024;

// One thread's working memory for radix passes.
template <class Word>
struct RadixScratch {
  // Whether the last pass found its bins uneven, as the next then likely will. Any value gives the same result.
  uint8_t uneven;
  // A 16-bit index cannot leave this.
  alignas(64) Word words[1 << 16];
  alignas(64) uint16_t digits[kRadixMaxWords];
  alignas(64) uint16_t counts[(1 << kRadixMaxBits) + 1];
};

// Words still to be sorted, all within [low, high].
template <class Word>
struct Range {
  Word* words;
  size_t size;
  Word low = std::numeric_limits<Word>::min();
  Word high = std::numeric_limits<Word>::max();
  // Lopsided splits that may yet happen before pivots give way to halving [low, high], which ends within 64 steps.
  int patience = 8;
};

// Places for a sample: one in each of `count` equal stretches, at a scrambled offset so that periodic input does not
// alias. Needs count <= size.
class SamplePlaces {
 public:
  SamplePlaces(const void* words, size_t size, size_t count)
      : stride_(size / count), state_(size + reinterpret_cast<uintptr_t>(words)) {}

  ORDKIT_INLINE size_t Next() {
    state_ *= 0x9e3779b97f4a7c15;
    start_ += stride_;
    return start_ - stride_ + ((state_ >> 40) * stride_ >> 24);
  }

 private:
  const uint64_t stride_;
  uint64_t state_, start_ = 0;
};

// An order-preserving, reversible map from an element's bits to a word.
template <class Word>
struct Codec {
  Word negativeMask;  // flipped where the sign bit is set: a float's magnitude bits, else none
  Word flipMask;      // always flipped: the sign of an unsigned integer, and every bit when descending

  constexpr Word Encode(Word bits) const { return static_cast<Word>(FlipNegative(bits) ^ flipMask); }
  constexpr Word Decode(Word word) const { return FlipNegative(static_cast<Word>(word ^ flipMask)); }
  constexpr bool IsIdentity() const { return negativeMask == 0 && flipMask == 0; }

 private:
  constexpr Word FlipNegative(Word bits) const {
    return static_cast<Word>(bits ^ ((bits >> (8 * sizeof(Word) - 1)) & negativeMask));
  }
};

// A map from an element's bits to a word that is the same for elements that tie. It cannot be reversed.
template <class Word>
struct KeyMap {
  Codec<Word> codec;
  Word limit;     // words above this or below its complement...
  Word beyond;    // ...become this
  Word alsoZero;  // and this word becomes zero

  ORDKIT_INLINE Word operator()(Word bits) const {
    const Word word = codec.Encode(bits), kept = word == alsoZero ? 0 : word;
    return ((word > limit) | (word < ~limit)) ? beyond : kept;
  }
};

template <class Word>
struct Band {
  Word low, high;
  bool lowExcluded, highExcluded;
};

// `inside` goes on counting once `indexes` is full.
struct Tally {
  uint32_t* indexes;
  size_t capacity;
  size_t below = 0, inside = 0;
};

template <class Word>
struct Bounds {
  Word low, high;
};

// Those of no words.
template <class Word>
constexpr Bounds<Word> kNoBounds{std::numeric_limits<Word>::max(), std::numeric_limits<Word>::min()};

template <class Word>
ORDKIT_INLINE Bounds<Word> Join(Bounds<Word> a, Bounds<Word> b) {
  return {a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

template <class Word>
struct WordOps {
  // Up to this many values, `extract` is quicker than a partition and two of it.
  size_t maxFrequentValues;
  // Rewrites elements as words and gives their exact bounds. In both, `to` may be `from`.
  Bounds<Word> (*encode)(const Word* from, Word* to, size_t size, Codec<Word> codec);
  void (*decode)(const Word* from, Word* to, size_t size, Codec<Word> codec);
  // Needs size > 0.
  Bounds<Word> (*findBounds)(const Word* words, size_t size);
  // Whether word ^ flipMask never decreases. Stops soon after the first that does.
  bool (*isAscending)(const Word* words, size_t size, Word flipMask);
  void (*reverse)(Word* words, size_t size);
  void (*fill)(Word* words, size_t size, Word word);
  // Writes how often each of the values occurs. Moves the other elements to the front, in their order, and counts them.
  size_t (*extract)(Word* elements, size_t size, const FrequentValues<Word>& frequent, uint32_t* counts);
  // Enters the elements in the histogram. Writes those that it refuses from `rest` on, which may be `elements` or lie
  // before it, and counts them.
  size_t (*count)(Word* elements, size_t size, Histogram<Word>& histogram, Word* rest);
  // Moves the words above `limit` or below its complement to the front or the back, in their order, and counts them.
  size_t (*setAside)(Word* words, size_t size, Word limit, bool toFront);
  // Counts the elements in [from, to) whose keys are below the band, and lists those inside it.
  void (*between)(const Word* elements, size_t from, size_t to, KeyMap<Word> map, Band<Word> band, Tally& tally);
  // Moves the words <= pivot to the front and counts them.
  size_t (*partition)(Word* words, size_t size, Word pivot);
  // Both in one pass. At a word above `limit` or below its complement it gives 0: it goes on to encode all, but such
  // words stay where they were.
  size_t (*encodeAndPartition)(Word* elements, size_t size, Codec<Word> codec, Word pivot, Word limit,
                               Bounds<Word>& bounds);
  // Partitions once: `range` becomes the larger part and the other is returned. Needs size > kRadixMaxWords.
  Range<Word> (*split)(Range<Word>& range);
  // Sorts on the calling thread. Without scratch it partitions in place down to kMaxStackWords, which is slower.
  void (*sort)(const Range<Word>& range, bool floats, RadixScratch<Word>* scratch);
};

struct Isa {
  const char* name;
  WordOps<int32_t> words32;
  WordOps<int64_t> words64;

  template <class Word>
  const WordOps<Word>& Words() const {
    if constexpr (sizeof(Word) == 8) {
      return words64;
    } else {
      return words32;
    }
  }
};

extern const Isa kScalar, kAvx2, kAvx512, kNeon, kSimd128;

// The best instruction set that this processor has, no higher than the one named. An empty name sets no ceiling.
const Isa& ChooseIsa(const char* ceiling);

}  // namespace ordkit
