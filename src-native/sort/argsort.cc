// Each round packs a piece of every key above the item's position in one word and sorts the words, which is stable
// because positions differ. The runs that still tie go round again with their next piece.
#include "argsort.h"

#include <numeric>

#include "packing.h"
#include "sort_words.h"

namespace ordkit {
namespace {

// Runs up to this size are finished by comparing pairs.
constexpr size_t kMaxPairwiseRun = 4;
constexpr size_t kPrefetchBatch = 128;

// Items order[start, end), which tie in all columns before `column` and in `depth` of that one.
struct Run {
  size_t start, end, column, depth;

  size_t Size() const { return end - start; }
};

// A run after a round, with what is needed to tell where each of its smaller runs stands.
struct Round {
  Run run;
  int pieceBits;
  bool wholePieces;
};

class Refiner {
 public:
  Refiner(const Columns& columns, uint32_t* order, uint8_t* ties, uint64_t* words, const Context& context)
      : columns_(columns), columnCount_(columns.size()), order_(order), ties_(ties), words_(words), context_(context) {}

  // Writes only order[start, end) and ties(start, end), so other threads may work on other runs.
  void Finish(Run run) const {
    while (run.column < columnCount_ && run.Size() > 1 && !context_.Cancelled()) {
      if (run.Size() <= kMaxPairwiseRun) return FinishPairwise(run);
      const Round round{run, 64 - BitWidth(run.Size() - 1), true};
      const int threads = context_.ThreadsFor(run.Size());
      const Bounds<uint64_t> bounds = LoadPieces(round, threads);
      if (bounds.low == bounds.high) {
        run = Within(round, run.start, run.end);
        if (run.depth > 0) run.depth = columns_[run.column]->SharedDepth(order_ + run.start, run.Size(), run.depth);
      } else {
        run = FinishMinorRuns({run, round.pieceBits, SortPieces(round, bounds, threads)}, threads);
      }
    }
  }

 private:
  Bounds<uint64_t> LoadPieces(const Round& round, int threads) const {
    const Run& run = round.run;
    return BoundsOfStripes<uint64_t>(run.Size(), threads, [&](int, size_t start, size_t end) {
      const size_t first = run.start + start;
      return columns_[run.column]->Load(order_ + first, end - start, run.depth, round.pieceBits, words_ + first);
    });
  }

  // Reorders the run and marks its ties. Says whether the pieces fitted in the words whole.
  bool SortPieces(const Round& round, Bounds<uint64_t> bounds, int threads) const {
    const size_t size = round.run.Size();
    uint64_t* const words = words_ + round.run.start;
    uint32_t* const order = order_ + round.run.start;
    uint8_t* const ties = ties_ + round.run.start;
    const int positionBits = 64 - round.pieceBits;
    const uint64_t positionMask = (uint64_t{1} << positionBits) - 1;
    const int dropped = std::max(BitWidth(bounds.high - bounds.low) - round.pieceBits, 0);
    const Packing packing{bounds.low, dropped, positionBits};

    // Whole numbers that are stored as doubles lose only zeros.
    std::atomic<bool> whole{true};
    ForEachStripe(size, threads, [=, &whole](int, size_t start, size_t end) {
      if (Pack(words, start, end, packing) != 0) whole = false;
    });
    SortWords<int64_t>({reinterpret_cast<int64_t*>(words), size, static_cast<int64_t>(packing(bounds.low, 0)),
                        static_cast<int64_t>(packing(bounds.high, positionMask))},
                       {}, false, context_);

    ForEachStripe(size - 1, threads, [=](int, size_t start, size_t end) {
      MarkTies(words + start, end - start, positionBits, ties + start + 1);
    });
    Reorder(order, words, size, positionMask, threads);
    return whole;
  }

