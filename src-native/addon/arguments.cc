#include "arguments.h"

#include <memory>

namespace ordkit {
namespace {

constexpr const char* kWrongShape = "ordkit: a view has the wrong shape";

// Calls name an instruction set by its place here.
constexpr const char* kCeilings[] = {"", "scalar", "neon", "avx2", "avx512"};
constexpr size_t kCeilingCount = sizeof(kCeilings) / sizeof(kCeilings[0]);

size_t WidthOf(napi_typedarray_type type) {
  switch (type) {
    case napi_int8_array:
    case napi_uint8_array:
    case napi_uint8_clamped_array:
      return 1;
    case napi_int16_array:
    case napi_uint16_array:
      return 2;
    case napi_int32_array:
    case napi_uint32_array:
    case napi_float32_array:
      return 4;
    case napi_float64_array:
    case napi_bigint64_array:
    case napi_biguint64_array:
      return 8;
    default:
      return 0;
  }
}

}  // namespace

View ReadView(const Napi::Value& value) {
  const Napi::Env env = value.Env();
  View view{};
  // Node-API leaves the type unwritten for an array that it does not know, such as Float16Array before Node 24.13.1.
  auto type = static_cast<napi_typedarray_type>(15);
  const napi_status status = napi_get_typedarray_info(env, value, &type, &view.size, &view.data, nullptr, nullptr);
  view.width = WidthOf(type);
  Require(env, status == napi_ok && view.width > 0 && view.size <= UINT32_MAX, "ordkit: expected a typed array");
  return view;
}

View Arguments::NextView(size_t width) {
  const View view = NextView();
  Require(Env(), view.width == width, kWrongShape);
  return view;
}

View Arguments::NextView(size_t width, size_t size) {
  const View view = NextView(width);
  Require(Env(), view.size == size, kWrongShape);
  return view;
}

Numbers Arguments::NextNumbers() {
  const uint32_t flags = NextUint32();
  const View view = NextView();
  return {view.data, view.size, view.width, flags};
}

const Isa& Arguments::NextIsa() {
  static const std::array<const Isa*, kCeilingCount> chosen = [] {
    std::array<const Isa*, kCeilingCount> isas{};
    for (size_t i = 0; i < kCeilingCount; ++i) isas[i] = &ChooseIsa(kCeilings[i]);
    return isas;
  }();
  const uint32_t ceiling = NextUint32();
  Require(Env(), ceiling < kCeilingCount, "ordkit: unknown instruction set");
  return *chosen[ceiling];
}

Context Arguments::NextContext() {
  const Isa& isa = NextIsa();
  const int threads = NextThreads();
  View scratch = NextView(1);
  void* const aligned = std::align(alignof(ThreadScratch), threads * sizeof(ThreadScratch), scratch.data, scratch.size);
  return {&isa, threads, static_cast<ThreadScratch*>(aligned)};
}

}  // namespace ordkit
