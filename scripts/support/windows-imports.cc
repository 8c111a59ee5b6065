// Stands in for an import library in the MinGW build. One would name node.exe, and so fail in Electron, in Bun and
// under any other name. These are the pointers that calls of imported functions go through, filled from whichever
// program has loaded the addon.
#include <windows.h>

#define ORDKIT_IMPORT(name) FARPROC __imp_##name = GetProcAddress(GetModuleHandleW(nullptr), #name);

extern "C" {
#include "node-api-functions.h"
}
