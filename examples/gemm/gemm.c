#include <arm_sme.h>

// Adds up `steps` outer products into the n × n matrix c. For each step, a has a pair of values for each row of c,
// and b a pair for each column.
__arm_new("za") __arm_locally_streaming
void gemm(const bfloat16_t *a, const bfloat16_t *b, float *c, long n, long steps) {
  long tile = svcntw();
  for (long i = 0; i < n; i += tile) {
    for (long j = 0; j < n; j += tile) {
      svbool_t rows = svwhilelt_b16(2 * i, 2 * n), columns = svwhilelt_b16(2 * j, 2 * n);
      svzero_za();
      for (long k = 0; k < steps; k++) {
        svbfloat16_t left = svld1(rows, a + 2 * (k * n + i));
        svbfloat16_t right = svld1(svptrue_b16(), b + 2 * (k * n + j));
        svmopa_za32_m(0, rows, columns, left, right);
      }
      for (long row = 0; row < tile && i + row < n; row++)
        svst1_hor_za32(0, row, svwhilelt_b32(j, n), c + (i + row) * n + j);
    }
  }
}
