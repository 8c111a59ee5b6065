// What one call may use, and the threads that it runs on.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

#include "../isa/word_ops.h"

namespace ordkit {

// WebAssembly is built with ORDKIT_SINGLE_THREADED.
#ifdef ORDKIT_SINGLE_THREADED
constexpr bool kThreaded = false;
#else
constexpr bool kThreaded = true;
#endif

constexpr int kMaxThreads = 16;
// Starting and joining a thread costs about as much as sorting this many words saves.
constexpr size_t kMinWordsPerThread = 100000;

using ThreadScratch = RadixScratch<int64_t>;

struct Context {
  const Isa* isa;
  int threads;
  // One for each thread, lent by the caller. Null where there was no memory, which only slows the work.
  ThreadScratch* scratch = nullptr;
  // Once set, work stops early. A sort leaves its elements in some order; other output is unspecified.
  const std::atomic<bool>* cancelled = nullptr;

  bool Cancelled() const { return cancelled && cancelled->load(std::memory_order_relaxed); }

  // The share of one of its threads.
  Context Alone(int thread) const { return {isa, 1, scratch ? scratch + thread : nullptr, cancelled}; }

  template <class T>
  T* ScratchAs() const {
    static_assert(sizeof(T) <= sizeof(ThreadScratch));
    return reinterpret_cast<T*>(scratch);
  }

  int ThreadsFor(size_t size) const {
    if (!kThreaded) return 1;
    return static_cast<int>(std::clamp<size_t>(size / kMinWordsPerThread, 1, std::clamp(threads, 1, kMaxThreads)));
  }
};

// Calls work(0) ... work(count - 1) at once and waits for them. Where a thread cannot start, its call runs on this
// one afterwards, so no call may wait for another to begin. `work` must not throw.
template <class Work>
void RunOnThreads(int count, const Work& work) {
#ifdef ORDKIT_SINGLE_THREADED
  for (int i = 0; i < count; ++i) work(i);
#else
  if (count == 1) return work(0);
  std::thread threads[kMaxThreads];
  int started = 1;
  try {
    for (; started < count; ++started) threads[started] = std::thread(std::cref(work), started);
  } catch (const std::exception&) {
  }
  work(0);
  for (int i = started; i < count; ++i) work(i);
  for (int i = 1; i < started; ++i) threads[i].join();
#endif
}

inline size_t StripeStart(size_t size, int stripes, int stripe) { return size * stripe / stripes; }

// Calls work(stripe, start, end) for equal stripes of [0, size), each on its own thread.
template <class Work>
void ForEachStripe(size_t size, int stripes, const Work& work) {
  if (!kThreaded || stripes == 1) return work(0, size_t{0}, size);
  RunOnThreads(stripes, [&](int i) { work(i, StripeStart(size, stripes, i), StripeStart(size, stripes, i + 1)); });
}

// The same, for work that gives the bounds of its stripe. Gives the bounds of them all.
template <class Word, class Work>
Bounds<Word> BoundsOfStripes(size_t size, int stripes, const Work& work) {
  Bounds<Word> bounds[kMaxThreads];
  ForEachStripe(size, stripes, [&](int i, size_t start, size_t end) { bounds[i] = work(i, start, end); });
  for (int i = 1; i < stripes; ++i) bounds[0] = Join(bounds[0], bounds[i]);
  return bounds[0];
}

}  // namespace ordkit
