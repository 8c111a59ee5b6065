// What the radix passes sort by.
#pragma once

#include "pivots.h"

// Cuts a range's bounds into equal bins. Floats may be cut by value, in which they are more often evenly spread than in
// their bits.
template <class Word>
class Digits {
  using Float = std::conditional_t<sizeof(Word) == 8, double, float>;
  static constexpr int kOffsetBits = 31 - kRadixMaxBits;

 public:
  Digits(const Range<Word>& range, bool byValue, size_t bins) : low_(ValueOf(range.low)) {
    const Float span = ValueOf(range.high) - low_;
    // This leaves out infinities, NaNs, and the two zeros, whose values are equal.
    byValue_ = byValue && span >= std::numeric_limits<Float>::min() && span < std::numeric_limits<Float>::max() / 4;
    constexpr int kFractionBits = std::numeric_limits<Float>::digits - 1;
    if (byValue_) powerOfTwo_ = BitCast<Float>(((BitCast<Word>(span) >> kFractionBits) + 1) << kFractionBits);
    first_ = Position(range.low);
    length_ = Distance(first_, Position(range.high));
    shift_ = std::max(BitWidth(length_) - kOffsetBits, 0);
    scale_ = static_cast<uint32_t>((bins << kOffsetBits) / ((length_ >> shift_) + 1));
  }

  ORDKIT_INLINE uint32_t operator()(Word word) const { return DigitAt(Position(word)); }

  // These loops are for the compiler to vectorise.
  ORDKIT_INLINE void Write(const Word* words, size_t size, uint16_t* __restrict digits) const {
    const Digits self = *this;
    if (byValue_) {
      for (size_t i = 0; i < size; ++i) digits[i] = self.DigitAt(self.FixedPoint(words[i]));
    } else {
      for (size_t i = 0; i < size; ++i) digits[i] = self.DigitAt(words[i]);
    }
  }

  // Whether few neighbours in the sample lie much closer than evenly spread words would.
  bool Spread(Sample<Word> sample, size_t duplicateWeight) const {
    const auto close = length_ / (sample.size * 16);
    size_t crowded = 0;
    for (size_t i = 1; i < sample.size; ++i) {
      const Word before = sample.words[i - 1], word = sample.words[i];
      crowded += (Distance(Position(before), Position(word)) <= close) + (before == word) * (duplicateWeight - 1);
    }
    return crowded < sample.size / 4;
  }

  // Whether no half of the sample lies within two sevenths of the bounds, which would crowd its bins.
  bool Even(Sample<Word> sample) const {
    bool even = true;
    for (size_t i = 0, half = sample.size / 2; i < half; ++i) {
      even &= Distance(Position(sample.words[i]), Position(sample.words[i + half])) > length_ / 7 * 2;
    }
    return even;
  }

 private:
  static ORDKIT_INLINE Float ValueOf(Word word) {
    return BitCast<Float>(Codec<Word>{std::numeric_limits<Word>::max(), 0}.Decode(word));
  }

  // The sums share one exponent. With no product to fuse, every loop rounds them alike, and so keeps their order.
  ORDKIT_INLINE Word FixedPoint(Word word) const { return BitCast<Word>(ValueOf(word) - low_ + powerOfTwo_); }
  ORDKIT_INLINE Word Position(Word word) const { return byValue_ ? FixedPoint(word) : word; }
  ORDKIT_INLINE uint16_t DigitAt(Word position) const {
    return static_cast<uint16_t>(static_cast<uint32_t>(Distance(first_, position) >> shift_) * scale_ >> kOffsetBits);
  }

  Float low_, powerOfTwo_ = 0;
  bool byValue_;
  Word first_;
  std::make_unsigned_t<Word> length_;
  int shift_;
  uint32_t scale_;
};
