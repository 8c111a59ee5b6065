// Highway's vqsort as an addon, for the benchmark only.
#include <hwy/contrib/sort/vqsort.h>
#include <hwy/targets.h>
#include <node_api.h>

#include <cstdlib>
#include <cstring>

namespace {

// Plain Node-API, so that the peer pays no more for a call than it must.
napi_value Sort(napi_env env, napi_callback_info info) {
  napi_value array;
  size_t count = 1, size = 0;
  napi_typedarray_type type{};
  void* data = nullptr;
  napi_get_cb_info(env, info, &count, &array, nullptr, nullptr);
  napi_get_typedarray_info(env, array, &type, &size, &data, nullptr, nullptr);
  const auto sort = [&](auto element) {
    hwy::VQSort(static_cast<decltype(element)*>(data), size, hwy::SortAscending());
  };
  switch (type) {
    case napi_float64_array:
      sort(double{});
      break;
    case napi_float32_array:
      sort(float{});
      break;
    case napi_uint32_array:
      sort(uint32_t{});
      break;
    case napi_bigint64_array:
      sort(int64_t{});
      break;
    default:
      napi_throw_type_error(env, nullptr, "vqsort is not set up for this kind of array");
  }
  return nullptr;
}

}  // namespace

NAPI_MODULE_INIT() {
  // The same ceiling as ordkit's. Better targets have lower bits.
  const char* const ceiling = std::getenv("ORDKIT_ISA");
  if (ceiling && std::strcmp(ceiling, "avx2") == 0) hwy::DisableTargets(HWY_AVX2 - 1);
  napi_create_function(env, "vqsort", NAPI_AUTO_LENGTH, Sort, nullptr, &exports);
  return exports;
}
