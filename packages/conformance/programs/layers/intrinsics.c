// An embedding, an RMS norm, a sigmoid and a strided store around BFloat16 products, in Neon and SVE intrinsics.
#include <arm_neon.h>

#include "../runtime.h"

#define LAYER static __attribute__((noinline)) void

enum { COUNT = 200 };

LAYER embed(float *to, const bfloat16_t *table) {
  for (int i = 0; i < COUNT; i += svcntw()) {
    svbool_t active = svwhilelt_b32(i, (int)COUNT);
    svint32_t scattered = svmul_x(active, svindex_s32(i, 1), 37);
    svint32_t indices = svmls_x(active, scattered, svdiv_x(active, scattered, COUNT), COUNT);
    svuint32_t bits = svld1uh_gather_index_u32(active, (const uint16_t *)table + COUNT, svneg_x(active, indices));
    svst1(active, to + i, svreinterpret_f32(svlsl_x(active, bits, 16)));
  }
}

LAYER rms_norm(float *values, const bfloat16_t *weights) {
  for (int i = 0; i < COUNT; i += 4) {
    bfloat16x8_t pairs = vld1q_bf16(weights + 2 * i);
    float32x4_t squares = vbfdotq_f32(vdupq_n_f32(1e-3f), pairs, pairs), scale = vrsqrteq_f32(squares);
    scale = vmulq_f32(scale, vrsqrtsq_f32(vmulq_f32(squares, scale), scale));
    vst1q_f32(values + i, vcvt_f32_f16(vcvt_f16_f32(vmulq_f32(vld1q_f32(values + i), scale))));
  }
}

LAYER sigmoid_reversed(uint16_t *to, const float *from) {
  for (int i = 0; i < COUNT; i += svcntw()) {
    svbool_t active = svwhilelt_b32(i, (int)COUNT);
    svfloat32_t power = svmul_x(active, svld1(active, from + i), -1.442695f), whole = svrintm_x(active, power);
    svuint32_t sixtyFourths = svcvt_u32_x(active, svmul_x(active, svsub_x(active, power, whole), 64.0f));
    svfloat32_t fraction = svexpa(svadd_x(active, sixtyFourths, 127 << 6));
    svfloat32_t divisor = svadd_x(active, svscale_x(active, fraction, svcvt_s32_x(active, whole)), 1.0f);
    svfloat32_t inverse = svrecpe(divisor);
    inverse = svmul_x(active, inverse, svrecps(inverse, divisor));
    svuint32_t rounded = svreinterpret_u32(svrshrnb(svreinterpret_u32(inverse), 16));
    svst1h_scatter_index(active, to, svindex_s32(COUNT - 1 - i, -1), rounded);
    to[COUNT] += svlastb(active, rounded) ^ svmaxv(active, rounded);
  }
}

void _start(void) {
  static bfloat16_t weights[2 * COUNT];
  static float values[COUNT];
  static uint16_t output[COUNT + 1];
  fill(weights, 2 * COUNT);
  embed(values, weights);
  rms_norm(values, weights);
  sigmoid_reversed(output, values);
  finish(output, sizeof output);
}
