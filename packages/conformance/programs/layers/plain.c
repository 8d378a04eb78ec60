// The layers around a GEMM in plain C, for a compiler to vectorise as it likes.
#include <stdint.h>

#define LAYER __attribute__((noinline)) void

static inline float widen(uint16_t bits) {
  union { uint32_t bits; float value; } pun = {(uint32_t)bits << 16};
  return pun.value;
}

static inline uint16_t narrow(float value) {
  union { float value; uint32_t bits; } pun = {value};
  return (pun.bits + 0x7fff + (pun.bits >> 16 & 1)) >> 16;
}

static inline float exponential(float x) {
  float whole = __builtin_rintf(x * 1.442695f), rest = x - whole * 0.6931472f;
  union { int32_t bits; float value; } power = {((int32_t)whole + 127) << 23};
  return power.value * (1 + rest * (1 + rest * (0.5f + rest * 0.16666667f)));
}

LAYER transpose(uint16_t *restrict to, const uint16_t *from, int rows, int columns) {
  for (int column = 0; column < columns; column++)
    for (int row = 0; row < rows; row++) to[column * rows + row] = from[row * columns + column];
}

LAYER look_up(float *restrict to, const uint16_t *table, const int32_t *indices, int count) {
  for (int i = 0; i < count; i++) to[i] = widen(table[indices[i]]);
}

LAYER layer_norm(float *values, int count) {
  float sum = 0, squares = 0;
  for (int i = 0; i < count; i++) sum += values[i], squares += values[i] * values[i];
  float mean = sum / count, scale = 1 / __builtin_sqrtf(squares / count - mean * mean + 1e-5f);
  for (int i = 0; i < count; i++) values[i] = (values[i] - mean) * scale;
}

LAYER softmax(float *values, int count) {
  float most = values[0], sum = 0;
  for (int i = 0; i < count; i++) most = __builtin_fmaxf(most, values[i]);
  for (int i = 0; i < count; i++) sum += values[i] = exponential(values[i] - most);
  for (int i = 0; i < count; i++) values[i] /= sum;
}

LAYER quantise(uint16_t *restrict to, const float *from, int count) {
  for (int i = 0; i < count; i++) to[i] = narrow(from[i]) ^ (int)__builtin_floorf(from[i] * 999) ^ (int)__builtin_roundf(from[i] * 77);
}

static long linux_call(long number, long a, long b, long c) {
  register long x8 __asm__("x8") = number, x0 __asm__("x0") = a, x1 __asm__("x1") = b, x2 __asm__("x2") = c;
  __asm__ volatile("svc 0" : "+r"(x0) : "r"(x8), "r"(x1), "r"(x2) : "memory");
  return x0;
}

enum { ROWS = 13, COLUMNS = 11, COUNT = ROWS * COLUMNS };
uint16_t input[COUNT], transposed[COUNT], output[COUNT];
int32_t indices[COUNT];
float values[COUNT];

void _start(void) {
  for (uint32_t i = 0; i < COUNT; i++) {
    input[i] = (i * 2654435761u >> 9 & 0x81ff) + 0x3e00;
    indices[i] = i * 37 % COUNT;
  }
  transpose(transposed, input, ROWS, COLUMNS);
  look_up(values, transposed, indices, COUNT);
  layer_norm(values, COUNT);
  softmax(values, COUNT);
  quantise(output, values, COUNT);
  uint64_t hash = 0xcbf29ce484222325;
  for (int i = 0; i < COUNT; i++) hash = (hash ^ output[i]) * 0x100000001b3;
  char line[17];
  for (int i = 0; i < 16; i++) line[i] = "0123456789abcdef"[hash >> (60 - 4 * i) & 15];
  line[16] = '\n';
  linux_call(64, 1, (long)line, sizeof line);
  linux_call(93, 0, 0, 0);
}
