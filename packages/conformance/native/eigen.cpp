// The peer for the bulk functions: prints Eigen's nanoseconds an element to narrow, widen and add.
#include <Eigen/Core>
#include <chrono>
#include <cstdio>

constexpr int kCount = 1 << 20;

template <typename Work>
void Time(Work work) {
  double best = 1e18;
  for (int round = 0; round < 200; round++) {
    auto start = std::chrono::steady_clock::now();
    work();
    __asm__ volatile("" ::: "memory");
    best = std::min(best, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("%f\n", best / kCount);
}

int main() {
  using Halves = Eigen::Array<Eigen::bfloat16, Eigen::Dynamic, 1>;
  Eigen::ArrayXf floats = 4 * Eigen::ArrayXf::Random(kCount), widened(kCount);
  Halves a(kCount), b = floats.reverse().cast<Eigen::bfloat16>(), sum(kCount);
  __asm__ volatile("" ::"r"(a.data()), "r"(widened.data()), "r"(sum.data()));
  Time([&] { a = floats.cast<Eigen::bfloat16>(); });
  Time([&] { widened = a.cast<float>(); });
  Time([&] { sum = a + b; });
}
