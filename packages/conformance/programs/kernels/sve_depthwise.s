// A depthwise convolution of nine taps through an array of pointers, with named registers and repeats.
// void sve_depthwise(const bf16 *taps[9], const bf16 weights[9][channels], bf16 *out, size_t channels, float bias)

taps     .req x0
weights  .req x1
out      .req x2
channels .req x3
done     .req x4
even     .req z16
odd      .req z17

.macro tap index
  ldr x5, [taps, #8 * \index]
  ld1h z1.h, p0/z, [x5, done, lsl 1]
  ld1h z2.h, p0/z, [x6, done, lsl 1]
  .if \index < 8
    add x6, x6, channels, lsl 1
  .endif
  bfmlalb even.s, z1.h, z2.h; bfmlalt odd.s, z1.h, z2.h
.endm

.section .text.sve_depthwise, "ax", @progbits
.globl sve_depthwise
sve_depthwise:
  .cfi_startproc
  dup z0.s, z0.s[0]
  ptrue p1.s
  mov done, 0
  b 2f
1:
  mov x6, weights
  mov even.d, z0.d
  mov odd.d, z0.d
  .irpc index, 012345678
    tap \index
  .endr
  bfcvt z3.h, p1/m, even.s
  bfcvtnt z3.h, p1/m, odd.s
  st1h z3.h, p0, [out, done, lsl 1]
  inch done
2:
  whilelo p0.h, done, channels
  b.first 1b
  ret lr
  .cfi_endproc
