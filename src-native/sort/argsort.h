#pragma once

#include <vector>

#include "column.h"
#include "context.h"

namespace ordkit {

using Columns = std::vector<std::unique_ptr<Column>>;

// Fills `order` with 0 ... size - 1 in the stable order of the columns, the first most significant. Where `ties` is
// not null, ties[i] becomes 1 if order[i] ties with order[i - 1], else 0. Takes nine bytes of scratch per item,
// and throws std::bad_alloc without them.
void Argsort(const Columns& columns, size_t size, uint32_t* order, uint8_t* ties, const Context& context);

}  // namespace ordkit
