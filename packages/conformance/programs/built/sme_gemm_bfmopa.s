	.file	"sme_gemm_bfmopa.c"
	.text
	.globl	_start                          // -- Begin function _start
	.p2align	2
	.type	_start,@function
_start:                                 // @_start
// %bb.0:
	sub	sp, sp, #48
	movi	d0, #0000000000000000
	adrp	x8, fill.seed
	mov	w9, #62303                      // =0xf35f
	mov	w11, #26125                     // =0x660d
	ldr	w10, [x8, :lo12:fill.seed]
	movk	w9, #15470, lsl #16
	movk	w11, #25, lsl #16
	adrp	x12, a
	add	x12, x12, :lo12:a
	mov	w13, #8960                      // =0x2300
	mov	w14, #43691                     // =0xaaab
	mov	w15, #768                       // =0x300
	mov	w16, #15744                     // =0x3d80
	stp	x29, x30, [sp, #32]             // 16-byte Folded Spill
	add	x29, sp, #32
.LBB0_1:                                // =>This Inner Loop Header: Depth=1
	madd	w10, w10, w11, w9
	ubfx	w17, w10, #8, #16
	lsr	w18, w10, #8
	tst	w10, #0x7c000000
	mul	w17, w17, w14
	lsr	w17, w17, #25
	msub	w17, w17, w15, w18
	lsr	w18, w10, #31
	orr	w17, w17, w18, lsl #15
	add	w17, w17, w16
	fmov	s1, w17
	fcsel	h1, h0, h1, eq
	subs	x13, x13, #1
	str	h1, [x12], #2
	b.ne	.LBB0_1
// %bb.2:
	movi	d0, #0000000000000000
	adrp	x12, b
	add	x12, x12, :lo12:b
	mov	w13, #9600                      // =0x2580
	mov	w14, #43691                     // =0xaaab
	mov	w15, #768                       // =0x300
	mov	w16, #15744                     // =0x3d80
.LBB0_3:                                // =>This Inner Loop Header: Depth=1
	madd	w10, w10, w11, w9
	ubfx	w17, w10, #8, #16
	lsr	w18, w10, #8
	tst	w10, #0x7c000000
	mul	w17, w17, w14
	lsr	w17, w17, #25
	msub	w17, w17, w15, w18
	lsr	w18, w10, #31
	orr	w17, w17, w18, lsl #15
	add	w17, w17, w16
	fmov	s1, w17
	fcsel	h1, h0, h1, eq
	subs	x13, x13, #1
	str	h1, [x12], #2
	b.ne	.LBB0_3
// %bb.4:
	str	w10, [x8, :lo12:fill.seed]
	bl	run
	mov	x8, #8997                       // =0x2325
	mov	x11, #435                       // =0x1b3
	adrp	x9, out
	add	x9, x9, :lo12:out
	movk	x8, #33826, lsl #16
	mov	w10, #21000                     // =0x5208
	movk	x8, #40164, lsl #32
	movk	x11, #256, lsl #32
	movk	x8, #52210, lsl #48
.LBB0_5:                                // =>This Inner Loop Header: Depth=1
	ldrb	w12, [x9], #1
	subs	x10, x10, #1
	eor	x8, x8, x12
	mul	x8, x8, x11
	b.ne	.LBB0_5
// %bb.6:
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
	.p2align	2                               // -- Begin function run
	.type	run,@function
run:                                    // @run
// %bb.0:
	sub	sp, sp, #1120
	stp	d15, d14, [sp]                  // 16-byte Folded Spill
	stp	d13, d12, [sp, #16]             // 16-byte Folded Spill
	stp	d11, d10, [sp, #32]             // 16-byte Folded Spill
	stp	d9, d8, [sp, #48]               // 16-byte Folded Spill
	str	x29, [sp, #1088]                // 8-byte Spill
	add	x29, sp, #1088
	str	x30, [sp, #1096]                // 8-byte Spill
	str	x28, [sp, #1104]                // 8-byte Spill
	sub	sp, sp, #1040
	mrs	x8, TPIDR2_EL0
	cbz	x8, .LBB1_2
// %bb.1:
	bl	__arm_tpidr2_save
	msr	TPIDR2_EL0, xzr
	zero	{za}
.LBB1_2:
	smstart	za
	smstart	sm
	str	wzr, [sp, #12]
	ldr	w8, [sp, #12]
	cmp	w8, #0
	b.gt	.LBB1_4
.LBB1_3:                                // =>This Inner Loop Header: Depth=1
	bl	kernel
	ldr	w8, [sp, #12]
	add	w8, w8, #1
	str	w8, [sp, #12]
	ldr	w8, [sp, #12]
	cmp	w8, #1
	b.lt	.LBB1_3
.LBB1_4:
	smstop	sm
	smstop	za
	add	sp, sp, #1040
	ldp	d9, d8, [sp, #48]               // 16-byte Folded Reload
	ldr	x28, [sp, #1104]                // 8-byte Reload
	ldp	d11, d10, [sp, #32]             // 16-byte Folded Reload
	ldr	x30, [sp, #1096]                // 8-byte Reload
	ldr	x29, [sp, #1088]                // 8-byte Reload
	ldp	d13, d12, [sp, #16]             // 16-byte Folded Reload
	ldp	d15, d14, [sp]                  // 16-byte Folded Reload
	add	sp, sp, #1120
	ret
.Lfunc_end1:
	.size	run, .Lfunc_end1-run
                                        // -- End function
	.p2align	2                               // -- Begin function kernel
	.type	kernel,@function
kernel:                                 // @kernel
// %bb.0:
	rdvl	x14, #1
	mov	x8, xzr
	adrp	x9, a
	add	x9, x9, :lo12:a
	lsr	x14, x14, #4
	adrp	x10, out
	add	x10, x10, :lo12:out
	cntw	x11
	mov	w5, #140                        // =0x8c
	adrp	x13, b
	add	x13, x13, :lo12:b
	mov	w15, #150                       // =0x96
	mov	w16, #75                        // =0x4b
	mov	w17, #1200                      // =0x4b0
	b	.LBB2_2
.LBB2_1:                                //   in Loop: Header=BB2_2 Depth=1
	madd	x10, x14, x17, x10
	incw	x8
	incb	x9
	cmp	x8, #70
	b.hs	.LBB2_9
.LBB2_2:                                // =>This Loop Header: Depth=1
                                        //     Child Loop BB2_4 Depth 2
                                        //       Child Loop BB2_5 Depth 3
                                        //       Child Loop BB2_7 Depth 3
	lsl	x0, x8, #1
	mov	x18, xzr
	mov	x1, x13
	whilelt	p0.h, x0, x5
	mov	x0, x10
	b	.LBB2_4
.LBB2_3:                                //   in Loop: Header=BB2_4 Depth=2
	incw	x18
	incb	x1
	incb	x0
	cmp	x18, #75
	b.hs	.LBB2_1
.LBB2_4:                                //   Parent Loop BB2_2 Depth=1
                                        // =>  This Loop Header: Depth=2
                                        //       Child Loop BB2_5 Depth 3
                                        //       Child Loop BB2_7 Depth 3
	lsl	x2, x18, #1
	mov	x3, x9
	mov	w4, #64                         // =0x40
	zero	{za}
	whilelt	p1.h, x2, x15
	mov	x2, x1
.LBB2_5:                                //   Parent Loop BB2_2 Depth=1
                                        //     Parent Loop BB2_4 Depth=2
                                        // =>    This Inner Loop Header: Depth=3
	ld1h	{ z0.h }, p0/z, [x3]
	ld1h	{ z1.h }, p1/z, [x2]
	subs	x4, x4, #1
	add	x3, x3, #280
	add	x2, x2, #300
	bfmopa	za0.s, p0/m, p1/m, z0.h, z1.h
	b.ne	.LBB2_5
// %bb.6:                               //   in Loop: Header=BB2_4 Depth=2
	whilelt	p1.s, x18, x16
	mov	w2, #1                          // =0x1
	mov	x3, x0
.LBB2_7:                                //   Parent Loop BB2_2 Depth=1
                                        //     Parent Loop BB2_4 Depth=2
                                        // =>    This Inner Loop Header: Depth=3
	sub	w12, w2, #1
	cmp	x2, x11
	st1w	{za0h.s[w12, 0]}, p1, [x3]
	b.hs	.LBB2_3
// %bb.8:                               //   in Loop: Header=BB2_7 Depth=3
	add	x12, x8, x2
	add	x3, x3, #300
	add	x2, x2, #1
	cmp	x12, #70
	b.lo	.LBB2_7
	b	.LBB2_3
.LBB2_9:
	ret
.Lfunc_end2:
	.size	kernel, .Lfunc_end2-kernel
                                        // -- End function
	.type	a,@object                       // @a
	.local	a
	.comm	a,17920,2
	.type	b,@object                       // @b
	.local	b
	.comm	b,19200,2
	.type	out,@object                     // @out
	.local	out
	.comm	out,21000,4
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
	.addrsig_sym b
	.addrsig_sym out
