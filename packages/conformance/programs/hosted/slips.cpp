// slips NAME makes one mistake with the heap or the calling convention. The comment that names it is on the line at
// which it is to be reported, and gives words that the report must have.
#include <arm_neon.h>
#include <arm_sme.h>
#include <cfenv>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string_view>
#include <thread>
#include <unistd.h>
#include <vector>

#define APART __attribute__((noinline))
#define NAKED extern "C" __attribute__((naked, noinline)) void

// Keeps the compiler from knowing a value, or from dropping the work that made it.
template <class T> static T hidden(T value) {
  asm volatile("" : "+r"(value) : : "memory");
  return value;
}

static float *floats(long count) { return hidden((float *)calloc(count, sizeof(float))); }
static volatile float sink;

APART static void gather(const float *from, int last) {
  svbool_t four = svptrue_pat_b32(SV_VL4);
  svint32_t indices = svdupq_s32(0, 1, last, 2);
  sink = svaddv(four, svld1_gather_index(four, from, indices)); // gather: Lane 2 | 9 bytes past the end of a block of 40
}

APART static void scatter(float *to, int last) {
  svst1_scatter_index(svptrue_pat_b32(SV_VL4), to, svdupq_s32(0, last, 1, 2), svdup_f32(1)); // scatter: write before the start | Lane 1 | 4 bytes before
}

APART static void structures(const float *from) {
  svfloat32x3_t pixels = svld3(svptrue_pat_b32(SV_VL4), from); // structures: read past the end | Lane 3
  sink = svaddv(svptrue_b32(), svget3(pixels, 2));
}

__arm_locally_streaming APART static void pair(float *to, long count) {
  svst1(svwhilelt_c32(0L, count, 2), to, svcreate2(svdup_f32(1), svdup_f32(2))); // multi-vector: write past the end | Lane 6
}

__arm_locally_streaming __arm_new("za") APART static void column(const float *from) {
  svld1_ver_za32(0, 0, svptrue_pat_b32(SV_VL4), from); // slice: read past the end | Lane 3
}

APART static void neon(const float *from) {
  sink = vaddvq_f32(vld1q_f32(from + 4)); // neon: read past the end | 1 byte past the end of a block of 28
}

// Only the last of many rounds goes too far, and by then the loop is compiled.
APART static void hot(volatile float *to, long count) {
  for (long i = 0; i <= count; i++) to[i] = 1; // hot: write past the end
}

NAKED loses_x19() { asm("mov x19, #7\nret"); } // x19: x19 not preserved | mov x19, #7
NAKED loses_d9() { asm("mov z9.s, #3\nret"); } // d9: d9 not preserved | mov z9.s
NAKED loses_sp() { asm("sub sp, sp, #32\nret"); } // sp: 32 bytes lower | sub sp, sp
NAKED stays_streaming() { asm("smstart sm\nret"); } // streaming: streaming mode left on | smstart sm
NAKED leaves_za() { asm("smstart za\nret"); } // za: ZA left on | smstart za
NAKED flushes() { asm("mov x0, #1 << 24\nmsr fpcr, x0\nret"); } // fpcr: fpcr not preserved | fenv.h
NAKED misaligns() { asm("sub sp, sp, #8\nstr x0, [sp]\nadd sp, sp, #8\nret"); } // misaligned: misaligned SP | str x0, [sp]
NAKED uses_x18() { asm("add x18, x18, #1\nret"); } // x18: x18 not preserved | Apple
NAKED loses_x20() { asm("add x20, x20, #1\nret"); } // tail-call: x20 not preserved | jumps_away
NAKED jumps_away() { asm("b loses_x20"); }
NAKED sometimes(long) { asm("cbnz x0, 1f\nadd x21, x21, #1\n1: ret"); } // hot-call: x21 not preserved

struct alignas(64) Line {
  char bytes[64];
};

int main(int argc, char **argv) {
  auto is = [name = std::string_view(argc > 1 ? argv[1] : "")](const char *other) { return name == other; };
  float *block = floats(10);
  if (is("gather")) gather(block, hidden(12));
  if (is("scatter")) scatter(block, hidden(-1));
  if (is("structures")) structures(floats(11));
  if (is("multi-vector")) pair(floats(6), hidden(7));
  if (is("slice")) column(floats(3));
  if (is("neon")) neon(floats(7));
  if (is("hot")) hot(floats(50000), hidden(50000));
  if (is("twice")) {
    free(hidden(block));
    free(hidden(block)); // twice: second free | was freed here
  }
  if (is("inside")) hidden(&free)(block + 1); // inside: not the start | at offset 4
  if (is("moved")) {
    hidden(realloc(hidden(block), 8));
    sink = *hidden(block); // moved: read of a freed | realloc
  }
  if (is("deleted")) {
    float *array = hidden(new float[3]);
    delete[] hidden(array);
    *(volatile float *)hidden(array) = 1; // deleted: write to a freed | a freed block of 12 bytes
  }
  if (is("aligned")) sink = hidden(new (std::align_val_t(64)) float[5])[5]; // aligned: a block of 20 bytes
  if (is("empty")) sink = *hidden(new char[0]); // empty: a block of 0 bytes
  if (is("vector")) sink = (*hidden(new std::vector<Line>(2)))[2].bytes[0]; // vector: a block of 128 bytes | std::vector
  if (is("memcpy")) memcpy(floats(20), block, hidden(41)); // memcpy: read past the end | 1 byte past
  if (is("strlen")) sink = strlen((char *)hidden(memset(block, 'a', 40))); // strlen: strlen | ends with a zero byte
  if (is("strcpy")) strcpy(hidden((char *)malloc(5)), hidden("hello")); // strcpy: write past the end
  if (is("system-call")) sink = write(2, (char *)block + 40, hidden(1)); // system-call: A system call reads
  if (is("thread")) std::thread([=] { sink = block[10]; }).join(); // thread: read past the end
  if (is("handler")) {
    signal(SIGUSR1, [](int) { sink = floats(1)[1]; }); // handler: read past the end | main at
    raise(SIGUSR1);
  }
  if (is("x19")) loses_x19();
  if (is("d9")) loses_d9();
  if (is("sp")) loses_sp();
  if (is("streaming")) stays_streaming();
  if (is("za")) leaves_za();
  if (is("fpcr")) fesetround(FE_UPWARD), flushes();
  if (is("misaligned")) misaligns();
  if (is("x18")) uses_x18();
  if (is("tail-call")) jumps_away();
  if (is("hot-call")) for (long left = hidden(50000); left--;) sometimes(left);
  puts("done");
}
