// Each string costs two cache misses, for its span and for its bytes. Threads take those side by side, in two passes,
// and between them one thread works out where each part of the strings goes.
#include "gather.h"

#include "byte_strings.h"

namespace ordkit {
namespace {

// More parts than threads, because a thread may have to share its core with the write of the last block.
constexpr size_t kParts = 32;
constexpr size_t kMissesAhead = 64;
constexpr size_t kCacheLine = 64;

// All that a copy will read, up to four lines. A short copy reads past its string's end.
ORDKIT_INLINE void PrefetchString(const uint8_t* bytes, size_t start, size_t end) {
  const size_t last = std::max(end, start + kShortCopy) - 1;
  ORDKIT_PREFETCH(bytes + start);
  ORDKIT_PREFETCH(bytes + last);
  if (last - start <= kCacheLine) return;
  ORDKIT_PREFETCH(bytes + start + kCacheLine);
  ORDKIT_PREFETCH(bytes + std::min(last, start + 2 * kCacheLine));
}

template <class Work>
void ForEachPart(int threads, const Work& work) {
  std::atomic<size_t> next{0};
  RunOnThreads(threads, [&](int) {
    for (size_t part; (part = next++) < kParts;) work(part);
  });
}

}  // namespace

size_t Gather(const ByteStrings& source, size_t sourceCount, const uint32_t* order, size_t count, const uint8_t* suffix,
              size_t suffixSize, const GatherTarget& target, const Context& context) {
  count = std::find_if(order, order + count, [=](uint32_t item) { return item >= sourceCount; }) - order;
  const size_t partSize = count / kParts + 1;
  uint32_t* const spans = target.spans;
  ForEachPart(context.threads, [=, from = source.spans](size_t part) {
    for (size_t i = part * partSize, end = std::min(i + partSize, count); i < end; ++i) {
      if (i + kMissesAhead < count) ORDKIT_PREFETCH(from + 2 * size_t{order[i + kMissesAhead]});
      std::memcpy(spans + 2 * i, from + 2 * size_t{order[i]}, 2 * sizeof(uint32_t));
    }
  });

  size_t starts[kParts + 1] = {}, fitting = 0;
  for (size_t part = 0, filled = 0; part < kParts; starts[++part] = filled) {
    for (const size_t partEnd = std::min((part + 1) * partSize, count); fitting < partEnd; ++fitting) {
      const size_t start = spans[2 * fitting], end = spans[2 * fitting + 1];
      if (start > end || end > source.byteCount || filled + (end - start) + suffixSize > target.byteCount) break;
      filled += end - start + suffixSize;
    }
  }

  ForEachPart(context.threads, [=, &starts, bytes = source.bytes, byteCount = source.byteCount](size_t part) {
    uint8_t* const out = target.bytes;
    const size_t limit = starts[part + 1];
    for (size_t i = part * partSize, end = std::min(i + partSize, fitting), at = starts[part], next = i; i < end; ++i) {
      for (; next < std::min(i + kMissesAhead, end); ++next)
        PrefetchString(bytes, spans[2 * next], spans[2 * next + 1]);
      const size_t start = spans[2 * i], size = spans[2 * i + 1] - start;
      CopyBytes(bytes + start, size, std::min(byteCount - start, limit - at), out + at);
      spans[2 * i] = static_cast<uint32_t>(at);
      spans[2 * i + 1] = static_cast<uint32_t>(at += size);
      for (size_t k = 0; k < suffixSize; ++k) out[at++] = suffix[k];
    }
  });
  return fitting;
}

}  // namespace ordkit
