// The leaves: a sorting network over R vector registers. It sorts each lane's column, then joins the columns by bitonic
// merges.
//
// A step of a merge compares the words whose ranks differ in one bit. Some bits of a rank pick a word's row and the
// others its lane. Before a step needs a lane's bit, that changes places with a row's, so every comparison is between
// whole registers and none is wasted.
#pragma once

struct Comparison {
  int first, second;
};

struct ComparisonList {
  Comparison pairs[64]{};
  size_t size = 0;
};

// Batcher's odd-even merge sort: 19 comparisons for 8 rows, 63 for 16.
constexpr ComparisonList ColumnComparisons(int rows) {
  ComparisonList list;
  for (int run = 1; run < rows; run *= 2) {
    for (int gap = run; gap >= 1; gap /= 2) {
      for (int start = gap % run; start + gap < rows; start += 2 * gap) {
        for (int row = start; row < start + gap && row + gap < rows; ++row) {
          if (row / (2 * run) == (row + gap) / (2 * run)) list.pairs[list.size++] = {row, row + gap};
        }
      }
    }
  }
  return list;
}

// What happens to each pair of rows that differ in `rowBit`, in this order.
struct MergeStep {
  int rowBit;
  // Unless it is 0, this changes places with `rowBit`.
  int laneBit;
  // A merge begins by reversing the upper run. These are the bits that pick a place within it.
  int reversedLanes, reversedRows;
  bool compares;
};

// The steps of all the merges. A bit is given by its value: 1, 2, 4 and so on.
class MergePlan {
 public:
  MergeStep steps[32]{};
  size_t size = 0;

  constexpr MergePlan(int rows, int lanes) : rows_(rows), lanes_(lanes) {
    // The columns may be numbered in any way. A first run shows which way ends with the lanes in memory order.
    int ranks[kMaxBit + 1]{};
    for (int lane = 1; lane < lanes; lane *= 2) ranks[lane] = lane * rows;
    Run(ranks);
    for (int lane = 1; lane < lanes; lane *= 2) ranks[rankOfLane_[lane]] = lane * rows;
    Run(ranks);
  }

  // Where a row belongs in memory at the end.
  constexpr int Offset(int row) const {
    int offset = 0;
    for (int bit = 1; bit < rows_; bit *= 2) offset += row & bit ? rankOfRow_[bit] : 0;
    return offset;
  }

 private:
  static constexpr int kMaxBit = 16;

  constexpr void Run(const int* rankOfLane) {
    size = 0;
    for (int bit = 1; bit <= kMaxBit; bit *= 2) rankOfRow_[bit] = bit, rankOfLane_[bit] = rankOfLane[bit];
    for (int run = rows_; run < rows_ * lanes_; run *= 2) {
      for (int rank = run; rank >= 1; rank /= 2) {
        MergeStep& step = steps[size++] = BringToRows(rank);
        step.compares = true;
        if (rank != run) continue;
        step.reversedLanes = Holding(rankOfLane_, lanes_, run - 1);
        step.reversedRows = Holding(rankOfRow_, rows_, run - 1);
      }
    }
    for (int rank = lanes_; rank < rows_ * lanes_; rank *= 2) {
      if (Holding(rankOfLane_, lanes_, rank)) steps[size++] = Exchange(rank, LeastRowRank(0));
    }
  }

  // A merge goes from high bits to low, so the one that was compared last can be spared the longest.
  constexpr MergeStep BringToRows(int rank) {
    const int rowBit = Holding(rankOfRow_, rows_, rank), spared = LeastRowRank(rank);
    return rowBit ? MergeStep{rowBit, 0, 0, 0, false} : Exchange(rank, spared ? spared : LeastRowRank(0));
  }

  constexpr MergeStep Exchange(int comes, int goes) {
    const int rowBit = Holding(rankOfRow_, rows_, goes), laneBit = Holding(rankOfLane_, lanes_, comes);
    rankOfRow_[rowBit] = comes;
    rankOfLane_[laneBit] = goes;
    return {rowBit, laneBit, 0, 0, false};
  }

  constexpr int LeastRowRank(int above) const {
    for (int rank = 1; rank < rows_ * lanes_; rank *= 2) {
      if (rank > above && Holding(rankOfRow_, rows_, rank)) return rank;
    }
    return 0;
  }

  // The bits below `count` that stand for any of the given bits of a rank.
  static constexpr int Holding(const int* rankOf, int count, int ranks) {
    int bits = 0;
    for (int bit = 1; bit < count; bit *= 2) bits |= rankOf[bit] & ranks ? bit : 0;
    return bits;
  }

  int rows_, lanes_;
  int rankOfRow_[kMaxBit + 1]{}, rankOfLane_[kMaxBit + 1]{};
};

template <class V, int R>
class Network {
  using Word = typename V::Word;
  using Vector = typename V::Vector;
  using Rows = std::make_integer_sequence<int, R>;
  using Pairs = std::make_integer_sequence<int, R / 2>;
  static constexpr ComparisonList kColumns = ColumnComparisons(R);
  static constexpr MergePlan kPlan{R, V::kLanes};
  // These rows are full at every size that comes here.
  static constexpr int kFullRows = R > 2 ? R / 2 : 0;

 public:
  // Needs kFullRows * lanes <= size <= R * lanes. `to` may be `from`. See SortLeaf for `room`.
  static ORDKIT_NOINLINE void Sort(const Word* from, Word* to, size_t size, size_t room) {
    SortRows(from, to, size, room, Rows{});
  }

