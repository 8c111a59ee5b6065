#include "byte_strings.h"
#include "column.h"

namespace ordkit {
namespace {

size_t CommonLength(const uint8_t* a, const uint8_t* b, size_t limit) {
  size_t length = 0;
  while (length + 8 <= limit && std::memcmp(a + length, b + length, 8) == 0) length += 8;
  while (length < limit && a[length] == b[length]) ++length;
  return length;
}

// A piece is the next few bytes, padded with zeros, then three bits that say how many of them are real (or one more,
// where the key goes on). So a prefix comes first, and NUL is a byte like any other.
class BytesColumn final : public Column {
  static constexpr int kLengthBits = 3;

 public:
  explicit BytesColumn(const ByteStrings& strings) : strings_(strings) {}

  Bounds<uint64_t> Load(const uint32_t* items, size_t count, size_t depth, int bits, uint64_t* out) const override {
    const ByteStrings strings = strings_;
    const size_t width = PieceBytes(bits);
    const uint64_t flip = strings.descending ? UINT64_MAX : 0;
    uint64_t low = UINT64_MAX, high = 0;
    for (size_t i = 0; i < count; ++i) {
      if (i + 2 * kPrefetchDistance < count) ORDKIT_PREFETCH(Span(items[i + 2 * kPrefetchDistance]));
      if (i + kPrefetchDistance < count) ORDKIT_PREFETCH(Start(items[i + kPrefetchDistance]) + depth);
      const uint32_t* const span = Span(items[i]);
      const size_t start = span[0] + depth, remaining = span[1] - start, real = std::min(remaining, width);
      uint64_t piece = LeadingBytes(strings.bytes + start, real, strings.byteCount - start) >> (64 - 8 * width);
      piece = out[i] = (piece << kLengthBits | std::min(remaining, width + 1)) ^ flip;
      low = std::min(low, piece);
      high = std::max(high, piece);
    }
    return {low, high};
  }

  bool HasOnePiece() const override { return false; }

  size_t NextDepth(uint32_t item, size_t depth, int bits) const override {
    depth += PieceBytes(bits);
    return Length(item) > depth ? depth : kExhausted;
  }

  // Looks through windows that double, so that one short key among long equal ones does not cost a scan of them all.
  size_t SharedDepth(const uint32_t* items, size_t count, size_t depth) const override {
    for (size_t window = 64;; window *= 2) {
      size_t shared = std::min(window, Length(items[0]) - depth);
      for (size_t i = 1; i < count && shared > 0; ++i) {
        if (i + kPrefetchDistance < count) ORDKIT_PREFETCH(Start(items[i + kPrefetchDistance]) + depth);
        const size_t limit = std::min(shared, Length(items[i]) - depth);
        shared = CommonLength(Start(items[0]) + depth, Start(items[i]) + depth, limit);
      }
      depth += shared;
      if (shared < window) return depth;
    }
  }

  int Compare(uint32_t a, uint32_t b, size_t depth) const override {
    if (strings_.descending) std::swap(a, b);
    const size_t aLength = Length(a), bLength = Length(b), common = std::min(aLength, bLength) - depth;
    const auto head = [&](uint32_t item) {
      return LeadingBytes(Start(item) + depth, std::min<size_t>(common, 8), strings_.byteCount - Span(item)[0] - depth);
    };
    const uint64_t x = head(a), y = head(b);
    const int order =
        x != y || common <= 8 ? (x > y) - (x < y) : std::memcmp(Start(a) + depth, Start(b) + depth, common);
    return order ? order : (aLength > bLength) - (aLength < bLength);
  }

  void Prefetch(const uint32_t* items, const uint8_t* ties, size_t count) const override {
    for (size_t i = 0; i < count; ++i) ORDKIT_PREFETCH(Span(ties[i] | ties[i + 1] ? items[i] : 0));
    for (size_t i = 0; i < count; ++i) ORDKIT_PREFETCH(Start(ties[i] | ties[i + 1] ? items[i] : 0) + 4);
  }

 private:
  static size_t PieceBytes(int bits) { return std::min((bits - kLengthBits) / 8, 6); }

  const uint32_t* Span(size_t item) const { return strings_.spans + 2 * item; }
  const uint8_t* Start(size_t item) const { return strings_.bytes + Span(item)[0]; }
  size_t Length(size_t item) const { return Span(item)[1] - Span(item)[0]; }

  const ByteStrings strings_;
};

}  // namespace

std::unique_ptr<Column> MakeColumn(const ByteStrings& strings) { return std::make_unique<BytesColumn>(strings); }

}  // namespace ordkit
