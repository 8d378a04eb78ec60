/*
 * out = clamp(bias + lhs · rhsᵀ) with BFMOPA, two tiles wide. It enters streaming mode itself.
 *
 * struct { const bf16 *lhs, *rhs; const float *bias; float *out; size_t m, n, k; float low, high; }
 * lhs and rhs hold, for each pair along K, that pair of every row. k is even.
 */
    .arch armv9-a+sme2
    .equ LHS, 0
    .equ RHS, LHS + 8
    .equ BIAS, RHS + 8
    .equ OUT, BIAS + 8
    .equ SIZES, OUT + 8
    .equ BOUNDS, SIZES + 3 * 8

    .macro each_saved_pair op
    \op d8, d9, [sp]
    \op d10, d11, [sp, #16]
    \op d12, d13, [sp, #32]
    \op d14, d15, [sp, #48]
    .endm

    .globl sme2_gemm
sme2_gemm:
    sub     sp, sp, #64
    each_saved_pair stp
    .inst   0xd503477f  // SMSTART
    ptrue   p0.b
    ldp     x1, x2, [x0, #SIZES]
    ld1rw   { z30.s }, p0/Z, [x0, #BOUNDS]
    ld1rw   { z31.s }, p0/Z, [x0, #BOUNDS + 4]
    fmov    z29.s, #1.0
    mov     x3, XZR
.Lrows:
    whilelt p1.s, x3, x1
    mov     x4, #0
.Lcolumns:
    whilelt pn8.s, x4, x2, vlx2
    ldr     x5, [x0, #BIAS]
    ld1w    { z0.s-z1.s }, pn8/z, [x5, x4, lsl #2]
    zero    { za }
    fmopa   za0.s, p0/m, p0/m, z29.s, z0.s
    fmopa   za1.s, p0/m, p0/m, z29.s, z1.s
    ldp     x5, x6, [x0, #LHS]
    ldr     x7, [x0, #SIZES + 16]
.Ldepth:
    ld1w    { z2.s }, p1/z, [x5, x3, lsl #2]
    ld1w    { z0.s, z8.s }, pn8/z, [x6, x4, lsl #2]
    add     x5, x5, x1, lsl #2
    add     x6, x6, x2, lsl #2
    bfmopa  za0.s, p0/M, p0/M, z2.h, z0.h
    bfmopa  za1.s, p0/M, p0/M, z2.h, z8.h
    subs    x7, x7, #2
    b.gt    .Ldepth
    ldr     x5, [x0, #OUT]
    madd    x6, x3, x2, x4
    add     x5, x5, x6, lsl #2
    cntp    x7, p0, p1.s
    mov     w12, #0
.Lstore:
    mova    z0.s, p0/m, za0h.s[w12, 0]
    mov     z1.s, p0/m, za1h.s[w12, 0]
    fclamp  { z0.s-z1.s }, z30.s, z31.s
    st1w    { z0.s, z1.s }, pn8, [x5]
    add     x5, x5, x2, lsl #2
    add     w12, w12, #1
    cmp     x12, x7
    blt     .Lstore
    incw    x4, ALL, MUL #2
    cmp     x4, x2
    blo     .Lcolumns
    incw    x3
    cmp     x3, x1
    bcc     .Lrows
    .inst   0xd503467f  // SMSTOP
    each_saved_pair ldp
    add     sp, sp, #64
    ret
