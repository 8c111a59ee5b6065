// Highway's vqsort as an addon, for the benchmark only.
#include <hwy/contrib/sort/vqsort.h>
#include <napi.h>

namespace {

void Sort(const Napi::CallbackInfo& info) {
  static const hwy::Sorter sorter;
  if (info[0].As<Napi::TypedArray>().TypedArrayType() == napi_float64_array) {
    auto array = info[0].As<Napi::Float64Array>();
    sorter(array.Data(), array.ElementLength(), hwy::SortAscending());
  } else {
    auto array = info[0].As<Napi::Uint32Array>();
    sorter(array.Data(), array.ElementLength(), hwy::SortAscending());
  }
}

Napi::Object Init(Napi::Env env, Napi::Object) { return Napi::Function::New<Sort>(env); }

}  // namespace

NODE_API_MODULE(vqsort, Init)
