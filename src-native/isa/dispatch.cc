#include "word_ops.h"

#if defined(ORDKIT_X64) && defined(_MSC_VER)
#include <immintrin.h>
#include <intrin.h>
#elif defined(ORDKIT_X64)
#include <cpuid.h>
#endif

namespace ordkit {
namespace {

#ifdef ORDKIT_X64
struct Features {
  bool avx2 = false, avx512 = false;
};

std::array<unsigned, 4> Cpuid(int leaf) {
  std::array<unsigned, 4> registers{};
#ifdef _MSC_VER
  __cpuidex(reinterpret_cast<int*>(registers.data()), leaf, 0);
#else
  __cpuid_count(leaf, 0, registers[0], registers[1], registers[2], registers[3]);
#endif
  return registers;
}

// Which vector registers the operating system saves across a context switch.
unsigned SavedRegisters() {
#ifdef _MSC_VER
  return static_cast<unsigned>(_xgetbv(0));
#else
  unsigned low, high;
  __asm__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}

bool HasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

Features DetectFeatures() {
  constexpr unsigned kPopcntXsaveAvx = 1u << 23 | 1u << 27 | 1u << 28;
  constexpr unsigned kBmiAvx2Bmi2 = 1u << 3 | 1u << 5 | 1u << 8;
  constexpr unsigned kAvx512FDqBwVl = 1u << 16 | 1u << 17 | 1u << 30 | 1u << 31;
  constexpr unsigned kYmmState = 0x06, kZmmState = 0xe0;

  Features features;
  if (Cpuid(0)[0] < 7 || !HasAll(Cpuid(1)[2], kPopcntXsaveAvx)) return features;
  const unsigned extended = Cpuid(7)[1], saved = SavedRegisters();
  features.avx2 = HasAll(extended, kBmiAvx2Bmi2) && HasAll(saved, kYmmState);
  features.avx512 = features.avx2 && HasAll(extended, kAvx512FDqBwVl) && HasAll(saved, kZmmState);
  return features;
}
#endif

}  // namespace

const Isa& ChooseIsa(const char* ceiling) {
  const auto is = [ceiling](const char* name) { return std::strcmp(ceiling, name) == 0; };
  if (is("scalar")) return kScalar;
#if defined(ORDKIT_X64)
  // Asked once: under a hypervisor each cpuid traps.
  static const Features features = DetectFeatures();
  if (features.avx512 && (is("") || is("avx512"))) return kAvx512;
  // NEON's vectors are narrower than AVX2's, so as a ceiling it leaves only the scalar path here.
  if (features.avx2 && !is("neon")) return kAvx2;
  return kScalar;
#elif defined(ORDKIT_ARM64)
  return kNeon;
#else
  return kScalar;
#endif
}

}  // namespace ordkit
