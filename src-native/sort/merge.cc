// A k-way merge by a loser tree, which settles most matches by the first eight bytes of each side and its length.
#include "merge.h"

#include "byte_strings.h"

namespace ordkit {
namespace {

constexpr size_t kBytesAhead = 256;

struct String {
  const uint8_t* bytes;
  size_t size;
  // How far past its start may be read.
  size_t readable;
};

// Spans come back from a disk, so they are cut to the bytes that there are.
ORDKIT_INLINE String StringAt(const StringList& list, size_t index) {
  const size_t end = std::min<size_t>(list.spans[2 * index + 1], list.byteCount);
  const size_t start = std::min<size_t>(list.spans[2 * index], end);
  return {list.bytes + start, end - start, list.byteCount - start};
}

int Compare(String a, String b) {
  const size_t common = std::min(a.size, b.size);
  const int order = common ? std::memcmp(a.bytes, b.bytes, common) : 0;
  return order ? order : (a.size > b.size) - (a.size < b.size);
}

class Tournament {
 public:
  Tournament(const Records* sources, size_t size, int direction, const uint32_t* indexes)
      : sources_(sources),
        size_(size),
        hasKeys_(sources[0].keys.capacity > 0),
        direction_(direction),
        indexes_(indexes) {
    winner_ = Play(1);
  }

  size_t Winner() const { return winner_.Source(); }

  // After the winner's index has moved on.
  ORDKIT_INLINE void Replay() {
    Player winner = Enter(winner_.Source());
    for (size_t node = (winner_.Source() + size_) / 2; node > 0; node /= 2) {
      const Player rival = losers_[node];
      // With masks, as the outcome cannot be predicted.
      const uint64_t swap = 0 - uint64_t{Beats(rival, winner)};
      const Player change{(rival.head ^ winner.head) & swap, (rival.rank ^ winner.rank) & swap};
      losers_[node] = {rival.head ^ change.head, rival.rank ^ change.rank};
      winner = {winner.head ^ change.head, winner.rank ^ change.rank};
    }
    winner_ = winner;
  }

 private:
  // Stands for the length where the head does not hold all that decides the order.
  static constexpr uint64_t kLong = 16;

  struct Player {
    // The rank is the length and then the source, which is the order of equal heads unless both are long.
    uint64_t head, rank;

    size_t Source() const { return rank % kMaxMergeSources; }
  };

  ORDKIT_INLINE Player Enter(uint64_t source) const {
    const String first = StringAt(hasKeys_ ? sources_[source].keys : sources_[source].records, indexes_[source]);
    const uint64_t head = LeadingBytes(first.bytes, std::min<size_t>(first.size, 8), first.readable);
    const uint64_t length = hasKeys_ && direction_ == 0 && first.size <= 8 ? first.size : kLong;
    return {hasKeys_ || direction_ > 0 ? head : direction_ < 0 ? ~head : 0, length * kMaxMergeSources + source};
  }

  ORDKIT_INLINE bool Beats(Player a, Player b) const {
    const uint64_t eitherIsShort = ~(a.rank & b.rank) & kLong * kMaxMergeSources;
    if (!ORDKIT_LIKELY(((a.head ^ b.head) | eitherIsShort) != 0)) return BeatsInFull(a.Source(), b.Source());
    return (a.head < b.head) | ((a.head == b.head) & (a.rank < b.rank));
  }

  bool BeatsInFull(uint64_t a, uint64_t b) const {
    int order =
        hasKeys_ ? Compare(StringAt(sources_[a].keys, indexes_[a]), StringAt(sources_[b].keys, indexes_[b])) : 0;
    if (order == 0 && direction_ != 0) {
      order = Compare(StringAt(sources_[a].records, indexes_[a]), StringAt(sources_[b].records, indexes_[b]));
      if (order != 0) return (order < 0) == (direction_ > 0);
    }
    return order != 0 ? order < 0 : a < b;
  }

  Player Play(size_t node) {
    if (node >= size_) return Enter(node - size_);
    const Player left = Play(2 * node), right = Play(2 * node + 1);
    const bool leftWins = Beats(left, right);
    losers_[node] = leftWins ? right : left;
    return leftWins ? left : right;
  }

  const Records* const sources_;
  const size_t size_;
  const bool hasKeys_;
  const int direction_;
  const uint32_t* const indexes_;
  Player winner_, losers_[kMaxMergeSources];
};

ORDKIT_INLINE size_t Append(String string, const StringList& list, size_t index, size_t at) {
  CopyBytes(string.bytes, string.size, std::min(string.readable, list.byteCount - at), list.bytes + at);
  list.spans[2 * index] = static_cast<uint32_t>(at);
  list.spans[2 * index + 1] = static_cast<uint32_t>(at + string.size);
  return at + string.size;
}

}  // namespace

void Merge(const Records* sources, size_t sourceCount, int direction, const uint8_t* suffix, size_t suffixSize,
           const Records& target, MergeState& state, uint32_t* indexes) {
  Tournament tournament(sources, sourceCount, direction, indexes);
  const bool withKeys = target.keys.capacity > 0;
  size_t count = state.count, recordBytes = state.recordBytes, keyBytes = state.keyBytes;
  for (; count < target.records.capacity; tournament.Replay()) {
    const Records& source = sources[tournament.Winner()];
    uint32_t& index = indexes[tournament.Winner()];
    const String record = StringAt(source.records, index), key = withKeys ? StringAt(source.keys, index) : String{};
    // The processor follows only so many streams by itself.
    ORDKIT_PREFETCH(record.bytes + std::min(record.readable, kBytesAhead));
    if (record.size + suffixSize > target.records.byteCount - recordBytes) break;
    if (key.size > target.keys.byteCount - keyBytes) break;
    recordBytes = Append(record, target.records, count, recordBytes);
    for (size_t i = 0; i < suffixSize; ++i) target.records.bytes[recordBytes++] = suffix[i];
    if (withKeys) keyBytes = Append(key, target.keys, count, keyBytes);
    ++count;
    if (++index == source.records.capacity) break;
  }
  state = {static_cast<uint32_t>(count), static_cast<uint32_t>(recordBytes), static_cast<uint32_t>(keyBytes),
           static_cast<uint32_t>(tournament.Winner())};
}

}  // namespace ordkit
