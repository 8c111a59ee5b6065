#pragma once

#include <vector>

#include "column.h"
#include "context.h"

namespace ordkit {

using Columns = std::vector<std::unique_ptr<Column>>;

// Fills `order` with 0 ... size - 1 in the stable order of the columns, the first most significant. ties[i] becomes 1
// if order[i] ties with order[i - 1], else 0. `words` is working memory, one for each item.
void Argsort(const Columns& columns, size_t size, uint32_t* order, uint8_t* ties, uint64_t* words,
             const Context& context);

}  // namespace ordkit
