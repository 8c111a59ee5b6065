// Checked pointers into JavaScript's memory. Only lib/kernel calls the addon, so the checks guard against its bugs
// and the messages are short.
//
// Nothing here runs JavaScript: arguments are typed arrays and numbers, never objects with getters, so no pointer
// can go stale between being taken and being used.
#pragma once

#include <napi.h>

#include "../sort/numbers.h"

namespace ordkit {

struct View {
  void* data;
  size_t size;
  size_t width;
  // Another thread may write to it at any moment.
  bool shared;

  size_t Bytes() const { return size * width; }
  Numbers AsNumbers(uint32_t flags) const { return {data, size, width, flags}; }
};

View ReadView(const Napi::Value& value);

// Marks a SharedArrayBuffer that no other thread will see, so that views of it count as private.
void MarkPrivate(const Napi::Value& buffer);

// A view that is not shared and has exactly this shape.
View ReadPrivateView(const Napi::Value& value, size_t width);
View ReadPrivateView(const Napi::Value& value, size_t width, size_t size);

inline uint32_t ReadUint32(const Napi::Value& value) { return value.As<Napi::Number>().Uint32Value(); }

inline void Require(Napi::Env env, bool condition, const char* message) {
  if (!condition) throw Napi::TypeError::New(env, message);
}

}  // namespace ordkit
