#include "column.h"

namespace ordkit {
namespace {

template <class Word>
class NumberColumn final : public Column {
 public:
  explicit NumberColumn(const Numbers& numbers)
      : values_(static_cast<Word*>(numbers.data)), keyOf_(NumberOrder<Word>(numbers.flags).keyOf) {}

  Bounds<uint64_t> Load(const uint32_t* items, size_t count, size_t, int, uint64_t* out) const override {
    const KeyMap<Word> keyOf = keyOf_;
    const Word* const values = values_;
    uint64_t low = UINT64_MAX, high = 0;
    for (size_t i = 0; i < count; ++i) {
      if (i + kPrefetchDistance < count) ORDKIT_PREFETCH(values + items[i + kPrefetchDistance]);
      const uint64_t key = out[i] = static_cast<uint64_t>(int64_t{keyOf(values[items[i]])}) ^ uint64_t { 1 } << 63;
      low = std::min(low, key);
      high = std::max(high, key);
    }
    return {low, high};
  }

  bool HasOnePiece() const override { return true; }

  size_t NextDepth(uint32_t, size_t, int) const override { return kExhausted; }

  size_t SharedDepth(const uint32_t*, size_t, size_t depth) const override { return depth; }

  int Compare(uint32_t a, uint32_t b, size_t) const override {
    const Word x = keyOf_(values_[a]), y = keyOf_(values_[b]);
    return (x > y) - (x < y);
  }

  void Prefetch(const uint32_t* items, const uint8_t* ties, size_t count) const override {
    for (size_t i = 0; i < count; ++i) ORDKIT_PREFETCH(values_ + (ties[i] | ties[i + 1] ? items[i] : 0));
  }

 private:
  const Word* const values_;
  const KeyMap<Word> keyOf_;
};

}  // namespace

std::unique_ptr<Column> MakeColumn(const Numbers& numbers) {
  return WithWordType(numbers.width, [&](auto word) -> std::unique_ptr<Column> {
    return std::make_unique<NumberColumn<decltype(word)>>(numbers);
  });
}

}  // namespace ordkit
