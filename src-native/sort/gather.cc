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
template <size_t kShort>
ORDKIT_INLINE void PrefetchString(const uint8_t* bytes, const uint32_t* span) {
  const size_t start = span[0], last = std::max<size_t>(span[1], start + kShort) - 1;
  ORDKIT_PREFETCH(bytes + start);
  ORDKIT_PREFETCH(bytes + last);
  if (last - start <= kCacheLine) return;
  ORDKIT_PREFETCH(bytes + start + kCacheLine);
  ORDKIT_PREFETCH(bytes + std::min(last, start + 2 * kCacheLine));
}

// Copies the strings to out[at, limit), and points their spans there. Any of up to `kShort` bytes moves that many.
template <size_t kShort>
void CopyStrings(const ByteStrings source, uint32_t* spans, size_t count, const uint8_t* suffix, size_t suffixSize,
                 uint8_t* out, size_t at, size_t limit) {
  for (size_t i = 0; i < std::min(kMissesAhead, count); ++i) PrefetchString<kShort>(source.bytes, spans + 2 * i);
  for (size_t i = 0; i < count; ++i) {
    if (i + kMissesAhead < count) PrefetchString<kShort>(source.bytes, spans + 2 * (i + kMissesAhead));
    const size_t start = spans[2 * i], size = spans[2 * i + 1] - start;
    if (size <= kShort && std::min(source.byteCount - start, limit - at) >= kShort) {
      std::memcpy(out + at, source.bytes + start, kShort);
    } else {
      std::copy_n(source.bytes + start, size, out + at);
    }
    spans[2 * i] = static_cast<uint32_t>(at);
    spans[2 * i + 1] = static_cast<uint32_t>(at += size);
    for (size_t k = 0; k < suffixSize; ++k) out[at++] = suffix[k];
  }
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
  const size_t partSize = count / kParts + 1;
  // Each ends before its first string that is out of bounds.
  struct Part {
    size_t count, bytes;
  } parts[kParts];
  ForEachPart(context.threads, [=, &parts](size_t part) {
    const size_t first = std::min(part * partSize, count), end = std::min(first + partSize, count);
    size_t i = first, bytes = 0;
    for (; i < end && order[i] < sourceCount; ++i) {
      if (i + kMissesAhead < count)
        ORDKIT_PREFETCH(source.spans + 2 * std::min<size_t>(order[i + kMissesAhead], sourceCount));
      uint32_t span[2];
      std::memcpy(span, source.spans + 2 * size_t{order[i]}, sizeof span);
      if (span[0] > span[1] || span[1] > source.byteCount) break;
      std::memcpy(target.spans + 2 * i, span, sizeof span);
      bytes += span[1] - span[0] + suffixSize;
    }
    parts[part] = {i - first, bytes};
  });

  size_t starts[kParts + 1] = {}, fitting = 0;
  for (size_t part = 0; part < kParts; ++part) {
    Part& own = parts[part];
    if (fitting < part * partSize) own = {};
    while (own.bytes > target.byteCount - starts[part]) {
      const uint32_t* const span = target.spans + 2 * (fitting + --own.count);
      own.bytes -= span[1] - span[0] + suffixSize;
    }
    fitting += own.count;
    starts[part + 1] = starts[part] + own.bytes;
  }

  // The less that a copy reads past its string, the fewer lines it fetches.
  const auto copy = starts[kParts] <= 10 * fitting ? CopyStrings<16> : CopyStrings<kShortCopy>;
  ForEachPart(context.threads, [&](size_t part) {
    if (parts[part].count == 0) return;
    copy(source, target.spans + 2 * part * partSize, parts[part].count, suffix, suffixSize, target.bytes, starts[part],
         starts[part + 1]);
  });
  return fitting;
}

}  // namespace ordkit
