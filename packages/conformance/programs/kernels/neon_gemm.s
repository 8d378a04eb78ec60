// out = clamp(bias + lhs · rhsᵀ) in tiles of 2 × 4, with BFMMLA. The style is that of generated library kernels:
// arguments in a struct, numeric labels, new instructions as words, and conditions without a dot.
//
// struct { const bf16 *lhs, *rhs; const float *bias; float *out; size_t m, n, k; float low, high; }
// lhs is packed in blocks of 2 rows by 4 along K, and rhs and bias in blocks of 4 columns. m is even.
    .text
    .p2align 4,,11
    .global neon_gemm
    .type neon_gemm, %function
neon_gemm:
    hint 0x22  // bti c
    stp x20, x21, [sp, -32]!
    stp d8, d9, [sp, 16]
    ldr x9, [x0, #0x0]
    ldp x10, x11, [x0, #0x18]
    ldp x12, x13, [x0, #0x28]
    add x20, x0, #0x38
    ld1r { v8.4s }, [x20], #0x4
    ld1r { v9.4s }, [x20]
1:  // Rows
    ldp x14, x15, [x0, #0x8]
    mov x16, x12
    add x17, x10, x12, LSL #2
2:  // Columns
    ldr q2, [x15], #0x10
    mov x21, x9
    mov x20, x13
    zip1 v0.2d, v2.2d, v2.2d
    zip2 v1.2d, v2.2d, v2.2d
3:  // Depth
    ldr q4, [x21], #0x10
    ld1 { v5.8h, v6.8h }, [x14], #0x20
    prfm pldl1keep, [x14, #0x80]
    subs x20, x20, #0x4
    .inst 0x6e45ec80  // bfmmla v0.4s, v4.8h, v5.8h
    .inst 0x6e46ec81  // bfmmla v1.4s, v4.8h, v6.8h
    bgt 3b
    uzp1 v2.2d, v0.2d, v1.2d
    uzp2 v3.2d, v0.2d, v1.2d
    fmin v2.4s, v2.4s, v9.4s
    fmin v3.4s, v3.4s, v9.4s
    fmax v2.4s, v2.4s, v8.4s
    fmax v3.4s, v3.4s, v8.4s
    cmp x16, #0x4
    bge 5f
    tbz x16, #1, 4f
    str d2, [x10], #0x8
    str d3, [x17], #0x8
    tbz x16, #0, 6f
    st1 { v2.s }[2], [x10]
    st1 { v3.s }[2], [x17], #0x4
    b 6f
4:  // One column
    str s2, [x10, #0x0]
    str s3, [x17], #0x4
    b 6f
5:  // Four columns
    st1 { v2.4s }, [x10], #0x10
    st1 { v3.4s }, [x17], #0x10
6:  // Stored
    subs x16, x16, #0x4
    bgt 2b
    mov x9, x21
    mov x10, x17
    subs x11, x11, #0x2
    bne 1b
    ldp d8, d9, [sp, 16]
    ldp x20, x21, [sp], 32
    ret
    .size neon_gemm, .-neon_gemm
