#include "take.h"

#include "byte_strings.h"

namespace ordkit {
namespace {

// Each row is a cache miss. So one short loop finds a block of rows and asks for them, and another moves them. A loop
// that did both would keep its pointers on the stack, and wait at each store: see ReadFour.
constexpr size_t kBlockPlaces = 64;

// Places [first, first + size) of a selection.
struct Block {
  size_t first, size;
  // Where its thread's places end.
  size_t end;
  const uint32_t *chunkOf, *rows;
  uint64_t valid;

  bool IsValid(size_t i) const { return valid >> i & 1; }
};

// Calls visit(block) until it gives false. A block names only chunks that exist.
template <class Visit>
bool ForEachBlock(const Selection& selection, const Visit& visit) {
  std::atomic<bool> sound{true};
  // Threads share no byte of a bitmap.
  const size_t bytes = (selection.to - selection.from + 7) / 8;
  ForEachStripe(bytes, selection.threads, [&](int, size_t firstByte, size_t lastByte) {
    const size_t end = std::min(selection.from + 8 * lastByte, selection.to);
    const auto lastChunk = static_cast<uint32_t>(selection.chunks.size() - 1);
    uint32_t chunkOf[kBlockPlaces] = {};
    for (size_t first = selection.from + 8 * firstByte; first < end; first += kBlockPlaces) {
      Block block{first, std::min(end - first, kBlockPlaces), end, chunkOf, selection.rows + first, UINT64_MAX};
      if (selection.valid) std::memcpy(&block.valid, selection.valid + first / 8, (block.size + 7) / 8);
      uint32_t unknown = 0;
      if (const uint32_t* const given = selection.chunkOf) {
        for (size_t i = 0; i < block.size; ++i) unknown |= (chunkOf[i] = given[first + i]) > lastChunk;
      }
      if (unknown || !visit(block)) {
        sound = false;
        return;
      }
    }
  });
  return sound;
}

// What each row's chunk holds from the row on, which is nothing where that lies outside it.
using Rests = Buffer[kBlockPlaces];

// Also starts to fetch each row's first byte, and the one kReach past that.
template <size_t kReach = 0, class Width>
ORDKIT_NOINLINE void Locate(const Block& block, const Buffer* chunks, Width width, Buffer* rests) {
  const uint32_t *const chunkOf = block.chunkOf, *const rows = block.rows;
  for (size_t i = 0, size = block.size; i < size; ++i) {
    const Buffer& chunk = chunks[chunkOf[i]];
    const uint8_t* const bytes = chunk.bytes;
    const size_t held = chunk.size, start = static_cast<size_t>(std::min<uint64_t>(uint64_t{rows[i]} * width, held));
    ORDKIT_PREFETCH(bytes + start);
    if (kReach > 0) ORDKIT_PREFETCH(bytes + std::min(start + kReach, held));
    rests[i].bytes = bytes + start;
    rests[i].size = held - start;
  }
}

template <size_t kWidth>
using Fixed = std::integral_constant<size_t, kWidth>;

// A width that is known as it compiles makes each copy one move.
template <class Width>
ORDKIT_NOINLINE bool MoveValues(Block block, const Buffer* rests, Width width, uint8_t* out) {
  for (size_t i = 0; i < block.size; ++i, out += width) {
    if (!block.IsValid(i)) {
      std::memset(out, 0, width);
    } else if (rests[i].size >= width) {
      std::memcpy(out, rests[i].bytes, width);
    } else {
      return false;
    }
  }
  return true;
}

template <class Width>
bool TakeOfWidth(const Selection& selection, Width width, uint8_t* out) {
  return ForEachBlock(selection, [&](const Block& block) {
    Rests rests;
    Locate(block, selection.chunks.data(), width, rests);
    return MoveValues(block, rests, width, out + block.first * width);
  });
}

template <class Offset>
ORDKIT_NOINLINE bool MoveRanges(Block block, const Buffer* rests, const double* limits, uint32_t* starts,
                                uint32_t* lengths) {
  for (size_t i = 0; i < block.size; ++i) {
    Offset start = 0, end = 0;
    if (block.IsValid(i)) {
      if (rests[i].size < 2 * sizeof(Offset)) return false;
      std::memcpy(&start, rests[i].bytes, sizeof(Offset));
      std::memcpy(&end, rests[i].bytes + sizeof(Offset), sizeof(Offset));
    }
    if (!(start >= 0 && start <= end && static_cast<double>(end) <= limits[block.chunkOf[i]])) return false;
    starts[i] = static_cast<uint32_t>(start);
    lengths[i] = static_cast<uint32_t>(end - start);
  }
  return true;
}

template <class Offset>
bool TakeRangesOf(const Selection& selection, const double* limits, uint32_t* starts, uint32_t* lengths) {
  return ForEachBlock(selection, [&](const Block& block) {
    Rests rests;
    Locate(block, selection.chunks.data(), Fixed<sizeof(Offset)>(), rests);
    return MoveRanges<Offset>(block, rests, limits, starts + block.first, lengths + block.first);
  });
}

// Bitmaps are small enough for the cache, and the loop stores nothing.
ORDKIT_NOINLINE bool MoveBits(Block block, const Buffer* chunks, const double* firstBits, uint8_t* out) {
  uint64_t bits = 0;
  for (size_t i = block.size; i-- > 0;) {
    uint64_t bit = block.IsValid(i);
    if (const double first = firstBits[block.chunkOf[i]]; bit && first >= 0) {
      if (first > 0x1p53) return false;
      const Buffer& chunk = chunks[block.chunkOf[i]];
      const uint64_t place = static_cast<uint64_t>(static_cast<int64_t>(first)) + block.rows[i];
      if (place / 8 >= chunk.size) return false;
      bit = chunk.bytes[place / 8] >> place % 8 & 1;
    }
    bits = 2 * bits + bit;
  }
  for (size_t i = 0; i < block.size; i += 8) *out++ = static_cast<uint8_t>(bits >> i);
  return true;
}

// Another thread has what lies past `limit`.
ORDKIT_NOINLINE bool MoveBytes(size_t size, const Buffer* rests, const uint32_t* offsets, size_t limit, uint8_t* out) {
  for (size_t i = 0, at = offsets[0], next; i < size; ++i, at = next) {
    next = offsets[i + 1];
    if (at > next || next > limit || next - at > rests[i].size) return false;
    if (at < next) CopyBytes(rests[i].bytes, next - at, std::min(rests[i].size, limit - at), out + at);
  }
  return true;
}

}  // namespace

bool TakeValues(const Selection& selection, size_t width, uint8_t* out) {
  switch (width) {
    case 0:
      return true;
    case 1:
      return TakeOfWidth(selection, Fixed<1>(), out);
    case 2:
      return TakeOfWidth(selection, Fixed<2>(), out);
    case 4:
      return TakeOfWidth(selection, Fixed<4>(), out);
    case 8:
      return TakeOfWidth(selection, Fixed<8>(), out);
    case 16:
      return TakeOfWidth(selection, Fixed<16>(), out);
    default:
      return TakeOfWidth(selection, width, out);
  }
}

bool TakeBits(const Selection& selection, const double* firstBits, uint8_t* out) {
  return ForEachBlock(selection, [&](const Block& block) {
    return MoveBits(block, selection.chunks.data(), firstBits, out + block.first / 8);
  });
}

bool TakeRanges(const Selection& selection, size_t width, const double* limits, uint32_t* starts, uint32_t* lengths) {
  return (width == 4 ? TakeRangesOf<int32_t> : TakeRangesOf<int64_t>)(selection, limits, starts, lengths);
}

bool TakeBytes(const Selection& selection, const uint32_t* offsets, uint8_t* out, size_t outSize) {
  return ForEachBlock(selection, [&](const Block& block) {
    Rests rests;
    Locate<kShortCopy - 1>(block, selection.chunks.data(), Fixed<1>(), rests);
    const size_t limit = offsets[block.end];
    return limit <= outSize && MoveBytes(block.size, rests, offsets + block.first, limit, out);
  });
}

}  // namespace ordkit
