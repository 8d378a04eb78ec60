#include <arm_bf16.h>
#include <stdio.h>
#include <stdlib.h>

void gemm(const bfloat16_t *a, const bfloat16_t *b, float *c, long n, long steps);

// The C runtimes before GCC 14 lack this routine, which saves a caller's ZA. No caller here has one.
__attribute__((weak)) void __arm_tpidr2_save(void) { abort(); }

int main(void) {
  enum { N = 20, STEPS = 3 };
  bfloat16_t *a = malloc(2 * N * STEPS * sizeof *a), *b = malloc(2 * N * STEPS * sizeof *b);
  float *c = malloc(N * N * sizeof *c);
  for (int i = 0; i < 2 * N * STEPS; i++) a[i] = i % 7, b[i] = i % 5;
  gemm(a, b, c, N, STEPS);

  int wrong = 0;
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < N; j++) {
      float sum = 0;
      for (int k = 0; k < 2 * STEPS; k++) sum += (float)a[2 * (k / 2 * N + i) + k % 2] * b[2 * (k / 2 * N + j) + k % 2];
      wrong += c[i * N + j] != sum;
    }
  }
  printf("%d of %d results are wrong\n", wrong, N * N);
  return wrong > 0;
}
