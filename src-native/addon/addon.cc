// The addon's exports. It keeps no state for each environment, so any number of workers may load it.
#include "../sort/scratch.h"
#include "background.h"

namespace ordkit {
namespace {

// Calls name an instruction set by its place here.
constexpr const char* kCeilings[] = {"", "scalar", "neon", "avx2", "avx512"};
constexpr size_t kCeilingCount = sizeof(kCeilings) / sizeof(kCeilings[0]);

const Isa& ReadIsa(const Napi::Value& value) {
  static const std::array<const Isa*, kCeilingCount> chosen = [] {
    std::array<const Isa*, kCeilingCount> isas{};
    for (size_t i = 0; i < kCeilingCount; ++i) isas[i] = &ChooseIsa(kCeilings[i]);
    return isas;
  }();
  const uint32_t ceiling = ReadUint32(value);
  Require(value.Env(), ceiling < kCeilingCount, "ordkit: unknown instruction set");
  return *chosen[ceiling];
}

Context ReadContext(const Napi::CallbackInfo& info) {
  return {&ReadIsa(info[0]), static_cast<int>(std::min<uint32_t>(ReadUint32(info[1]), kMaxThreads))};
}

template <Job (*Read)(const Napi::CallbackInfo&)>
void Run(const Napi::CallbackInfo& info) {
  try {
    if (info[3].IsUndefined()) return Read(info)(ReadContext(info));
    RunInBackground(info, Read(info), ReadContext(info), info[2], info[3].As<Napi::Function>());
  } catch (const std::bad_alloc&) {
    throw Napi::RangeError::New(info.Env(), kOutOfMemory);
  }
}

Napi::Value IsaName(const Napi::CallbackInfo& info) { return Napi::String::New(info.Env(), ReadIsa(info[0]).name); }

void Prepare(const Napi::CallbackInfo& info) {
  const View view = ReadView(info[0]);
  AdviseHugePages(view.data, view.Bytes());
}

void Claim(const Napi::CallbackInfo& info) { MarkPrivate(info[0]); }

void Discard(const Napi::CallbackInfo& info) {
  const View view = ReadPrivateView(info[0], 1);
  DiscardPages(view.data, view.size);
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  exports["isaName"] = Napi::Function::New<IsaName>(env);
  exports["prepare"] = Napi::Function::New<Prepare>(env);
  exports["claim"] = Napi::Function::New<Claim>(env);
  exports["discard"] = Napi::Function::New<Discard>(env);
  exports["sort"] = Napi::Function::New<Run<ReadSortJob>>(env);
  exports["argsort"] = Napi::Function::New<Run<ReadArgsortJob>>(env);
  exports["between"] = Napi::Function::New<Run<ReadBetweenJob>>(env);
  exports["gather"] = Napi::Function::New<Run<ReadGatherJob>>(env);
  return exports;
}

}  // namespace
}  // namespace ordkit

using ordkit::Init;
NODE_API_MODULE(ordkit, Init)
