#include "arguments.h"

namespace ordkit {
namespace {

constexpr const char* kWrongShape = "ordkit: a view has the wrong shape";
constexpr napi_type_tag kPrivateTag{0x6f72646b69742d70, 0x9b3c51e7d08a42f6};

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
  napi_value buffer;
  const napi_status status = napi_get_typedarray_info(env, value, &type, &view.size, &view.data, &buffer, nullptr);
  view.width = WidthOf(type);
  Require(env, status == napi_ok && view.width > 0 && view.size <= UINT32_MAX, "ordkit: expected a typed array");
  const Napi::Object owner(env, buffer);
  view.shared = !owner.IsArrayBuffer() && !owner.CheckTypeTag(&kPrivateTag);
  return view;
}

void MarkPrivate(const Napi::Value& buffer) { buffer.As<Napi::Object>().TypeTag(&kPrivateTag); }

View ReadPrivateView(const Napi::Value& value, size_t width) {
  const View view = ReadView(value);
  Require(value.Env(), view.width == width && !view.shared, kWrongShape);
  return view;
}

View ReadPrivateView(const Napi::Value& value, size_t width, size_t size) {
  const View view = ReadPrivateView(value, width);
  Require(value.Env(), view.size == size, kWrongShape);
  return view;
}

}  // namespace ordkit
