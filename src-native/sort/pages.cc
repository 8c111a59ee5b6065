#include "pages.h"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace ordkit {

#ifdef __linux__
constexpr size_t kHugePage = 2 << 20;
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
