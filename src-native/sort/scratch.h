// Working memory. The first touch of a page costs more than sorting it, so blocks are reused and ask for huge pages.
#pragma once

#include <cstddef>

namespace ordkit {

// Uninitialised, 64-byte aligned memory that goes back to a process-wide pool. Empty where allocation failed.
class Scratch {
 public:
  explicit Scratch(size_t bytes);
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  explicit operator bool() const { return data_ != nullptr; }

  template <class T>
  T* As() const {
    return static_cast<T*>(data_);
  }

 private:
  void* data_ = nullptr;
  size_t capacity_ = 0;
};

// A hint for large memory that is about to be written for the first time.
void AdviseHugePages(void* data, size_t bytes);

// Gives the system back the pages of memory that will not be read again. It does nothing except on Linux.
void DiscardPages(void* data, size_t bytes);

}  // namespace ordkit
