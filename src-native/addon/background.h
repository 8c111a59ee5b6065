// Runs a job on libuv's pool.
#pragma once

#include "jobs.h"

namespace ordkit {

// (cancel, done, isa, threads, scratch, then the job's own). `cancel` is a Uint8Array of one element, which the caller
// sets to stop the job. No other argument may be touched, transferred or resized until `done(error?)` is called.
void RunInBackground(const Napi::CallbackInfo& info, JobReader read);

}  // namespace ordkit
