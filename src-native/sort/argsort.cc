// Each round packs a piece of every key above the item's position in one word and sorts the words, which is stable
// because positions differ. The runs that still tie go round again with their next piece.
#include "argsort.h"

#include <numeric>

#include "sort_words.h"

namespace ordkit {
namespace {

// Runs up to this size are finished by comparing pairs.
constexpr size_t kMaxPairwiseRun = 4;
constexpr size_t kPrefetchBatch = 128;
constexpr uint64_t kSignBit = uint64_t{1} << 63;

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
      : columns_(columns), order_(order), ties_(ties), words_(words), context_(context) {}

  // Writes only order[start, end) and ties(start, end), so other threads may work on other runs.
  void Finish(Run run) const {
    while (run.column < columns_.size() && run.Size() > 1 && !context_.Cancelled()) {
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
    const auto pack = [low = bounds.low, dropped, positionBits](uint64_t piece, uint64_t position) {
      return ((piece - low) >> dropped << positionBits | position) ^ kSignBit;
    };

    // Whole numbers that are stored as doubles lose only zeros.
    std::atomic<bool> whole{true};
    ForEachStripe(size, threads, [=, &whole](int, size_t start, size_t end) {
      uint64_t varying = 0;
      for (size_t i = start; i < end; ++i) {
        varying |= words[i] ^ bounds.low;
        words[i] = pack(words[i], i);
      }
      if (varying & ((uint64_t{1} << dropped) - 1)) whole = false;
    });
    SortWords<int64_t>({reinterpret_cast<int64_t*>(words), size, static_cast<int64_t>(pack(bounds.low, 0)),
                        static_cast<int64_t>(pack(bounds.high, positionMask))},
                       {}, false, context_);

    ForEachStripe(size - 1, threads, [=](int, size_t start, size_t end) {
      for (size_t i = start; i < end; ++i) ties[i + 1] = (words[i] ^ words[i + 1]) <= positionMask;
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
        for (size_t i = start; i < end; ++i) order[i] = firstItem + static_cast<uint32_t>(words[i] & positionMask);
      });
    }
    ForEachStripe(size, threads, [=](int, size_t start, size_t end) {
      for (size_t i = start; i < end; ++i) words[i] = order[words[i] & positionMask];
    });
    ForEachStripe(size, threads, [=](int, size_t start, size_t end) {
      for (size_t i = start; i < end; ++i) order[i] = static_cast<uint32_t>(words[i]);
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

  void FinishRuns(const Round& round, size_t from, size_t to) const {
    const size_t column = round.run.column;
    const bool scattered = round.run.Size() > kPrefetchBatch;
    size_t fetched = from;
    ForEachRun(from, to, [&](size_t start, size_t end) {
      if (scattered && end > fetched && end - start < kPrefetchBatch) {
        // Small runs are too short to fetch ahead within themselves.
        fetched = std::min(start + kPrefetchBatch, to - 1);
        for (size_t i = column; i < std::min(column + 2, columns_.size()); ++i) {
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
      const Refiner alone(columns_, order_, ties_, words_, context_.Alone(thread));
      for (size_t i; (i = next++) < sharedCount;) alone.FinishRuns(round, shared[i].from, shared[i].to);
    });
    for (size_t i = 0; i < largeCount; ++i) Finish(Within(round, large[i].from, large[i].to));
  }

  int Compare(const Run& run, uint32_t a, uint32_t b) const {
    int order = columns_[run.column]->Compare(a, b, run.depth);
    for (size_t i = run.column + 1; order == 0 && i < columns_.size(); ++i) order = columns_[i]->Compare(a, b, 0);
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
  uint32_t* const order_;
  uint8_t* const ties_;
  uint64_t* const words_;
  const Context context_;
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
