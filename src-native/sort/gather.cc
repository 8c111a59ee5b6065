#include "gather.h"

#include "byte_strings.h"

namespace ordkit {

size_t Gather(const ByteStrings& source, size_t sourceCount, const uint32_t* order, size_t count, const uint8_t* suffix,
              size_t suffixSize, const GatherTarget& target) {
  const auto spanAt = [&](size_t place) { return source.spans + 2 * std::min<size_t>(order[place], sourceCount - 1); };
  size_t filled = 0, place = 0;
  for (; place < count && order[place] < sourceCount; ++place) {
    if (place + 2 * kPrefetchDistance < count) ORDKIT_PREFETCH(spanAt(place + 2 * kPrefetchDistance));
    if (place + kPrefetchDistance < count) {
      const uint32_t* const ahead = spanAt(place + kPrefetchDistance);
      for (int end = 0; end < 2; ++end) ORDKIT_PREFETCH(source.bytes + std::min<size_t>(ahead[end], source.byteCount));
    }
    const size_t start = spanAt(place)[0], end = spanAt(place)[1];
    if (start > end || end > source.byteCount || filled + (end - start) + suffixSize > target.byteCount) break;
    target.spans[2 * place] = static_cast<uint32_t>(filled);
    CopyBytes(source.bytes + start, end - start, std::min(source.byteCount - start, target.byteCount - filled),
              target.bytes + filled);
    filled += end - start;
    target.spans[2 * place + 1] = static_cast<uint32_t>(filled);
    for (size_t i = 0; i < suffixSize; ++i) target.bytes[filled++] = suffix[i];
  }
  return place;
}

}  // namespace ordkit
