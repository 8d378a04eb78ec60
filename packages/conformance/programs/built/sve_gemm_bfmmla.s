	.file	"sve_gemm_bfmmla.c"
	.text
	.globl	_start                          // -- Begin function _start
	.p2align	2
	.type	_start,@function
_start:                                 // @_start
// %bb.0:
	movi	d0, #0000000000000000
	adrp	x9, fill.seed
	mov	w8, #62303                      // =0xf35f
	mov	w10, #26125                     // =0x660d
	ldr	w11, [x9, :lo12:fill.seed]
	mov	x12, xzr
	movk	w8, #15470, lsl #16
	movk	w10, #25, lsl #16
	mov	w13, #43691                     // =0xaaab
	mov	w14, #768                       // =0x300
	mov	w15, #15744                     // =0x3d80
	adrp	x16, a
	add	x16, x16, :lo12:a
.LBB0_1:                                // =>This Inner Loop Header: Depth=1
	madd	w11, w11, w10, w8
	ubfx	w17, w11, #8, #16
	lsr	w18, w11, #8
	tst	w11, #0x7c000000
	mul	w17, w17, w13
	lsr	w17, w17, #25
	msub	w17, w17, w14, w18
	lsr	w18, w11, #31
	orr	w17, w17, w18, lsl #15
	add	w17, w17, w15
	fmov	s1, w17
	fcsel	h1, h0, h1, eq
	str	h1, [x16, x12]
	add	x12, x12, #2
	cmp	x12, #2, lsl #12                // =8192
	b.ne	.LBB0_1
// %bb.2:
	movi	d0, #0000000000000000
	mov	x12, xzr
	mov	w13, #43691                     // =0xaaab
	mov	w14, #768                       // =0x300
	mov	w15, #15744                     // =0x3d80
	adrp	x16, b
	add	x16, x16, :lo12:b
.LBB0_3:                                // =>This Inner Loop Header: Depth=1
	madd	w11, w11, w10, w8
	ubfx	w17, w11, #8, #16
	lsr	w18, w11, #8
	tst	w11, #0x7c000000
	mul	w17, w17, w13
	lsr	w17, w17, #25
	msub	w17, w17, w14, w18
	lsr	w18, w11, #31
	orr	w17, w17, w18, lsl #15
	add	w17, w17, w15
	fmov	s1, w17
	fcsel	h1, h0, h1, eq
	str	h1, [x16, x12]
	add	x12, x12, #2
	cmp	x12, #4, lsl #12                // =16384
	b.ne	.LBB0_3
