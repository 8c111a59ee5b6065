// What Debian's C++ library asks of glibc, so that it can load under musl. Only the runtime uses it, not the addon.

char __libc_single_threaded;
unsigned __cpu_model[4];

void __cpu_indicator_init(void) {}
// A thread's destructors need not run in a program this short.
int __cxa_thread_atexit_impl(void) { return 0; }

void arc4random(void) { __builtin_trap(); }
void __strftime_l(void) { __builtin_trap(); }
void _dl_find_object(void) { __builtin_trap(); }
