#include <arm_sve.h>

float dot(const float *a, const float *b, int count) {
  svfloat32_t sums = svdup_f32(0);
  for (int i = 0; i < count; i += svcntw()) {
    svbool_t live = svwhilelt_b32(i, count);
    sums = svmla_m(live, sums, svld1(live, a + i), svld1(live, b + i));
  }
  return svaddv(svptrue_b32(), sums);
}
