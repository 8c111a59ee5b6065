// The leaves: a bitonic sorting network over R vector registers.
//
// While it works, the word at (register r, lane l) has rank l * R + r. Most comparisons are then between whole
// registers and need no shuffle. A transposition at the end puts the words in memory order.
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

// The steps of a bitonic merge that fall between registers.
constexpr ComparisonList MergeComparisons(int rows) {
  ComparisonList list;
  for (int gap = rows / 2; gap >= 1; gap /= 2) {
    for (int row = 0; row < rows; ++row) {
      if (!(row & gap)) list.pairs[list.size++] = {row, row + gap};
    }
  }
  return list;
}

template <class V, int R>
class Network {
  using Word = typename V::Word;
  using Vector = typename V::Vector;
  using Rows = std::make_integer_sequence<int, R>;
  using HalfRows = std::make_integer_sequence<int, R / 2>;
  static constexpr ComparisonList kColumns = ColumnComparisons(R);
  static constexpr ComparisonList kMerge = MergeComparisons(R);

 public:
  // Needs R / 2 * lanes < size <= R * lanes, or any size that fits when R is 1. `to` may be `from`.
  static ORDKIT_NOINLINE void Sort(const Word* from, Word* to, size_t size) { SortRows(from, to, size, Rows{}); }

 private:
  template <int... Row>
  static ORDKIT_INLINE void SortRows(const Word* from, Word* to, size_t size, std::integer_sequence<int, Row...>) {
    Vector v[R] = {LoadRow<Row>(from, size)...};
    Compare<kColumns>(v, std::make_index_sequence<kColumns.size>{});
    if constexpr (V::kLanes > 1) {
      MergeLanes<1>(v);
      Transpose<R>(v, HalfRows{});
    }
    (StoreRow<Row>(v[Row], to, size), ...);
  }

  template <int Row>
  static ORDKIT_INLINE Vector LoadRow(const Word* from, size_t size) {
    if constexpr (Row < R / 2) {
      return V::Load(from + Row * V::kLanes);
    } else {
      return V::LoadPadded(from + Row * V::kLanes, static_cast<int>(size) - Row * V::kLanes,
                           std::numeric_limits<Word>::max());
    }
  }

  template <int Row>
  static ORDKIT_INLINE void StoreRow(Vector row, Word* to, size_t size) {
    if constexpr (Row < R / 2) {
      V::Store(to + Row * V::kLanes, row);
    } else {
      V::StoreFirst(to + Row * V::kLanes, row, static_cast<int>(size) - Row * V::kLanes);
    }
  }

  template <const ComparisonList& List, size_t... Step>
  static ORDKIT_INLINE void Compare([[maybe_unused]] Vector* v, std::index_sequence<Step...>) {
    (V::template Order<(R > 8 && Step % 2 != 0)>(v[List.pairs[Step].first], v[List.pairs[Step].second]), ...);
  }

  // Merges sorted groups of Width lanes in pairs, then goes on to twice the width.
  template <int Width>
  static ORDKIT_INLINE void MergeLanes(Vector* v) {
    if constexpr (R == 1) {
      v[0] = OrderLanes<2 * Width - 1, Width>(v[0]);
    } else {
      Mirror<Width>(v, HalfRows{});
    }
    CleanLanes<Width / 2>(v, Rows{});
    Compare<kMerge>(v, std::make_index_sequence<kMerge.size>{});
    if constexpr (2 * Width < V::kLanes) MergeLanes<2 * Width>(v);
  }

  template <int Width, int... Row>
  static ORDKIT_INLINE void Mirror(Vector* v, std::integer_sequence<int, Row...>) {
    (MirrorPair<Width>(v[Row], v[R - 1 - Row]), ...);
  }

  template <int Width>
  static ORDKIT_INLINE void MirrorPair(Vector& top, Vector& bottom) {
    Vector low = top, high = V::template SwapLanes<2 * Width - 1>(bottom);
    V::Order(low, high);
    top = V::template Blend<Width>(low, high);
    bottom = V::template SwapLanes<2 * Width - 1>(V::template Blend<Width>(high, low));
  }

  template <int Gap, int... Row>
  static ORDKIT_INLINE void CleanLanes([[maybe_unused]] Vector* v, std::integer_sequence<int, Row...>) {
    if constexpr (Gap > 0) {
      ((v[Row] = OrderLanes<Gap, Gap>(v[Row])), ...);
      CleanLanes<Gap / 2>(v, Rows{});
    }
  }

  // Orders each lane with lane ^ Partner; the one with HighBit set takes the greater word.
  template <int Partner, int HighBit>
  static ORDKIT_INLINE Vector OrderLanes(Vector low) {
    Vector high = V::template SwapLanes<Partner>(low);
    V::Order(low, high);
    return V::template Blend<HighBit>(low, high);
  }

  // Each round of interleaving rotates the bits of a word's position by one.
  template <int Remaining, int... Row>
  static ORDKIT_INLINE void Transpose([[maybe_unused]] Vector* v, std::integer_sequence<int, Row...>) {
    if constexpr (Remaining > 1) {
      Vector upper[] = {v[Row]...}, lower[] = {v[Row + R / 2]...};
      (V::Interleave(upper[Row], lower[Row]), ...);
      ((v[2 * Row] = upper[Row], v[2 * Row + 1] = lower[Row]), ...);
      Transpose<Remaining / 2>(v, HalfRows{});
    }
  }
};

template <class V>
constexpr size_t kLeafMaxWords = V::kLeafRows* V::kLanes;

// Needs size <= kLeafMaxWords<V>.
template <class V, int R = V::kLeafRows>
ORDKIT_INLINE void SortLeaf(const typename V::Word* from, typename V::Word* to, size_t size) {
  if constexpr (R > 1) {
    if (size <= R / 2 * V::kLanes) return SortLeaf<V, R / 2>(from, to, size);
  }
  Network<V, R>::Sort(from, to, size);
}
