// SVE as GCC compiles it: intrinsics, and loops that it vectorises. No result depends on the vector length.
#include <arm_sve.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { COUNT = 1003 };
static float x[COUNT], y[COUNT];
static int32_t order[COUNT];
static int8_t left[COUNT], right[COUNT];
static bfloat16_t pairs[2 * COUNT];

static uint32_t hash(const void *data, size_t size) {
  uint32_t sum = 2166136261u;
  for (const unsigned char *byte = data; size--; byte++) sum = (sum ^ *byte) * 16777619u;
  return sum;
}

__attribute__((noinline)) static float gathered_sum(void) {
  float sum = 0;
  for (int i = 0; i < COUNT; i += svcntw()) {
    svbool_t live = svwhilelt_b32(i, COUNT);
    sum = svadda(live, sum, svld1_gather_index(live, x, svld1(live, order + i)));
  }
  return sum;
}

__attribute__((noinline)) static void dot_pairs(void) {
  for (int i = 0; i < COUNT; i += svcntw()) {
    svbool_t live = svwhilelt_b32(i, COUNT);
    svbfloat16_t both = svld1(svwhilelt_b16(2 * i, 2 * COUNT), pairs + 2 * i);
    svst1(live, y + i, svbfdot(svld1(live, y + i), both, both));
  }
}

// A first-faulting load reads past the end of the string without harm.
__attribute__((noinline)) static size_t length_of(const char *text) {
  for (size_t length = 0;;) {
    svsetffr();
    svuint8_t bytes = svldff1(svptrue_b8(), (const uint8_t *)text + length);
    svbool_t loaded = svrdffr(), ends = svcmpeq(loaded, bytes, 0);
    length += svcntp_b8(loaded, svbrkb_z(loaded, ends));
    if (svptest_any(loaded, ends)) return length;
  }
}

int main(void) {
  uint32_t seed = 1;
  for (int i = 0; i < COUNT; i++) {
    seed = seed * 1664525 + 1013904223;
    x[i] = (int32_t)seed / 65536 / 777.0f, order[i] = (seed >> 8) % COUNT, left[i] = seed >> 24, right[i] = seed >> 16;
    uint32_t bits = 0x3f003f00 | (seed & 0x81ff81ff);
    memcpy(pairs + 2 * i, &bits, sizeof bits);
  }
  int32_t products = 0;
  for (int i = 0; i < COUNT; i++) products += left[i] * right[i];
  for (int i = 0; i < COUNT; i++) y[i] = x[i] > 0 ? x[i] / 3 : x[i] * x[i];
  dot_pairs();
  printf("%a %d %08x %zu\n", gathered_sum(), products, hash(y, sizeof y), length_of("scalable vectors, at any length"));
}
