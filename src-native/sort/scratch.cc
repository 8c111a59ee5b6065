#include "scratch.h"

#include <cstdint>
#include <mutex>
#include <new>

#ifdef _WIN32
#include <malloc.h>
#else
#include <sys/mman.h>
#endif

namespace ordkit {
namespace {

constexpr size_t kHugePage = 2 << 20;
constexpr size_t kPoolMaxBytes = 16 << 20;
constexpr size_t kPoolMaxBlocks = 32;

struct Block {
  void* data;
  size_t capacity;
};

// Mapped directly, so that a released block really leaves the process.
void* Allocate(size_t bytes) {
#ifdef _WIN32
  return _aligned_malloc(bytes, 64);
#else
  void* data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) return nullptr;
  AdviseHugePages(data, bytes);
  return data;
#endif
}

void Release(Block block) {
#ifdef _WIN32
  _aligned_free(block.data);
#else
  munmap(block.data, block.capacity);
#endif
}

class Pool {
 public:
  // The smallest block that is large enough without being wasteful, or none.
  Block Take(size_t bytes) {
    const std::lock_guard<std::mutex> lock(mutex_);
    size_t best = count_;
    for (size_t i = 0; i < count_; ++i) {
      const size_t capacity = blocks_[i].capacity;
      if (capacity >= bytes && capacity / 4 <= bytes && (best == count_ || capacity < blocks_[best].capacity)) best = i;
    }
    return best == count_ ? Block{} : Remove(best);
  }

  // Keeps the block, at the cost of those unused for longest.
  void Give(Block block) {
    if (block.capacity > kPoolMaxBytes) return Release(block);
    const std::lock_guard<std::mutex> lock(mutex_);
    while (count_ == kPoolMaxBlocks || bytes_ + block.capacity > kPoolMaxBytes) Release(Remove(0));
    blocks_[count_++] = block;
    bytes_ += block.capacity;
  }

 private:
  Block Remove(size_t index) {
    const Block block = blocks_[index];
    for (--count_; index < count_; ++index) blocks_[index] = blocks_[index + 1];
    bytes_ -= block.capacity;
    return block;
  }

  std::mutex mutex_;
  Block blocks_[kPoolMaxBlocks]{};
  size_t count_ = 0, bytes_ = 0;
};

// Never destroyed: a sort may still be running on another thread while the process exits.
Pool& ThePool() {
  alignas(Pool) static char storage[sizeof(Pool)];
  static Pool* const pool = new (storage) Pool;
  return *pool;
}

}  // namespace

Scratch::Scratch(size_t bytes) {
  if (bytes == 0) return;
  const size_t unit = bytes >= kHugePage ? kHugePage : 64 << 10;
  bytes = (bytes + unit - 1) / unit * unit;
  const Block pooled = ThePool().Take(bytes);
  data_ = pooled.data ? pooled.data : Allocate(bytes);
  capacity_ = pooled.data ? pooled.capacity : bytes;
}

Scratch::~Scratch() {
  if (data_) ThePool().Give({data_, capacity_});
}

#ifdef __linux__
constexpr size_t kLargestPage = 64 << 10;

// Advice for the whole pages within a range.
static void Advise(void* data, size_t bytes, size_t page, int advice) {
  const uintptr_t start = (reinterpret_cast<uintptr_t>(data) + page - 1) / page * page;
  const uintptr_t end = (reinterpret_cast<uintptr_t>(data) + bytes) / page * page;
  if (start < end) madvise(reinterpret_cast<void*>(start), end - start, advice);
}

void AdviseHugePages(void* data, size_t bytes) { Advise(data, bytes, kHugePage, MADV_HUGEPAGE); }
void DiscardPages(void* data, size_t bytes) { Advise(data, bytes, kLargestPage, MADV_DONTNEED); }
#else
void AdviseHugePages(void*, size_t) {}
void DiscardPages(void*, size_t) {}
#endif

}  // namespace ordkit
