// A 512×512×512 matrix product on all four single-precision tiles, for the benchmark: BFMOPA (widening).
#include "runtime.h"

enum { N = 512, PAIRS = N / 2 };
static bfloat16_t a[PAIRS][2 * N], b[PAIRS][2 * N];
static float out[N][N];

__attribute__((noinline)) static void kernel(void) __arm_streaming __arm_inout("za") {
  svbool_t all = svptrue_b8();
  long side = svcntw();
  for (long m = 0; m < N; m += 2 * side)
    for (long n = 0; n < N; n += 2 * side) {
      svzero_za();
      for (long k = 0; k < PAIRS; k++) {
        svbfloat16_t upper = svld1(all, &a[k][2 * m]), lower = svld1(all, &a[k][2 * (m + side)]);
        svbfloat16_t left = svld1(all, &b[k][2 * n]), right = svld1(all, &b[k][2 * (n + side)]);
        svmopa_za32_m(0, all, all, upper, left), svmopa_za32_m(1, all, all, upper, right);
        svmopa_za32_m(2, all, all, lower, left), svmopa_za32_m(3, all, all, lower, right);
      }
      for (long r = 0; r < side; r++) {
        svst1_hor_za32(0, r, all, &out[m + r][n]), svst1_hor_za32(1, r, all, &out[m + r][n + side]);
        svst1_hor_za32(2, r, all, &out[m + side + r][n]), svst1_hor_za32(3, r, all, &out[m + side + r][n + side]);
      }
    }
}

__arm_locally_streaming __arm_new("za") static void run(void) {
  for (volatile int r = 0; r < REPEAT; r++) kernel();
}

void _start(void) {
  fill(a[0], PAIRS * 2 * N), fill(b[0], PAIRS * 2 * N);
  run();
  finish(out, sizeof out);
}
