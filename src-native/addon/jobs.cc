#include "jobs.h"

#include <variant>

#include "../sort/argsort.h"
#include "../sort/sort_numbers.h"

namespace ordkit {
namespace {

using ColumnArgument = std::variant<Numbers, ByteStrings>;

ColumnArgument ReadColumn(Arguments& arguments, size_t size) {
  const Numbers values = arguments.NextNumbers();
  if (!(values.flags & kBytes)) {
    Require(arguments.Env(), values.size == size, "ordkit: columns differ in length");
    return values;
  }
  const auto* const spans = arguments.NextView(4, 2 * size).As<const uint32_t>();
  return ByteStrings{static_cast<const uint8_t*>(values.data), values.size, spans, (values.flags & kDescending) != 0};
}

void CheckSpans(const ByteStrings& strings, size_t size, const Context& context) {
  std::atomic<bool> sound{true};
  ForEachStripe(size, context.ThreadsFor(size),
                [&, spans = strings.spans, limit = strings.byteCount](int, size_t start, size_t end) {
                  bool inBounds = true;
                  for (size_t i = 2 * start; i < 2 * end; i += 2)
                    inBounds &= (spans[i] <= spans[i + 1]) & (spans[i + 1] <= limit);
                  if (!inBounds) sound = false;
                });
  if (!sound) throw OutOfBounds();
}

}  // namespace

Job ReadSortJob(Arguments& arguments) {
  return [numbers = arguments.NextNumbers()](const Context& context) { SortNumbers(numbers, context); };
}

Job ReadArgsortJob(Arguments& arguments) {
  const View order = arguments.NextView(4);
  auto* const ties = arguments.NextView(1, order.size).As<uint8_t>();
  auto* const words = arguments.NextView(8, order.size).As<uint64_t>();
  std::vector<ColumnArgument> given;
  while (arguments.HasMore()) given.push_back(ReadColumn(arguments, order.size));

  return [=, given = std::move(given)](const Context& context) {
    Columns columns;
    for (const ColumnArgument& column : given) {
      if (const auto* const strings = std::get_if<ByteStrings>(&column)) CheckSpans(*strings, order.size, context);
      columns.push_back(std::visit([](const auto& keys) { return MakeColumn(keys); }, column));
    }
    Argsort(columns, order.size, order.As<uint32_t>(), ties, words, context);
  };
}

}  // namespace ordkit
