# Built by scripts/build-native.js. At the package's root, this file would make npm compile at every install.
{
  "targets": [
    {
      "target_name": "ordkit",
      "sources": [
        "addon/addon.cc",
        "addon/arguments.cc",
        "addon/attributes.cc",
        "addon/background.cc",
        "addon/jobs.cc",
        "addon/old_libstdcxx.cc",
        "isa/avx2.cc",
        "isa/avx512.cc",
        "isa/dispatch.cc",
        "isa/neon.cc",
        "isa/scalar.cc",
        "sort/argsort.cc",
        "sort/between.cc",
        "sort/bytes_column.cc",
        "sort/gather.cc",
        "sort/number_column.cc",
        "sort/pages.cc",
        "sort/sort_numbers.cc",
        "sort/sort_words.cc",
        "sort/text.cc",
      ],
      "include_dirs": ["node-addon-api"],
      "defines": [
        "NAPI_VERSION=8",
        "NAPI_CPP_EXCEPTIONS",
        "NODE_ADDON_API_DISABLE_DEPRECATED",
        "NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED",
        # Without this, terminating a worker in the middle of a call can abort the process.
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
      ],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-std=c++17", "-O3", "-fexceptions", "-fno-strict-aliasing", "-fvisibility=hidden"],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_OPTIMIZATION_LEVEL": "3",
        "GCC_STRICT_ALIASING": "NO",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
      },
      "msvs_settings": {
        "VCCLCompilerTool": {"ExceptionHandling": 1, "AdditionalOptions": ["/constexpr:steps10000000"]},
      },
      "conditions": [["OS=='win'", {"defines!": ["_HAS_EXCEPTIONS=0"], "defines": ["NOMINMAX"]}]],
    },
  ],
}