// %bb.4:
	sub	sp, sp, #48
	stp	x29, x30, [sp, #32]             // 16-byte Folded Spill
	add	x29, sp, #32
	str	w11, [x9, :lo12:fill.seed]
	str	wzr, [sp, #12]
	ldr	w8, [sp, #12]
	cmp	w8, #0
	b.gt	.LBB0_6
.LBB0_5:                                // =>This Inner Loop Header: Depth=1
	bl	kernel
	ldr	w8, [sp, #12]
	add	w8, w8, #1
	str	w8, [sp, #12]
	ldr	w8, [sp, #12]
	cmp	w8, #1
	b.lt	.LBB0_5
.LBB0_6:
	mov	x8, #8997                       // =0x2325
	mov	x11, #435                       // =0x1b3
	mov	x9, xzr
	movk	x8, #33826, lsl #16
	adrp	x10, out
	add	x10, x10, :lo12:out
	movk	x8, #40164, lsl #32
	movk	x11, #256, lsl #32
	movk	x8, #52210, lsl #48
.LBB0_7:                                // =>This Inner Loop Header: Depth=1
	ldrb	w12, [x10, x9]
	add	x9, x9, #1
	cmp	x9, #1, lsl #12                 // =4096
	eor	x8, x8, x12
	mul	x8, x8, x11
	b.ne	.LBB0_7
// %bb.8:
	lsr	x10, x8, #60
	adrp	x9, .L.str
	add	x9, x9, :lo12:.L.str
	ubfx	x11, x8, #56, #4
	ubfx	x12, x8, #52, #4
	ubfx	x13, x8, #48, #4
	ldrb	w10, [x9, x10]
	mov	w0, #1                          // =0x1
	add	x1, sp, #12
	ldrb	w11, [x9, x11]
	ldrb	w12, [x9, x12]
	ldrb	w13, [x9, x13]
	strb	w10, [sp, #12]
	ubfx	x10, x8, #44, #4
	mov	w2, #17                         // =0x11
	strb	w11, [sp, #13]
	ubfx	x11, x8, #40, #4
	strb	w12, [sp, #14]
	ldrb	w10, [x9, x10]
	ubfx	x12, x8, #36, #4
	strb	w13, [sp, #15]
	ldrb	w11, [x9, x11]
	ubfx	x13, x8, #32, #4
	strb	w10, [sp, #16]
	ldrb	w10, [x9, x12]
	lsr	w12, w8, #28
	strb	w11, [sp, #17]
	ldrb	w11, [x9, x13]
	ubfx	x13, x8, #24, #4
	strb	w10, [sp, #18]
	ldrb	w10, [x9, x12]
	ubfx	x12, x8, #20, #4
	strb	w11, [sp, #19]
	ldrb	w11, [x9, x13]
	ubfx	x13, x8, #16, #4
	strb	w10, [sp, #20]
	ldrb	w10, [x9, x12]
	ubfx	x12, x8, #12, #4
	strb	w11, [sp, #21]
	ldrb	w11, [x9, x13]
	ubfx	x13, x8, #8, #4
	strb	w10, [sp, #22]
	ldrb	w10, [x9, x12]
	ubfx	x12, x8, #4, #4
	and	x8, x8, #0xf
	strb	w11, [sp, #23]
	ldrb	w11, [x9, x13]
	ldrb	w8, [x9, x8]
	strb	w10, [sp, #24]
	ldrb	w10, [x9, x12]
	strb	w11, [sp, #25]
	strb	w8, [sp, #27]
	mov	w8, #10                         // =0xa
	strb	w10, [sp, #26]
	strb	w8, [sp, #28]
	mov	w8, #64                         // =0x40
	//APP
	svc	#0
	//NO_APP
	mov	w8, #93                         // =0x5d
	mov	x1, xzr
	mov	x0, xzr
	mov	x2, xzr
	//APP
	svc	#0
	//NO_APP
	ldp	x29, x30, [sp, #32]             // 16-byte Folded Reload
	add	sp, sp, #48
	ret
.Lfunc_end0:
	.size	_start, .Lfunc_end0-_start
                                        // -- End function
	.p2align	2                               // -- Begin function kernel
	.type	kernel,@function
kernel:                                 // @kernel
// %bb.0:
	ptrue	p0.b
	mov	x8, xzr
	adrp	x9, a
	add	x9, x9, :lo12:a
	ptrue	p1.h
	adrp	x10, out
	add	x10, x10, :lo12:out
	adrp	x11, b
	add	x11, x11, :lo12:b
	mov	x12, #256                       // =0x100
.LBB1_1:                                // =>This Loop Header: Depth=1
                                        //     Child Loop BB1_2 Depth 2
                                        //       Child Loop BB1_3 Depth 3
	add	x14, x10, x8, lsl #8
	mov	x13, xzr
	mov	x15, x11
.LBB1_2:                                //   Parent Loop BB1_1 Depth=1
                                        // =>  This Loop Header: Depth=2
                                        //       Child Loop BB1_3 Depth 3
	movi	v1.2d, #0000000000000000
	movi	v0.2d, #0000000000000000
	mov	x16, x15
	mov	x17, x9
	mov	w18, #32                        // =0x20
.LBB1_3:                                //   Parent Loop BB1_1 Depth=1
                                        //     Parent Loop BB1_2 Depth=2
                                        // =>    This Inner Loop Header: Depth=3
	ldr	z2, [x16]
	ld1rqh	{ z3.h }, p0/z, [x17]
	subs	x18, x18, #1
	ld1rqh	{ z4.h }, p0/z, [x17, x12, lsl #1]
	add	x17, x17, #16
	add	x16, x16, #512
	bfmmla	z1.s, z3.h, z2.h
	bfmmla	z0.s, z4.h, z2.h
	b.ne	.LBB1_3
// %bb.4:                               //   in Loop: Header=BB1_2 Depth=2
	bfcvt	z1.h, p0/m, z1.s
	incb	x15
	bfcvtnt	z1.h, p0/m, z0.s
	st1h	{ z1.h }, p1, [x14, x13, lsl #1]
	inch	x13
	cmp	x13, #256
	b.lo	.LBB1_2
// %bb.5:                               //   in Loop: Header=BB1_1 Depth=1
	cmp	x8, #14
	add	x8, x8, #2
	add	x9, x9, #1024
	b.lo	.LBB1_1
// %bb.6:
	ret
.Lfunc_end1:
	.size	kernel, .Lfunc_end1-kernel
                                        // -- End function
	.type	a,@object                       // @a
	.local	a
	.comm	a,8192,2
	.type	b,@object                       // @b
	.local	b
	.comm	b,16384,2
	.type	out,@object                     // @out
	.local	out
	.comm	out,4096,2
	.type	fill.seed,@object               // @fill.seed
	.data
	.p2align	2, 0x0
fill.seed:
	.word	1                               // 0x1
	.size	fill.seed, 4

	.type	.L.str,@object                  // @.str
	.section	.rodata.str1.1,"aMS",@progbits,1
.L.str:
	.asciz	"0123456789abcdef"
	.size	.L.str, 17

	.section	".note.GNU-stack","",@progbits
	.addrsig
	.addrsig_sym a
