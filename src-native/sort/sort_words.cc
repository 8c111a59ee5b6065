#include "sort_words.h"

#include <chrono>
#include <mutex>

namespace ordkit {
namespace {

// Up to this many words sort faster than a shortcut could be looked for.
constexpr size_t kMaxTinyWords = 64;
// From here a pass of its own to encode the elements costs more than doing so in the first partition.
constexpr size_t kMinUncachedBytes = 1 << 20;

#ifdef ORDKIT_SINGLE_THREADED
// Only code that threads run uses it.
template <class Word>
class Backlog;
#else
// Ranges that wait for a thread.
template <class Word>
class Backlog {
 public:
  explicit Backlog(int threads) : capacity_(threads) {}

  // Takes the range unless enough are waiting already.
  bool Offer(const Range<Word>& range) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (count_ == capacity_) return false;
    ranges_[count_++] = range;
    return true;
  }

  // Calls finish(range) until nothing waits and no other thread could still offer more.
  template <class Finish>
  void Drain(const Finish& finish) {
    std::unique_lock<std::mutex> lock(mutex_);
    for (int idleRounds = 0; count_ > 0 || busy_ > 0; lock.lock()) {
      if (count_ == 0) {
        lock.unlock();
        // Most waits are shorter than a wake-up from sleep.
        ++idleRounds < 200 ? std::this_thread::yield() : std::this_thread::sleep_for(std::chrono::microseconds(100));
        continue;
      }
      std::iter_swap(ranges_ + count_ - 1, std::max_element(ranges_, ranges_ + count_, IsSmaller));
      const Range<Word> range = ranges_[--count_];
      ++busy_;
      lock.unlock();
      finish(range);
      idleRounds = 0;
      const std::lock_guard<std::mutex> done(mutex_);
      --busy_;
    }
  }

 private:
  static bool IsSmaller(const Range<Word>& a, const Range<Word>& b) { return a.size < b.size; }

  std::mutex mutex_;
  Range<Word> ranges_[kMaxThreads];
  const int capacity_;
  int count_ = 0, busy_ = 0;
};
#endif

// One thread's part in a sort.
template <class Word>
struct Sorter {
  const WordOps<Word>& ops;
  const Codec<Word> codec;
  const bool floats;
  const Context context;
  Backlog<Word>* const backlog;

  void Finish(Range<Word> range) const {
    while (range.size > kRadixMaxWords && range.low != range.high && !context.Cancelled()) {
      const Range<Word> other = ops.split(range);
      if constexpr (kThreaded) {
        if (backlog && other.size >= kRadixMaxWords / 2 && backlog->Offer(other)) continue;
      }
      Finish(other);
    }
    if (range.size > 1 && !context.Cancelled()) ops.sort(range, floats, context.ScratchAs<RadixScratch<Word>>());
    if (!codec.IsIdentity()) ops.decode(range.words, range.words, range.size, codec);
  }
};

// The words on the wrong side after each stripe has been partitioned alone: at most one stretch per stripe.
template <class Word>
class Strays {
 public:
  void Add(Word* start, Word* end) {
    if (start >= end) return;
    stretches_[count_++] = {start, static_cast<size_t>(end - start)};
    total_ += end - start;
  }

  size_t Total() const { return total_; }

  // The rest of the stretch that holds the stray with this number.
  std::pair<Word*, size_t> From(size_t number) const {
    int i = 0;
    for (; number >= stretches_[i].second; ++i) number -= stretches_[i].second;
    return {stretches_[i].first + number, stretches_[i].second - number};
  }