  // Puts the items at the positions that the sorted words name. Overwrites the words.
  static void Reorder(uint32_t* order, uint64_t* words, size_t size, uint64_t positionMask, int threads) {
    // Items in a run ascend. Where they are consecutive, as in the first round, none needs looking up.
    const uint32_t firstItem = order[0];
    if (order[size - 1] - firstItem == size - 1) {
      return ForEachStripe(size, threads, [=](int, size_t start, size_t end) {
        Unpack(words + start, end - start, static_cast<uint32_t>(positionMask), firstItem, order + start);
      });
    }
    ForEachStripe(size, threads,
                  [=](int, size_t start, size_t end) { LookUp(words + start, end - start, positionMask, order); });
    ForEachStripe(size, threads, [=](int, size_t start, size_t end) {
      Unpack(words + start, end - start, UINT32_MAX, 0, order + start);
    });
  }

  Run Within(const Round& round, size_t start, size_t end) const {
    const Run& run = round.run;
    if (!round.wholePieces) return {start, end, run.column, run.depth};
    const size_t depth = columns_[run.column]->NextDepth(order_[start], run.depth, round.pieceBits);
    return depth == Column::kExhausted ? Run{start, end, run.column + 1, 0} : Run{start, end, run.column, depth};
  }

  // The first i in [from, to) with ties[i] == tie, else `to`.
  size_t Find(uint8_t tie, size_t from, size_t to) const {
    for (const size_t near = std::min(from + 8, to); from < near; ++from) {
      if (ties_[from] == tie) return from;
    }
    const void* const found = from < to ? std::memchr(ties_ + from, tie, to - from) : nullptr;
    return found ? static_cast<const uint8_t*>(found) - ties_ : to;
  }

  // Calls visit(start, end) for each run of two or more within [from, to).
  template <class Visit>
  void ForEachRun(size_t from, size_t to, const Visit& visit) const {
    for (size_t second; from < to && (second = Find(1, from + 1, to)) < to;) {
      from = Find(0, second + 1, to);
      visit(second - 1, from);
    }
  }

  // Finishes every run but the middle one, and gives that. No other holds over half, so recursion stays shallow.
  Run FinishMinorRuns(const Round& round, int threads) const {
    const Run& whole = round.run;
    size_t start = whole.start + whole.Size() / 2;
    const size_t end = Find(0, start + 1, whole.end);
    while (start > whole.start && ties_[start]) --start;
    const Run middle = Within(round, start, end);
    if (!kThreaded || threads == 1) {
      FinishRuns(round, whole.start, start);
      FinishRuns(round, end, whole.end);
    } else {
      FinishRunsOnThreads(round, middle, threads);
    }
    return middle;
  }

  // After pieces that lost their low bits, sorts the runs whose keys differ in those. Most runs are of equal keys, so
  // the keys of many are loaded and compared together.
  ORDKIT_NOINLINE void SplitFalseTies(size_t column, size_t from, size_t to) const {
    constexpr size_t kWindow = 512;
    Refiner oneColumn = *this;
    oneColumn.columnCount_ = column + 1;
    const uint32_t* const order = order_;
    const uint8_t* const ties = ties_;
    uint32_t places[kWindow + 1], items[kWindow + 1];
    uint64_t keys[kWindow + 1];
    // Each window starts at the last place of the one before.
    for (size_t next = from + 1; next < to && (next = Find(1, next, to)) < to && !context_.Cancelled();) {
      const size_t first = next - 1, last = std::min(first + kWindow, to - 1);
      const size_t count = ListTied(ties + first, last - first, places);
      for (size_t i = 0; i < count; ++i) items[i] = order[first + places[i]];
      columns_[column]->Load(items, count, 0, 64, keys);
      next = first;
      for (size_t i = 1; i < count; ++i) {
        size_t start = first + places[i];
        if (!(ties[start] & (keys[i] != keys[i - 1])) || start < next) continue;
        next = Find(0, start + 1, to);
        while (start > from && ties[start]) --start;
        oneColumn.Finish({start, next, column, 0});
      }
      next = std::max(next, last + 1);
    }
  }

