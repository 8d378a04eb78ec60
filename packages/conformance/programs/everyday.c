// Plain C of other kinds than scalar.c has. -DWORK=switching, hashing or dividing picks one.
#include "runtime.h"

enum { OPERATIONS = 4096, SLOTS = 1 << 14, WORDS = 6000 };
static uint64_t out[4];

static uint32_t draw(void) {
  static uint32_t seed = 7;
  return (seed = seed * 1664525 + 1013904223) >> 8;
}

// An interpreter of random bytecode, whose switch becomes a table of jumps.
static void switching(void) {
  static uint8_t code[OPERATIONS];
  if (!out[3]++)
    for (int i = 0; i < OPERATIONS; i++) code[i] = i % 64 < 48 ? i * 7 % 12 : draw() % 12;
  uint64_t a = out[0] | 1, b = out[1], stack[16];
  for (int i = 0; i < 16; i++) stack[i] = a * i;
  for (int i = 0, top = 0; i < OPERATIONS; i++) {
    switch (code[i]) {
      case 0: a += b; break;
      case 1: b ^= a >> 7; break;
      case 2: a *= 0x9e3779b97f4a7c15; break;
      case 3: stack[top++ & 15] = a; break;
      case 4: b += stack[--top & 15]; break;
      case 5: a = a << 9 | a >> 55; break;
      case 6: i += a & 1; break;
      case 7: b -= (int8_t)a; break;
      case 8: a = a < b ? b - a : a - b; break;
      case 9: a ^= __builtin_bswap64(b); break;
      case 10: b += __builtin_clzll(a | 1); break;
      default: a += i;
    }
  }
  out[0] = a, out[1] = b;
}

// Short strings hashed a byte at a time into a table with open addressing.
static void hashing(void) {
  static struct { uint32_t hash, count; } table[SLOTS];
  static uint8_t text[WORDS * 16];
  if (!out[3]++)
    for (int i = 0; i < WORDS * 16; i++) text[i] = i % 16 > 3 + draw() % 24 || i % 16 == 15 ? 0 : 'a' + draw() % 6;
  for (int word = 0; word < WORDS; word++) {
    uint32_t hash = 2166136261;
    for (const uint8_t *letter = text + 16 * word; *letter; letter++) hash = (hash ^ *letter) * 16777619;
    uint32_t slot = hash % SLOTS;
    while (table[slot].count && table[slot].hash != hash) slot = (slot + 1) % SLOTS;
    table[slot].hash = hash;
    out[0] += ++table[slot].count * slot;
  }
}

// Euclid's algorithm, digits in a base that is not constant, and signed quotients.
static void dividing(void) {
  for (int i = 0; i < 500; i++) {
    uint64_t a = (uint64_t)draw() * draw() + 1, b = draw() + 1;
    for (uint32_t rest = a, base = 3 + i % 13; rest; rest /= base) out[1] += rest % base;
    out[2] += (int64_t)(b - a) / (int32_t)(b | 1);
    while (b) {
      uint64_t remainder = a % b;
      a = b, b = remainder;
    }
    out[0] += a;
  }
}

void _start(void) {
  for (volatile int r = 0; r < REPEAT; r++) {
    WORK();
    __asm__ volatile("" ::: "memory");
  }
  finish(out, sizeof out);
}
