// The limit that the benchmark sets beside bfsim: the ordinary tier's arithmetic on 512-bit registers, as native
// loops with no range checks, flags, predicates or dispatch. `lanes N NANOSECONDS` repeats the Nth instruction for
// that long, and prints the nanoseconds of one repeat. With no arguments it prints the width of its vectors.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifndef WIDTH
#if defined(__AVX512BW__)
#define WIDTH 64
#elif defined(__AVX2__)
#define WIDTH 32
#else
#define WIDTH 16
#endif
#endif

typedef uint32_t Bits __attribute__((vector_size(WIDTH)));
typedef int32_t Mask __attribute__((vector_size(WIDTH)));
typedef float Floats __attribute__((vector_size(WIDTH)));

enum { CHUNKS = 64 / WIDTH };
Bits z[16][CHUNKS], za[64][CHUNKS];

#define EACH_CHUNK for (int c = 0; c < CHUNKS; c++)
#define EACH(r, count) for (int r = 0; r < count; r++) EACH_CHUNK

static const union { uint32_t lanes[16]; Bits vector; } counting = {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
#define LANE counting.vector

static inline Floats even(Bits v) { return (Floats)(v << 16); }
static inline Floats odd(Bits v) { return (Floats)(v & 0xffff0000); }
static inline Bits nearest(Floats f) { return (Bits)f + 0x7fff + ((Bits)f << 15 >> 31); }
static inline Bits pack(Floats e, Floats o) { return nearest(e) >> 16 | (nearest(o) & 0xffff0000); }
static inline Bits pair(int row) { return (Bits){0} + z[1][row / (WIDTH / 4)][row % (WIDTH / 4)]; }

static inline Floats add_to_odd(Floats a, Floats b) {
  Floats sum = a + b, error = (b - (sum - a)) + (a - (sum - b));
  Mask inexact = error != 0;
  return (Floats)((Bits)((Mask)sum + ((((Mask)error ^ (Mask)sum) >> 31) & inexact)) | (Bits)inexact >> 31);
}

static inline Bits mul_add(Bits sum, Bits n, Floats m_even, Floats m_odd) {
  return pack(add_to_odd(even(sum), even(n) * m_even), add_to_odd(odd(sum), odd(n) * m_odd));
}

static inline Bits dot(Bits sum, Bits n, Bits m) {
  return (Bits)add_to_odd((Floats)sum, add_to_odd(even(n) * even(m), odd(n) * odd(m)));
}

static void bfadd(void) { EACH_CHUNK z[0][c] = pack(even(z[1][c]) + even(z[2][c]), odd(z[1][c]) + odd(z[2][c])); }
static void bfsub(void) { EACH_CHUNK z[0][c] = pack(even(z[1][c]) - even(z[2][c]), odd(z[1][c]) - odd(z[2][c])); }
static void bfmul(void) { EACH_CHUNK z[0][c] = pack(even(z[1][c]) * even(z[2][c]), odd(z[1][c]) * odd(z[2][c])); }
static void bfadd_in_place(void) { EACH_CHUNK z[3][c] = pack(even(z[3][c]) + even(z[2][c]), odd(z[3][c]) + odd(z[2][c])); }

static void bfmla(void) {
  EACH(r, 4) {
    Floats m = odd(__builtin_shuffle(z[1][c], (LANE & ~3) + 1));
    za[16 * r][c] = mul_add(za[16 * r][c], z[4 + r][c], m, m);
  }
}

static void bfmlal(void) {
  EACH(r, 4) {
    za[16 * r][c] = (Bits)((Floats)za[16 * r][c] + even(z[4 + r][c]) * even(z[8 + r][c]));
    za[16 * r + 1][c] = (Bits)((Floats)za[16 * r + 1][c] + odd(z[4 + r][c]) * odd(z[8 + r][c]));
  }
}

static void bfdot(void) { EACH_CHUNK z[0][c] = dot(z[0][c], z[1][c], z[2][c]); }
static void bfmlalb(void) { EACH_CHUNK z[0][c] = (Bits)((Floats)z[0][c] + even(z[1][c]) * even(z[2][c])); }

static void bfmmla(void) {
  EACH(k, 2) {
    Bits n = __builtin_shuffle(z[1][c], (LANE & ~1) + k), m = __builtin_shuffle(z[2][c], (LANE & ~3) + 2 * (LANE & 1) + k);
    z[0][c] = dot(z[0][c], n, m);
  }
}

static void bfmopa_s(void) { EACH(row, 16) za[4 * row][c] = dot(za[4 * row][c], pair(row), z[2][c]); }

static void bfmopa_h(void) {
  EACH(row, 32) {
    Floats n = row & 1 ? odd(pair(row / 2)) : even(pair(row / 2));
    za[2 * row][c] = mul_add(za[2 * row][c], z[2][c], n, n);
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e9 + time.tv_nsec;
}

// The barrier makes each repeat load and store its registers.
#define TIME(kernel)                                                                                  \
  if (chosen-- == 0) {                                                                                \
    double start = now(), repeats = 0;                                                                \
    for (; now() - start < duration; repeats += 4096)                                                 \
      for (int repeat = 0; repeat < 4096; repeat++) { kernel(); __asm__ volatile("" ::: "memory"); }  \
    printf("%f\n", (now() - start) / repeats);                                                        \
  }

int main(int count, char **arguments) {
  if (count < 3) return printf("%d\n", 8 * WIDTH) < 0;
  int chosen = atoi(arguments[1]);
  double duration = atof(arguments[2]);
  EACH(r, 16) z[r][c] = 0x3f003e80 + (LANE + 16 * r + c) % 97 * 0x30005;
  TIME(bfadd); TIME(bfsub); TIME(bfmul); TIME(bfadd_in_place); TIME(bfmla); TIME(bfmlal);
  TIME(bfdot); TIME(bfmlalb); TIME(bfmmla); TIME(bfmopa_s); TIME(bfmopa_h);
}
