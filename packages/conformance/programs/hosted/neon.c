// Advanced SIMD as GCC compiles it: a BFloat16 product, its quantisation to bytes, and a product of those.
#include <arm_neon.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEPTH = 256 };

int main(void) {
  float *values = malloc(DEPTH * sizeof *values);
  int8_t *bytes = malloc(DEPTH);
  for (int i = 0; i < DEPTH; i++) values[i] = sinf(i * 0.37f) * expf(i / 200.0f);

  float32x4_t tile = vdupq_n_f32(0), largest = tile;
  for (int i = 0; i < DEPTH; i += 8) {
    float32x4_t low = vld1q_f32(values + i), high = vld1q_f32(values + i + 4);
    bfloat16x8_t rows = vcvtq_high_bf16_f32(vcvtq_low_bf16_f32(low), high);
    tile = vbfmmlaq_f32(tile, rows, rows);
    largest = vmaxq_f32(largest, vmaxq_f32(vabsq_f32(low), vabsq_f32(high)));
  }
  float scale = 127 / vmaxvq_f32(largest);
  for (int i = 0; i < DEPTH; i += 8) {
    float32x4x2_t split = vld2q_f32(values + i);
    int16x4_t even = vqmovn_s32(vcvtnq_s32_f32(vmulq_n_f32(split.val[0], scale)));
    int16x4_t odd = vqmovn_s32(vcvtnq_s32_f32(vmulq_n_f32(split.val[1], scale)));
    vst1_s8(bytes + i, vqmovn_s16(vcombine_s16(even, odd)));
  }
  int32x4_t sums = vdupq_n_s32(0);
  for (int i = 0; i < DEPTH; i += 16) {
    int8x16_t row = vld1q_s8(bytes + i);
    sums = vmmlaq_s32(vdotq_s32(sums, row, vrev64q_s8(row)), row, vextq_s8(row, row, 3));
  }
  printf("%a %a %a %d\n", tile[0], tile[1], tile[3], vaddvq_s32(sums));
  free(values), free(bytes);
}