 private:
  std::pair<Word*, size_t> stretches_[kMaxThreads];
  int count_ = 0;
  size_t total_ = 0;
};

// Some of the elements as words, in the order in which they lie.
template <class Word>
std::array<Word, 127> EvenSample(const Word* elements, size_t size, Codec<Word> codec) {
  std::array<Word, 127> sample;
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = codec.Encode(elements[size / sample.size() * i]);
  return sample;
}

template <class Word, size_t Size>
Word Median(std::array<Word, Size> sample, const WordOps<Word>& ops) {
  ops.sort({sample.data(), Size}, false, nullptr);
  return sample[Size / 2];
}

// Completes a partition of which each stripe was done alone, with counts[i] lower words, and gives their total.
template <class Word>
size_t JoinStripes(Word* words, size_t size, const size_t* counts, int threads) {
  size_t below = counts[0];
  if (!kThreaded || threads == 1) return below;
  for (int i = 1; i < threads; ++i) below += counts[i];
  Strays<Word> tooEarly, tooLate;
  for (int i = 0; i < threads; ++i) {
    const size_t start = StripeStart(size, threads, i), end = StripeStart(size, threads, i + 1);
    tooEarly.Add(words + start + counts[i], words + std::min(end, below));
    tooLate.Add(words + std::max(start, below), words + start + counts[i]);
  }
  const int swappers = tooEarly.Total() < 8 * kMinWordsPerThread ? 1 : threads;
  ForEachStripe(tooEarly.Total(), swappers, [&](int, size_t next, size_t end) {
    while (next < end) {
      const auto early = tooEarly.From(next), late = tooLate.From(next);
      const size_t count = std::min({early.second, late.second, end - next});
      std::swap_ranges(early.first, early.first + count, late.first);
      next += count;
    }
  });
  return below;
}

// Sorts a range whose first `below` words are those <= pivot.
template <class Word>
void SortHalves(const Range<Word>& range, size_t below, Word pivot, Codec<Word> codec, bool floats,
                const Context& context) {
  const WordOps<Word>& ops = context.isa->Words<Word>();
  const Range<Word> lower{range.words, below, range.low, pivot};
  const Range<Word> upper{range.words + below, range.size - below, static_cast<Word>(pivot + (pivot < range.high)),
                          range.high};
  const int threads = context.ThreadsFor(range.size);
  if (threads == 1) {
    for (const Range<Word>& half : {lower, upper}) Sorter<Word>{ops, codec, floats, context, nullptr}.Finish(half);
  } else if constexpr (kThreaded) {
    Backlog<Word> backlog(threads);
    backlog.Offer(lower);
    backlog.Offer(upper);
    RunOnThreads(threads, [&](int thread) {
      const Sorter<Word> sorter{ops, codec, floats, context.Alone(thread), &backlog};
      backlog.Drain([&](const Range<Word>& next) { sorter.Finish(next); });
    });
  }
}

// Whether the words were in order or in reverse order. Either way they are in order now.
template <class Word>
bool TakeShortcut(const Range<Word>& range, const WordOps<Word>& ops) {
  if (range.low == range.high || ops.isAscending(range.words, range.size, 0)) return true;
  if (!ops.isAscending(range.words, range.size, -1)) return false;
  ops.reverse(range.words, range.size);
  return true;
}

}  // namespace

template <class Word>
void SortWords(const Range<Word>& range, Codec<Word> codec, bool floats, const Context& context) {
  const WordOps<Word>& ops = context.isa->Words<Word>();
  const bool tiny = range.size <= kMaxTinyWords;
  if (tiny || TakeShortcut(range, ops)) {
    if (tiny && range.size > 1) ops.sort(range, false, nullptr);
    if (!codec.IsIdentity()) ops.decode(range.words, range.words, range.size, codec);
    return;
  }
  const int threads = context.ThreadsFor(range.size);
  if (threads == 1) return Sorter<Word>{ops, codec, floats, context, nullptr}.Finish(range);

  // The first partition would otherwise keep all threads but one waiting.
  const Word pivot = std::min<Word>(Median(EvenSample(range.words, range.size, {}), ops), range.high - 1);
  size_t counts[kMaxThreads];
  ForEachStripe(range.size, threads, [&](int i, size_t start, size_t end) {
    counts[i] = ops.partition(range.words + start, end - start, pivot);
  });
  SortHalves(range, JoinStripes(range.words, range.size, counts, threads), pivot, codec, floats, context);
}

template <class Word>
bool EncodeAndSortWords(Range<Word>& range, Codec<Word> codec, Word limit, const Context& context) {
  const WordOps<Word>& ops = context.isa->Words<Word>();
  // Elements that may be in order, either way, must not be stirred before that is known.
  bool partitions = range.size >= kMinUncachedBytes / sizeof(Word);
  Word pivot = 0;
  if (partitions) {
    const auto sample = EvenSample(range.words, range.size, codec);
    partitions =
        !ops.isAscending(sample.data(), sample.size(), 0) && !ops.isAscending(sample.data(), sample.size(), -1);
    pivot = Median(sample, ops);
  }
  const int threads = context.ThreadsFor(partitions ? range.size : range.size / 4);
  size_t counts[kMaxThreads];
  const Bounds<Word> bounds = BoundsOfStripes<Word>(range.size, threads, [&](int i, size_t start, size_t end) {
    Word* const stripe = range.words + start;
    if (!partitions) return ops.encode(stripe, stripe, end - start, codec);
    Bounds<Word> seen;
    counts[i] = ops.encodeAndPartition(stripe, end - start, codec, pivot, limit, seen);
    return seen;
  });
  range.low = bounds.low;
  range.high = bounds.high;
  if (range.high > limit || range.low < ~limit) return false;
  const bool floats = codec.negativeMask != 0;
  partitions ? SortHalves(range, JoinStripes(range.words, range.size, counts, threads), pivot, codec, floats, context)
             : SortWords(range, codec, floats, context);
  return true;
}

template bool EncodeAndSortWords(Range<int32_t>&, Codec<int32_t>, int32_t, const Context&);
template bool EncodeAndSortWords(Range<int64_t>&, Codec<int64_t>, int64_t, const Context&);
template void SortWords(const Range<int32_t>&, Codec<int32_t>, bool, const Context&);
template void SortWords(const Range<int64_t>&, Codec<int64_t>, bool, const Context&);

}  // namespace ordkit
