// innocent does what looks wrong to a check of the heap or of calls, and is right.
#include <arm_sme.h>
#include <cerrno>
#include <cfenv>
#include <csetjmp>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <cwchar>
#include <dlfcn.h>
#include <malloc.h>
#include <stdexcept>
#include <string>
#include <sys/mman.h>
#include <thread>
#include <ucontext.h>

#define APART __attribute__((noinline))
#define EXPECT(holds) ((holds) || printf("line %d fails\n", __LINE__))

template <class T> static T hidden(T value) {
  asm volatile("" : "+r"(value) : : "memory");
  return value;
}

// Each string ends where its block does, and starts at several alignments.
static void strings(size_t length, size_t skip) {
  char *first = (char *)malloc(skip + length + 1), *b = (char *)malloc(length + 1), *both = (char *)malloc(2 * length + 1);
  char *a = hidden(first + skip);
  memset(a, 'a', length);
  a[length] = 0;
  EXPECT(strlen(hidden(a)) == length && strnlen(a, 500) == length && stpcpy(b, a) == b + length);
  EXPECT(!strcmp(a, hidden(b)) && !strcmp(b, a) && !strncmp(a, b, 500) && !strcasecmp(a, b) && !memcmp(a, b, length + 1));
  EXPECT(!strchr(a, 'z') && !strrchr(a, 'z') && strchrnul(a, 'z') == a + length && rawmemchr(a, 0) == a + length);
  EXPECT(!memchr(a, 'z', length + 1) && !memrchr(a, 'z', length + 1) && !memmem(a, length, "az", 2));
  EXPECT(strspn(a, hidden("ab")) == length && strcspn(a, hidden("yz")) == length && !strpbrk(a, hidden("yz")));
  EXPECT(!strstr(a, hidden("aaz")) && strstr(a, b) == a && !strcasestr(a, "AZ") && !strcoll(a, b));
  EXPECT(strlen(strcat(strncpy(both, a, length + 1), b)) == 2 * length && snprintf(both, length + 1, "%s", a) == (int)length);
  wchar_t *wide = (wchar_t *)calloc(length + 1, sizeof *wide);
  EXPECT(mbstowcs(wide, a, length + 1) == length && wcslen(wide) == length && !wcschr(wide, 'z'));
  for (void *block : {(void *)strdup(a), (void *)first, (void *)b, (void *)both, (void *)wide}) free(hidden(block));
}

static void allocation() {
  void *block;
  errno = 0;
  EXPECT(!hidden(malloc(hidden(SIZE_MAX / 2))) && *hidden(&errno) == ENOMEM && !hidden(calloc(hidden(1UL << 40), 1UL << 40)));
  EXPECT(posix_memalign(&block, hidden(24), 8) == EINVAL && !posix_memalign(&block, 1 << 20, 8192));
  EXPECT((uintptr_t)hidden(block) % (1 << 20) == 0 && malloc_usable_size(block) >= 8192);
  EXPECT(!mprotect(block, 4096, PROT_READ) && !mprotect(block, 4096, PROT_READ | PROT_WRITE));
  strcpy((char *)block, "kept");
  EXPECT(!hidden(realloc(block, hidden(SIZE_MAX / 2))) && !strcmp((char *)(block = reallocarray(block, 5, 1)), "kept"));
  // A first-fault load may reach past the end.
  svsetffr();
  EXPECT(svlastb(svptrue_pat_b8(SV_VL1), svldff1(svptrue_b8(), (uint8_t *)block)) == 'k');
  EXPECT(!realloc(block, 0));
  free(hidden((void *)nullptr));
}

static sigjmp_buf back;

APART static long descend(long depth, void (*leave)()) {
  if (depth == 0) leave();
  if (depth == 5 && sigsetjmp(back, 1)) return 0;
  return hidden(descend(depth - 1, leave)) + depth;
}

APART static long throws(long depth) {
  std::string name(40, 'x');
  if (depth == 0) throw std::runtime_error(name);
  try {
    return hidden(throws(depth - 1)) + depth;
  } catch (const std::exception &) {
    if (depth < 5) throw;
    return 0;
  }
}

static ucontext_t contexts[2];

APART static void yield(int from) { hidden(swapcontext(&contexts[from], &contexts[1 - from])); }

static void coroutines() {
  static long turns;
  getcontext(&contexts[1]);
  contexts[1].uc_stack = {malloc(1 << 16), 0, 1 << 16};
  makecontext(&contexts[1], [] { for (;; turns++) yield(1); }, 0);
  for (int turn = 0; turn < 4; turn++) yield(0);
  EXPECT(*hidden(&turns) == 3);
}

APART static void round_toward(int direction) { hidden(fesetround(direction)); }
APART static long shared(long n) __arm_streaming __arm_inout("za") { return svzero_za(), n + 1; }
__arm_locally_streaming __arm_new("za") APART static long streams(long n) { return shared(shared(n)); }

static void busy(int direction) {
  round_toward(direction);
  for (long n = 0; n < 300; n++) {
    EXPECT(streams(n) == n + 2 && descend(8, [] { siglongjmp(back, 1); }) == 21);
  }
}

int main() {
  for (size_t length : {0, 1, 2, 7, 8, 15, 16, 17, 31, 32, 33, 47, 63, 64, 65, 100})
    for (size_t skip : {0, 1, 9, 15, 4090}) strings(length, skip);
  allocation();
  EXPECT(throws(8) == 21);
  coroutines();
  signal(SIGUSR1, [](int) { free(hidden(malloc(1))); });
  signal(SIGSEGV, [](int) { siglongjmp(back, 1); });
  raise(SIGUSR1);
  EXPECT(descend(8, [] { *hidden((volatile int *)8) = 0; }) == 21);
  std::thread([] { busy(FE_UPWARD); }).join();
  auto spin = [](int direction) {
    round_toward(direction);
    for (long n = 0; n < 20000; n++) EXPECT(streams(n) == n + 2);
  };
  std::thread up(spin, FE_UPWARD), down(spin, FE_DOWNWARD);
  up.join();
  down.join();
#ifndef STATIC
  void *library = dlopen("libresolv.so.2", RTLD_LAZY);
  EXPECT(library && !dlsym(library, "nothing") && dlerror() && !dlclose(library));
#endif
  puts("innocent");
}
