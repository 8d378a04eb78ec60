// The functions of @bfsim/bfloat16/math, by MPFR.
//
//   mpfr NAME         For each line "A B" of bfloat16 patterns in hex, prints the result in each of six rounding modes,
//                     with the flags above it from bit 16. A function of one operand ignores B.
//   mpfr hard-powers  Prints each such pair whose power is very near a value or a tie, or is one.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <mpfr.h>

enum { INVALID = 1 << 16, DIVIDE_BY_ZERO = 2 << 16, OVERFLOW = 4 << 16, UNDERFLOW = 8 << 16, INEXACT = 16 << 16 };
enum { SIGN = 0x8000, INFINITE = 0x7f80, QUIET = 0x40, LEAST_NORMAL = 0x80, ONE = 0x3f80 };

static double value_of(unsigned bits) {
  uint32_t word = bits << 16;
  float value;
  memcpy(&value, &word, sizeof value);
  return value;
}

static unsigned bits_of(float value) {
  uint32_t word;
  memcpy(&word, &value, sizeof word);
  return word >> 16;
}

// Every step is rounded so as to err toward 1/2. The bound is then never 0 or 1, and is within 2^-397 of the truth.
static int sigmoid(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t mode) {
  MPFR_DECL_INIT(bound, 400);
  mpfr_rnd_t divisor_mode = mpfr_signbit(x) ? MPFR_RNDD : MPFR_RNDU;
  mpfr_neg(bound, x, MPFR_RNDN);
  mpfr_exp(bound, bound, divisor_mode);
  mpfr_add_ui(bound, bound, 1, divisor_mode);
  mpfr_ui_div(bound, 1, bound, mpfr_signbit(x) ? MPFR_RNDU : MPFR_RNDD);
  mpfr_clear_overflow();
  return mpfr_set(result, bound, mode);
}

static const struct function {
  const char *name;
  int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
} FUNCTIONS[] = {
    {"exp", mpfr_exp},
    {"exp2", mpfr_exp2},
    {"expm1", mpfr_expm1},
    {"log", mpfr_log},
    {"log2", mpfr_log2},
    {"log1p", mpfr_log1p},
    {"sin", mpfr_sin},
    {"cos", mpfr_cos},
    {"tanh", mpfr_tanh},
    {"erf", mpfr_erf},
    {"rsqrt", mpfr_rec_sqrt},
    {"sigmoid", sigmoid},
    {"floor", mpfr_rint_floor},
    {"ceil", mpfr_rint_ceil},
    {"trunc", mpfr_rint_trunc},
    {"roundEven", mpfr_rint_roundeven},
    {"roundAway", mpfr_rint_round},
    {"pow", NULL, mpfr_pow},
    {"fmod", NULL, mpfr_fmod},
    {"remainder", NULL, mpfr_remainder},
};

// Gives MPFR's ternary value, which is 0 if the result is exact.
static int apply(const struct function *f, mpfr_ptr result, unsigned a, unsigned b, mpfr_rnd_t mode) {
  MPFR_DECL_INIT(x, 8);
  MPFR_DECL_INIT(y, 8);
  mpfr_set_d(x, value_of(a), MPFR_RNDN);
  mpfr_set_d(y, value_of(b), MPFR_RNDN);
  mpfr_clear_flags();
  return f->unary ? f->unary(result, x, mode) : f->binary(result, x, y, mode);
}

static int is_nan(unsigned bits) { return (bits & ~SIGN) > INFINITE; }

// The result in one of MPFR's modes, with every flag but underflow. Its NaNs have no bits, so Arm's rule picks them.
static unsigned rounded(const struct function *f, unsigned a, unsigned b, mpfr_rnd_t mode) {
  if (is_nan(a) && !(a & QUIET)) return a | QUIET | INVALID;
  if (is_nan(b) && !(b & QUIET)) return b | QUIET | INVALID;
  MPFR_DECL_INIT(result, 8);
  int ternary = apply(f, result, a, b, mode);
  if (mpfr_nan_p(result)) return is_nan(a) ? a : is_nan(b) ? b : INFINITE | QUIET | INVALID;

  // MPFR's significands are from 1/2 to 1, so these are the exponents of 2^-133 and of 2^127.
  mpfr_exp_t least = mpfr_get_emin(), greatest = mpfr_get_emax();
  mpfr_set_emin(-132);
  mpfr_set_emax(128);
  ternary = mpfr_subnormalize(result, mpfr_check_range(result, ternary, mode), mode);
  mpfr_set_emin(least);
  mpfr_set_emax(greatest);
  unsigned flags = (ternary ? INEXACT : 0) | (mpfr_overflow_p() ? OVERFLOW : 0) | (mpfr_divby0_p() ? DIVIDE_BY_ZERO : 0);
  return flags | bits_of(mpfr_get_flt(result, MPFR_RNDN));
}

static int is_tie(const struct function *f, unsigned a, unsigned b, unsigned up, unsigned down) {
  MPFR_DECL_INIT(result, 9);
  double middle = (value_of(up & 0xffff) + value_of(down & 0xffff)) / 2;
  return apply(f, result, a, b, MPFR_RNDN) == 0 && mpfr_cmp_d(result, middle) == 0;
}

static void print_results(const struct function *f, unsigned a, unsigned b) {
  unsigned even = rounded(f, a, b, MPFR_RNDN), up = rounded(f, a, b, MPFR_RNDU);
  unsigned down = rounded(f, a, b, MPFR_RNDD), inward = rounded(f, a, b, MPFR_RNDZ);
  // MPFR lacks the last two modes, which follow from the others.
  unsigned away = even, odd = inward, underflow = 0;
  if (inward & INEXACT) {
    if (is_tie(f, a, b, up, down)) away = inward & SIGN ? down : up;
    odd |= 1;
    if ((inward & 0x7fff) < LEAST_NORMAL) underflow = UNDERFLOW;
  }
  unsigned results[] = {even, up, down, inward, away, odd};
  for (int mode = 0; mode < 6; mode++) printf("%x%c", results[mode] | underflow, mode < 5 ? ' ' : '\n');
}

// Tries every positive base with every exponent, but for powers that are out of range or within 2^-12 of 1. A double
// is good to 2^-43 here, and a pair is printed if it is within about 2^-28 of a number of 9 bits.
static void print_hard_powers(void) {
  for (unsigned a = 1; a < INFINITE; a++) {
    if (a == ONE) continue;
    double logarithm = log2(value_of(a)), size = fabs(logarithm);
    for (unsigned b = bits_of(0x1p-12 / size); value_of(b) * size < 140; b++) {
      for (unsigned sign = 0; sign <= SIGN; sign += SIGN) {
        double power = exp2(logarithm * value_of(b | sign));
        uint64_t pattern;
        memcpy(&pattern, &power, sizeof pattern);
        if ((pattern + (1 << 24)) % (UINT64_C(1) << 44) < 1 << 25) printf("%x %x\n", a, b | sign);
      }
    }
  }
}

int main(int count, char **arguments) {
  const char *name = count == 2 ? arguments[1] : "";
  if (strcmp(name, "hard-powers") == 0) {
    print_hard_powers();
    return 0;
  }
  for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
    if (strcmp(name, FUNCTIONS[i].name) != 0) continue;
    for (unsigned a, b; scanf("%x %x", &a, &b) == 2;) print_results(&FUNCTIONS[i], a, b);
    return 0;
  }
  fprintf(stderr, "usage: mpfr NAME | hard-powers\n");
  return 2;
}