  void FinishRuns(Round round, size_t from, size_t to) const {
    const size_t column = round.run.column;
    if (!round.wholePieces) SplitFalseTies(column, from, to);
    round.wholePieces = true;
    // The column to fetch first is the one that the runs go on with.
    const size_t ahead = column + columns_[column]->HasOnePiece();
    if (ahead == columnCount_) return;
    const bool scattered = round.run.Size() > kPrefetchBatch;
    size_t fetched = from;
    ForEachRun(from, to, [&](size_t start, size_t end) {
      if (scattered && end > fetched && end - start < kPrefetchBatch) {
        // Small runs are too short to fetch ahead within themselves.
        fetched = std::min(start + kPrefetchBatch, to - 1);
        for (size_t i = ahead; i < std::min(column + 2, columnCount_); ++i) {
          columns_[i]->Prefetch(order_ + start, ties_ + start, fetched - start);
        }
      }
      Finish(Within(round, start, end));
    });
  }

  // Threads take stretches that are cut between runs. A run that spans many cuts gets all the threads to itself.
  void FinishRunsOnThreads(const Round& round, const Run& skipped, int threads) const {
    constexpr size_t kCuts = 128;
    const Run& whole = round.run;
    struct Stretch {
      size_t from, to;
    } shared[kCuts + 2], large[kCuts];
    size_t sharedCount = 0, largeCount = 0;
    const size_t step = whole.Size() / kCuts + 1;
    for (const Stretch side : {Stretch{whole.start, skipped.start}, Stretch{skipped.end, whole.end}}) {
      for (size_t from = side.from, to; from < side.to; from = to) {
        size_t last = std::min(from + step, side.to) - 1;
        to = Find(0, last + 1, side.to);
        if (to - from > whole.Size() / threads / 2) {
          while (last > from && ties_[last]) --last;
          large[largeCount++] = {last, to};
          shared[sharedCount++] = {from, last};
        } else {
          shared[sharedCount++] = {from, to};
        }
      }
    }

    std::atomic<size_t> next{0};
    RunOnThreads(threads, [&](int thread) {
      Refiner alone = *this;
      alone.context_ = context_.Alone(thread);
      for (size_t i; (i = next++) < sharedCount;) alone.FinishRuns(round, shared[i].from, shared[i].to);
    });
    for (size_t i = 0; i < largeCount; ++i) Finish(Within(round, large[i].from, large[i].to));
  }

  int Compare(const Run& run, uint32_t a, uint32_t b) const {
    int order = columns_[run.column]->Compare(a, b, run.depth);
    for (size_t i = run.column + 1; order == 0 && i < columnCount_; ++i) order = columns_[i]->Compare(a, b, 0);
    return order;
  }

  // An insertion sort that carries each item's tie mark with it, so no pair is compared twice.
  void FinishPairwise(const Run& run) const {
    for (size_t next = run.start + 1; next < run.end; ++next) {
      const uint32_t item = order_[next];
      size_t slot = next;
      int comparison = 0;
      for (; slot > run.start && (comparison = Compare(run, order_[slot - 1], item)) > 0; --slot) {
        order_[slot] = order_[slot - 1];
        ties_[slot] = slot - 1 > run.start && ties_[slot - 1];
      }
      order_[slot] = item;
      if (slot > run.start) ties_[slot] = comparison == 0;
    }
  }

  const Columns& columns_;
  size_t columnCount_;
  uint32_t* const order_;
  uint8_t* const ties_;
  uint64_t* const words_;
  Context context_;
};

}  // namespace

void Argsort(const Columns& columns, size_t size, uint32_t* order, uint8_t* ties, uint64_t* words,
             const Context& context) {
  if (size == 0) return;
  ForEachStripe(size, context.ThreadsFor(size), [=](int, size_t start, size_t end) {
    std::iota(order + start, order + end, static_cast<uint32_t>(start));
    std::memset(ties + start, 1, end - start);
  });
  ties[0] = 0;
  Refiner(columns, order, ties, words, context).Finish({0, size, 0, 0});
}

}  // namespace ordkit
