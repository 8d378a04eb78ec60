// Linux through the C and C++ libraries: files, mappings, signals, threads and clocks. It names each check that fails.
#include <chrono>
#include <condition_variable>
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <future>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <thread>
#include <unistd.h>
#include <vector>

namespace fs = std::filesystem;
using namespace std::chrono_literals;

static int checks, failures;
#define CHECK(condition) (checks++, (condition) || (failures++, printf("line %d: %s\n", __LINE__, #condition)))

static void files() {
  std::string name = fs::temp_directory_path() / "systemXXXXXX";
  CHECK(mkdtemp(name.data()));
  fs::path top = fs::canonical(name);
  fs::create_directories(top / "a/b");
  std::ofstream(top / "a/b/text") << "12 words";
  fs::create_symlink("a/b", top / "link");
  fs::copy_file(top / "link/text", top / "copy");
  int number = 0;
  std::ifstream(top / "copy") >> number;
  CHECK(number == 12 && fs::file_size(top / "copy") == 8);
  CHECK(fs::canonical(top / "link/../b/text") == top / "a/b/text");
  CHECK(std::distance(fs::recursive_directory_iterator(top), {}) == 5);
  int file = open((top / "copy").c_str(), O_RDWR);
  char *shared = (char *)mmap(nullptr, 8, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0), first = 0;
  shared[0] = '9';
  CHECK(munmap(shared, 8) == 0 && read(file, &first, 1) == 1 && first == '9' && close(file) == 0);
  CHECK(fs::remove_all(top) == 6);
  FILE *unnamed = tmpfile();
  CHECK(fputs("kept", unnamed) >= 0 && fseek(unnamed, 1, SEEK_SET) == 0 && fgetc(unnamed) == 'e');
  CHECK(fs::file_size(fs::read_symlink("/proc/self/exe")) > 0);
}

static char *guarded;
static sigjmp_buf escape;
static volatile sig_atomic_t taken;

static void handle(int signal, void (*handler)(int, siginfo_t *, void *), int flags = 0) {
  struct sigaction action = {};
  action.sa_sigaction = handler, action.sa_flags = SA_SIGINFO | flags;
  sigaction(signal, &action, nullptr);
}

static int recurse(int depth) {
  volatile char room[4000];
  room[0] = depth;
  return depth < 0 ? 0 : recurse(depth + 1) + room[0];
}

static void signals() {
  guarded = (char *)mmap(nullptr, 1L << 36, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  handle(SIGSEGV, [](int, siginfo_t *info, void *) {
    taken = info->si_addr == guarded + 5 && info->si_code == SEGV_ACCERR;
    mprotect(guarded, 4096, PROT_READ | PROT_WRITE);
  });
  ((volatile char *)guarded)[5] = 7;
  CHECK(taken && guarded[5] == 7);

  handle(SIGILL, [](int, siginfo_t *, void *context) { ((ucontext_t *)context)->uc_mcontext.pc += 4, taken = 2; });
  asm volatile("udf #0" ::: "memory");
  CHECK(taken == 2);

  static char room[1 << 18];
  stack_t stack = {room, 0, sizeof room};
  sigaltstack(&stack, nullptr);
  handle(SIGSEGV, [](int, siginfo_t *, void *) { siglongjmp(escape, 1); }, SA_ONSTACK);
  volatile bool overflowed = false;
  if (sigsetjmp(escape, 1)) overflowed = true;
  else taken = recurse(0);
  CHECK(overflowed);

  handle(SIGUSR1, [](int signal, siginfo_t *, void *) { taken = signal; });
  CHECK(raise(SIGUSR1) == 0 && taken == SIGUSR1);
  handle(SIGALRM, [](int signal, siginfo_t *, void *) { taken = signal; });
  itimerval soon = {{0, 0}, {0, 2000}};
  setitimer(ITIMER_REAL, &soon, nullptr);
  while (taken != SIGALRM) {}
}

static void threads() {
  static thread_local int own = 5;
  std::mutex lock;
  std::condition_variable changed;
  long total = 0;
  std::vector<std::thread> pool;
  for (int id = 0; id < 8; id++)
    pool.emplace_back([&, id] {
      own += id;
      for (int round = 0; round < 1000; round++) {
        std::lock_guard<std::mutex> held(lock);
        total += own;
      }
    });
  for (auto &thread : pool) thread.join();
  CHECK(total == 68000 && own == 5);

  std::unique_lock<std::mutex> held(lock);
  auto start = std::chrono::steady_clock::now();
  CHECK(!changed.wait_for(held, 5ms, [] { return false; }) && std::chrono::steady_clock::now() - start >= 5ms);
  auto failing = std::async(std::launch::async, [] { throw 3; });
  try {
    failing.get();
  } catch (int thrown) {
    CHECK(thrown == 3);
  }

  int ends[2];
  char byte = 0;
  CHECK(pipe(ends) == 0);
  std::thread writer([&] { std::this_thread::sleep_for(1ms), (void)!write(ends[1], "x", 1); });
  CHECK(read(ends[0], &byte, 1) == 1 && byte == 'x');
  writer.join();

  pthread_t sleeper;
  void *result = nullptr;
  pthread_create(&sleeper, nullptr, [](void *) -> void * { return pause(), nullptr; }, nullptr);
  std::this_thread::sleep_for(1ms);
  CHECK(pthread_cancel(sleeper) == 0 && pthread_join(sleeper, &result) == 0 && result == PTHREAD_CANCELED);
}

static long vector_bytes() {
  long bytes;
  asm volatile("cntb %0" : "=r"(bytes));
  return bytes;
}

static void machine() {
  char *block = (char *)malloc(1 << 20);
  block[1000] = 1;
  block = (char *)realloc(block, 300 << 20);
  CHECK(block[1000] == 1);
  free(block);
  CHECK(getauxval(AT_HWCAP) & HWCAP_SVE && getauxval(AT_HWCAP2) & HWCAP2_BF16 && sysconf(_SC_NPROCESSORS_ONLN) > 0);
  CHECK((prctl(PR_SVE_GET_VL) & PR_SVE_VL_LEN_MASK) == vector_bytes());
  CHECK(prctl(PR_SVE_SET_VL, 32) == 32 && vector_bytes() == 32);
}

int main() {
  files(), signals(), threads(), machine();
  printf("%d of %d checks pass\n", checks - failures, checks);
  return failures != 0;
}
