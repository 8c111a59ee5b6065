// Extended attributes of files, which hold their access control lists and which Node.js cannot reach.
#pragma once

#include <napi.h>

namespace ordkit {

// (path, descriptor): gives the open file the extended attributes of the named one, and no others.
// Returns 0 or an errno, which is ENOSYS anywhere but on Linux.
Napi::Value CopyAttributes(const Napi::CallbackInfo& info);

}  // namespace ordkit
