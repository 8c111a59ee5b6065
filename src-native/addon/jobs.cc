#include "jobs.h"

#include <deque>

#include "../sort/argsort.h"
#include "../sort/between.h"
#include "../sort/gather.h"
#include "../sort/scratch.h"
#include "../sort/sort_numbers.h"

namespace ordkit {
namespace {

struct ColumnArgument {
  View values;
  uint32_t flags;
  const uint32_t* spans;
};

ColumnArgument ReadColumn(const Napi::CallbackInfo& info, size_t first, size_t size) {
  const Napi::Env env = info.Env();
  ColumnArgument column{ReadView(info[first]), ReadUint32(info[first + 1]), nullptr};
  if (info[first + 2].IsUndefined()) {
    Require(env, column.values.size == size, "ordkit: columns differ in length");
    return column;
  }
  column.spans = static_cast<const uint32_t*>(ReadPrivateView(info[first + 2], 4, 2 * size).data);
  bool inBounds = true;
  for (size_t i = 0; i < 2 * size; i += 2) {
    inBounds &= (column.spans[i] <= column.spans[i + 1]) & (column.spans[i + 1] <= column.values.Bytes());
  }
  Require(env, inBounds, "ordkit: a span is out of bounds");
  return column;
}

// The kernel reads elements more than once and trusts them not to change, so shared memory is copied first.
class Snapshot {
 public:
  explicit Snapshot(const View& source) : view(source), copy_(source.shared ? source.Bytes() : 0) {
    if (!source.shared || source.size == 0) return;
    if (!copy_) throw std::bad_alloc();
    view.data = std::memcpy(copy_.As<void>(), source.data, source.Bytes());
  }

  View view;

 private:
  Scratch copy_;
};

}  // namespace

Job ReadSortJob(const Napi::CallbackInfo& info) {
  const View values = ReadView(info[kFirstJobArgument]);
  const uint32_t flags = ReadUint32(info[kFirstJobArgument + 1]);
  return [values, flags](const Context& context) {
    const Snapshot snapshot(values);
    SortNumbers(snapshot.view.AsNumbers(flags), context);
    if (snapshot.view.data != values.data) std::memcpy(values.data, snapshot.view.data, values.Bytes());
  };
}

Job ReadArgsortJob(const Napi::CallbackInfo& info) {
  const size_t size = ReadView(info[kFirstJobArgument]).size;
  auto* const order = static_cast<uint32_t*>(ReadPrivateView(info[kFirstJobArgument], 4, size).data);
  const Napi::Value tiesValue = info[kFirstJobArgument + 1];
  auto* const ties =
      static_cast<uint8_t*>(tiesValue.IsUndefined() ? nullptr : ReadPrivateView(tiesValue, 1, size).data);
  std::vector<ColumnArgument> arguments;
  for (size_t i = kFirstJobArgument + 2; i < info.Length(); i += 3) arguments.push_back(ReadColumn(info, i, size));

  return [=](const Context& context) {
    std::deque<Snapshot> snapshots;
    Columns columns;
    for (const ColumnArgument& argument : arguments) {
      const View& view = snapshots.emplace_back(argument.values).view;
      columns.push_back(argument.spans ? MakeColumn(ByteStrings{static_cast<const uint8_t*>(view.data), view.Bytes(),
                                                                argument.spans, (argument.flags & kDescending) != 0})
                                       : MakeColumn(view.AsNumbers(argument.flags)));
    }
    AdviseHugePages(order, size * sizeof(uint32_t));
    Argsort(columns, size, order, ties, context);
  };
}

Job ReadBetweenJob(const Napi::CallbackInfo& info) {
  const Numbers numbers = ReadView(info[kFirstJobArgument]).AsNumbers(ReadUint32(info[kFirstJobArgument + 1]));
  const uint32_t low = ReadUint32(info[kFirstJobArgument + 2]), high = ReadUint32(info[kFirstJobArgument + 3]);
  for (const uint32_t bound : {low, high}) {
    Require(info.Env(), bound < numbers.size || bound == kUnbounded, "ordkit: an index is out of bounds");
  }
  const View indexes = ReadPrivateView(info[kFirstJobArgument + 4], 4);
  auto* const counts = static_cast<uint32_t*>(ReadPrivateView(info[kFirstJobArgument + 5], 4, 2).data);

  return [=](const Context& context) {
    Tally tally{static_cast<uint32_t*>(indexes.data), indexes.size};
    FindBetween(numbers, low, high, tally, context);
    counts[0] = static_cast<uint32_t>(tally.below);
    counts[1] = static_cast<uint32_t>(tally.inside);
  };
}

Job ReadGatherJob(const Napi::CallbackInfo& info) {
  const auto read = [&](size_t place, size_t width) { return ReadPrivateView(info[kFirstJobArgument + place], width); };
  const View bytes = read(0, 1), spans = read(1, 4), order = read(2, 4), suffix = read(3, 1);
  const View targetBytes = read(4, 1), targetSpans = read(5, 4);
  auto* const count = static_cast<uint32_t*>(ReadPrivateView(info[kFirstJobArgument + 6], 4, 1).data);
  Require(info.Env(), targetSpans.size >= 2 * order.size, "ordkit: too few spans");

  return [=](const Context&) {
    const ByteStrings source{static_cast<uint8_t*>(bytes.data), bytes.size, static_cast<uint32_t*>(spans.data), false};
    const GatherTarget target{static_cast<uint8_t*>(targetBytes.data), targetBytes.size,
                              static_cast<uint32_t*>(targetSpans.data)};
    *count = static_cast<uint32_t>(Gather(source, spans.size / 2, static_cast<uint32_t*>(order.data), order.size,
                                          static_cast<uint8_t*>(suffix.data), suffix.size, target));
  };
}

}  // namespace ordkit
