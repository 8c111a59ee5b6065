// Runs a job on libuv's pool.
#pragma once

#include "jobs.h"

namespace ordkit {

// `control` is a Uint8Array of one element, which the caller sets to cancel the job. No other argument may be touched,
// transferred or resized until `done(error?)` is called.
void RunInBackground(const Napi::CallbackInfo& info, Job job, Context context, const Napi::Value& control,
                     const Napi::Function& done);

}  // namespace ordkit
