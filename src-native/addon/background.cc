#include "background.h"

namespace ordkit {
namespace {

// Node waits for pending work before it frees a terminated worker's memory, so the references outlive the job.
class BackgroundJob final : public Napi::AsyncWorker {
 public:
  BackgroundJob(const Napi::CallbackInfo& info, Job job, Context context, const Napi::Function& done)
      : AsyncWorker(done, "ordkit"), job_(std::move(job)), context_(context) {
    for (size_t i = 0; i < info.Length(); ++i) {
      if (info[i].IsObject()) arguments_.push_back(Napi::Persistent(info[i].As<Napi::Object>()));
    }
  }

 private:
  void Execute() override {
    try {
      if (!context_.Cancelled()) job_(context_);
    } catch (const std::bad_alloc&) {
      SetError(kOutOfMemory);
    } catch (const OutOfBounds&) {
      SetError(kOutOfBounds);
    }
  }

  void OnError(const Napi::Error& error) override {
    Callback().Call({Napi::RangeError::New(Env(), error.Message()).Value()});
  }

  const Job job_;
  const Context context_;
  std::vector<Napi::ObjectReference> arguments_;
};

}  // namespace

void RunInBackground(const Napi::CallbackInfo& info, JobReader read) {
  static_assert(sizeof(std::atomic<bool>) == 1 && std::atomic<bool>::is_always_lock_free);
  Arguments arguments(info);
  const View cancel = arguments.NextView(1, 1);
  const auto done = arguments.Next().As<Napi::Function>();
  Context context = arguments.NextContext();
  context.cancelled = cancel.As<const std::atomic<bool>>();
  (new BackgroundJob(info, read(arguments), context, done))->Queue();
}

}  // namespace ordkit
