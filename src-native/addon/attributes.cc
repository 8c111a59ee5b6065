#include "attributes.h"

#include <cerrno>
#include <cstring>
#include <string>
#include <vector>

#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace ordkit {
namespace {

#ifdef __linux__

// Linux's limit both for a value and for a list of names, so no size has to be asked for first.
constexpr size_t kMaxBytes = 65536;

// These vouch for the old contents, and a write in place would drop or renew them too.
bool IsTiedToContents(const char* name) {
  for (const char* tied : {"security.capability", "security.evm", "security.ima"}) {
    if (std::strcmp(name, tied) == 0) return true;
  }
  return false;
}

// Calls `visit` for each name that a listxattr call gave, until one fails.
template <typename Visit>
int ForEachName(const std::vector<char>& names, ssize_t size, Visit visit) {
  if (size < 0) return errno == ENOTSUP ? 0 : errno;
  for (const char* name = names.data(); name < names.data() + size; name += std::strlen(name) + 1) {
    if (const int error = IsTiedToContents(name) ? 0 : visit(name)) return error;
  }
  return 0;
}

int Copy(const char* from, int to) {
  std::vector<char> names(kMaxBytes), value(kMaxBytes), present(kMaxBytes);
  // A new file inherits its folder's default access control list, which the old one may not have.
  const auto remove_if_extra = [&](const char* name) {
    if (getxattr(from, name, nullptr, 0) >= 0) return 0;
    if (errno != ENODATA && errno != ENOTSUP) return errno;
    return fremovexattr(to, name) == 0 ? 0 : errno;
  };
  const auto copy = [&](const char* name) {
    const ssize_t size = getxattr(from, name, value.data(), kMaxBytes);
    if (size < 0) return errno;
    // A security label is often right already, and setting it needs a privilege even then.
    const bool same =
        fgetxattr(to, name, present.data(), kMaxBytes) == size && std::memcmp(value.data(), present.data(), size) == 0;
    return same || fsetxattr(to, name, value.data(), size, 0) == 0 ? 0 : errno;
  };
  if (const int error = ForEachName(names, flistxattr(to, names.data(), kMaxBytes), remove_if_extra)) return error;
  return ForEachName(names, listxattr(from, names.data(), kMaxBytes), copy);
}

#else

int Copy(const char*, int) { return ENOSYS; }

#endif

}  // namespace

Napi::Value CopyAttributes(const Napi::CallbackInfo& info) {
  const std::string path = info[0].As<Napi::String>().Utf8Value();
  return Napi::Number::New(info.Env(), Copy(path.c_str(), info[1].As<Napi::Number>().Int32Value()));
}

}  // namespace ordkit
