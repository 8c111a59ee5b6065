// Lines, with GNU sort's keys for text and -n, as in lib/files/sort-keys/line-keys.ts.
#pragma once

#include "row.h"

namespace ordkit {

class LineRows {
 public:
  explicit LineRows(const Plan& plan)
      : plan_(plan), newline_(Chunk::Of(plan.newline)), separator_(Chunk::Of(static_cast<uint8_t>(plan.delimiter))) {}

  Place Guess(Place at, Place end) const { return AfterLineEnd(at, end, newline_); }

  ORDKIT_INLINE bool Read(Place at, Place end, Row& row) const {
    row.record = {at, FindByte(at, end, newline_)};
    if (row.record.end == end) return false;
    row.next = row.record.end + 1;
    row.lines = 1;
    return true;
  }

  ORDKIT_INLINE bool WriteKey(const Row& row, CellWriter& writer) const {
    for (const Key& key : plan_.keys) {
      const Span text = TextOf(key, row.record, writer.Limit());
      uint8_t* const start = writer.at;
      if (!writer.HasRoomFor(text)) return false;
      if (key.spelling == Spelling::kNumber) {
        if (!writer.Number(ReadNumber(text, writer.Limit()), nullptr)) return false;
      } else {
        if (!writer.SimpleText(text)) writer.Text(text);
        if (key.Has(kFolded)) writer.FoldFrom(start, 'a');
      }
      if (key.Has(kInverted)) writer.InvertFrom(start);
    }
    return true;
  }

  size_t CellCount() const { return 0; }

 private:
  static Place SkipBlanks(Place at, Place end) {
    while (at < end && (*at == ' ' || *at == '\t' || *at == '\n')) ++at;
    return at;
  }

  static Place Advanced(Place at, Place end, bool overBlanks, size_t bytes) {
    if (overBlanks) at = SkipBlanks(at, end);
    return at + std::min<size_t>(bytes, end - at);
  }

  static Decimal ReadNumber(Span text, Place limit) {
    Place at = SkipBlanks(text.start, text.end);
    const bool negative = at < text.end && *at == '-';
    const Span whole{at + negative, SkipDigits(at + negative, text.end, limit)};
    at = whole.end;
    const bool hasPoint = at < text.end && *at == '.';
    return {negative, whole, {at + hasPoint, hasPoint ? SkipDigits(at + 1, text.end, limit) : at}, 0};
  }

  // The line's end stops the search, so that it may run on to `limit` in whole chunks.
  ORDKIT_INLINE Place FieldEnd(Place at, Place end, Place limit) const {
    if (plan_.delimiter != kNone) return FindMarked(at, limit, IsEither{separator_, newline_});
    return FindMarked(SkipBlanks(at, end), limit, [&](Chunk chunk) {
      return (chunk == Chunk::Of(' ')) | (chunk == Chunk::Of('\t')) | (chunk == Chunk::Of('\n')) | (chunk == newline_);
    });
  }

  ORDKIT_INLINE Place SkipFields(uint32_t count, Place at, Place end, Place limit) const {
    for (; count > 0 && at < end; --count) {
      at = FieldEnd(at, end, limit);
      at += plan_.delimiter != kNone && at < end;
    }
    return at;
  }

  ORDKIT_INLINE Span TextOf(const Key& key, Span line, Place limit) const {
    const Place field = SkipFields(key.field, line.start, line.end, limit);
    const Place start = Advanced(field, line.end, key.Has(kStartBlanks), key.startByte);
    if (key.endField == kNone) return {start, line.end};
    const Place last = key.endField == key.field ? field : SkipFields(key.endField, line.start, line.end, limit);
    const Place end =
        key.endByte == 0 ? FieldEnd(last, line.end, limit) : Advanced(last, line.end, key.Has(kEndBlanks), key.endByte);
    return {start, std::max(start, end)};
  }

  const Plan& plan_;
  const Chunk newline_, separator_;
};

}  // namespace ordkit