  // Sorts R whole rows that rise and then fall, or are a rotation of that, though the lanes of each may be reversed.
  static ORDKIT_NOINLINE void SortBitonic(const Word* from, Word* to) { SortBitonicRows(from, to, Rows{}); }

 private:
  template <int... Row>
  static ORDKIT_INLINE void SortRows(const Word* from, Word* to, size_t size, size_t room,
                                     std::integer_sequence<int, Row...>) {
    Vector v[R] = {LoadRow<Row * V::kLanes>(from, size)...};
    SortColumns(v, std::make_index_sequence<kColumns.size>{});
    Merge(v, std::make_index_sequence<kPlan.size>{});
    // Only AVX-512 stores part of a vector as cheaply as all of it.
    if (sizeof(Vector) < 64 && room >= R * V::kLanes) {
      (V::Store(to + kPlan.Offset(Row), v[Row]), ...);
    } else {
      (StoreRow<kPlan.Offset(Row)>(v[Row], to, size), ...);
    }
  }

  template <int... Row>
  static ORDKIT_INLINE void SortBitonicRows(const Word* from, Word* to, std::integer_sequence<int, Row...>) {
    Vector v[R] = {V::Load(from + Row * V::kLanes)...};
    OrderRows<R / 2>(v, Pairs{});
    if constexpr (V::kLanes > 1) OrderLanes<V::kLanes / 2>(v, Pairs{});
    (V::Store(to + Row * V::kLanes, v[Row]), ...);
  }

  template <int Bit, int... Pair>
  static ORDKIT_INLINE void OrderRows(Vector* v, std::integer_sequence<int, Pair...>) {
    (V::template Order<(Bit > 2)>(v[LowerRow(Pair, Bit)], v[LowerRow(Pair, Bit) + Bit]), ...);
    if constexpr (Bit > 1) OrderRows<Bit / 2>(v, Pairs{});
  }

  // Each interleaving brings the next of the lanes' bits to the rows, and one more puts them all back.
  template <int Bit, int... Pair>
  static ORDKIT_INLINE void OrderLanes(Vector* v, std::integer_sequence<int, Pair...>) {
    (V::Interleave(v[2 * Pair], v[2 * Pair + 1]), ...);
    if constexpr (Bit > 0) {
      (V::Order(v[2 * Pair], v[2 * Pair + 1]), ...);
      OrderLanes<Bit / 2>(v, Pairs{});
    }
  }

  template <int Offset>
  static ORDKIT_INLINE Vector LoadRow(const Word* from, size_t size) {
    if constexpr (Offset < kFullRows * V::kLanes) {
      return V::Load(from + Offset);
    } else {
      return V::LoadPadded(from + Offset, static_cast<ptrdiff_t>(size) - Offset, std::numeric_limits<Word>::max());
    }
  }

  template <int Offset>
  static ORDKIT_INLINE void StoreRow(Vector row, Word* to, size_t size) {
    if constexpr (Offset < kFullRows * V::kLanes) {
      V::Store(to + Offset, row);
    } else {
      V::StoreFirst(to + Offset, row, static_cast<ptrdiff_t>(size) - Offset);
    }
  }

  template <size_t... Index>
  static ORDKIT_INLINE void SortColumns(Vector* v, std::index_sequence<Index...>) {
    (V::template Order<(R > 8)>(v[kColumns.pairs[Index].first], v[kColumns.pairs[Index].second]), ...);
  }

  template <size_t... Step>
  static ORDKIT_INLINE void Merge([[maybe_unused]] Vector* v, std::index_sequence<Step...>) {
    (TakeStep<Step>(v, Pairs{}), ...);
  }

  static constexpr int LowerRow(int pair, int rowBit) { return pair / rowBit * 2 * rowBit + pair % rowBit; }

  template <size_t Step, int... Pair>
  static ORDKIT_INLINE void TakeStep(Vector* v, std::integer_sequence<int, Pair...>) {
    constexpr MergeStep kStep = kPlan.steps[Step];
    constexpr int kLower[] = {LowerRow(Pair, kStep.rowBit)...};
    if constexpr (kStep.laneBit != 0) {
      (V::template Exchange<kStep.laneBit, kStep.reversedLanes>(v[kLower[Pair]], v[kLower[Pair] + kStep.rowBit]), ...);
    }
    if constexpr (kStep.compares) {
      Vector upper[] = {v[(kLower[Pair] ^ kStep.reversedRows) + kStep.rowBit]...};
      (V::template Order<(R > 8 && kStep.laneBit == 0)>(v[kLower[Pair]], upper[Pair]), ...);
      ((v[kLower[Pair] + kStep.rowBit] = upper[Pair]), ...);
    }
  }
};

template <class V>
constexpr size_t kLeafMaxWords = V::kLeafRows* V::kLanes;

// Needs size <= kLeafMaxWords<V>. It may write the greatest word past the others, up to `room` words in all.
template <class V, int R = V::kLeafRows>
ORDKIT_INLINE void SortLeaf(const typename V::Word* from, typename V::Word* to, size_t size, size_t room) {
  if constexpr (R > 2) {
    if (size <= R / 2 * V::kLanes) return SortLeaf<V, R / 2>(from, to, size, room);
  }
  Network<V, R>::Sort(from, to, size, room);
}
