// GCC 11 and later have containers call a function that the libstdc++ of systems with glibc 2.28 lacks.
// A private copy lets the same binary load there.
#include <new>

#if defined(__linux__) && defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE >= 11
namespace std {
[[noreturn]] __attribute__((visibility("hidden"))) void __throw_bad_array_new_length() { throw bad_array_new_length(); }
}  // namespace std
#endif
