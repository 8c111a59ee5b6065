// 64-bit words that differ only within 32 bits, as whole numbers stored as doubles do, sort sooner as 32-bit ones.
#pragma once

#include "pivots.h"

class Narrowing {
  static constexpr size_t kBlock = 256;

 public:
  // Goes by the first few words, and by bounds that may be loose.
  static ORDKIT_INLINE bool MayFit(const Range<int64_t>& range) {
    constexpr size_t kGlance = 16;
    return range.size >= kBlock && Fits({range.low, range.high}, DifferingBits(range.words, kGlance));
  }

  explicit Narrowing(const Range<int64_t>& range)
      : words_(range.words),
        size_(range.size),
        bounds_(FindBounds(words_, size_)),
        differing_(DifferingBits(words_, size_)) {}

  bool Fits() const { return differing_ != 0 && Fits(bounds_, differing_); }

  // Packs the words into the first half of their memory.
  Range<int32_t> Narrow() const {
    const auto narrow = [low = bounds_.low, shift = LowestBit(differing_)](int64_t word) {
      return static_cast<int32_t>(static_cast<uint32_t>(Distance(low, word) >> shift) ^ 0x80000000);
    };
    auto* const narrowed = reinterpret_cast<int32_t*>(words_);
    for (size_t start = 0; start < size_; start += kBlock)
      Convert(words_ + start, narrowed + start, size_ - start, narrow);
    return {narrowed, size_, narrow(bounds_.low), narrow(bounds_.high)};
  }

  void Widen() const {
    const auto widen = [low = static_cast<uint64_t>(bounds_.low), shift = LowestBit(differing_)](int32_t word) {
      return static_cast<int64_t>(low + (uint64_t{static_cast<uint32_t>(word) ^ 0x80000000} << shift));
    };
    const auto* const narrowed = reinterpret_cast<int32_t*>(words_);
    for (size_t blocks = (size_ + kBlock - 1) / kBlock; blocks-- > 0;) {
      Convert(narrowed + blocks * kBlock, words_ + blocks * kBlock, size_ - blocks * kBlock, widen);
    }
  }

 private:
  static ORDKIT_INLINE bool Fits(Bounds<int64_t> bounds, uint64_t differing) {
    return Distance(bounds.low, bounds.high) >> LowestBit(differing | uint64_t{1} << 63) <= UINT32_MAX;
  }

  // One block. Only the first overlaps itself, so only that needs the copy which lets the compiler vectorise.
  template <class From, class To, class Map>
  static ORDKIT_INLINE void Convert(const From* from, To* to, size_t size, const Map& map) {
    size = std::min(size, kBlock);
    From copy[kBlock];
    if (static_cast<const void*>(from) == to) from = static_cast<From*>(std::memcpy(copy, from, size * sizeof(From)));
    for (size_t i = 0; i < size; ++i) to[i] = map(from[i]);
  }

  int64_t* const words_;
  const size_t size_;
  const Bounds<int64_t> bounds_;
  const uint64_t differing_;
};
