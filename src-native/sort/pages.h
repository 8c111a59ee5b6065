// Advice to the system about large memory, whose first touch costs more than sorting it.
#pragma once

#include <cstddef>

namespace ordkit {

// A hint for large memory that is about to be written for the first time.
void AdviseHugePages(void* data, size_t bytes);

// Gives the system back the pages of memory that will not be read again. It does nothing except on Linux.
void DiscardPages(void* data, size_t bytes);

}  // namespace ordkit
