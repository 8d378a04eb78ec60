	.file	"sme2_gemv_bfmla.c"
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
	adrp	x16, x
	add	x16, x16, :lo12:x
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
	cmp	x12, #256
	b.ne	.LBB0_1
// %bb.2:
	movi	d0, #0000000000000000
	mov	x12, xzr
	mov	w13, #43691                     // =0xaaab
	mov	w14, #768                       // =0x300
	mov	w15, #15744                     // =0x3d80
	adrp	x16, w
	add	x16, x16, :lo12:w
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
	cmp	x12, #32, lsl #12               // =131072
	b.ne	.LBB0_3
// %bb.4:
	sub	sp, sp, #48
	stp	x29, x30, [sp, #32]             // 16-byte Folded Spill
	add	x29, sp, #32
	str	w11, [x9, :lo12:fill.seed]
	bl	run
	mov	x8, #8997                       // =0x2325
	mov	x11, #435                       // =0x1b3
	mov	x9, xzr
	movk	x8, #33826, lsl #16
	adrp	x10, out
	add	x10, x10, :lo12:out
	movk	x8, #40164, lsl #32
	movk	x11, #256, lsl #32
	movk	x8, #52210, lsl #48
.LBB0_5:                                // =>This Inner Loop Header: Depth=1
	ldrb	w12, [x10, x9]
	add	x9, x9, #1
	cmp	x9, #1024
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
	ptrue	p0.h
	mov	w8, wzr
	mov	x9, xzr
	ptrue	pn8.h
	adrp	x10, w+4096
	add	x10, x10, :lo12:w+4096
	adrp	x11, x
	add	x11, x11, :lo12:x
	mov	x12, #-2048                     // =0xfffffffffffff800
	mov	x13, #-1536                     // =0xfffffffffffffa00
	mov	x14, #-1024                     // =0xfffffffffffffc00
	mov	x15, #-512                      // =0xfffffffffffffe00
	mov	x16, #512                       // =0x200
	mov	x17, #1024                      // =0x400
	mov	x18, #1536                      // =0x600
	adrp	x0, out
	add	x0, x0, :lo12:out
.LBB2_1:                                // =>This Loop Header: Depth=1
                                        //     Child Loop BB2_2 Depth 2
	mov	x1, #-8                         // =0xfffffffffffffff8
	mov	x2, x10
	mov	x3, x11
	zero	{za}
.LBB2_2:                                //   Parent Loop BB2_1 Depth=1
                                        // =>  This Inner Loop Header: Depth=2
	ld1rqh	{ z0.h }, p0/z, [x3]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x12, lsl #1]
	add	x1, x1, #8
	cmp	x1, #120
	add	x3, x3, #16
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[0]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x13, lsl #1]
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[1]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x14, lsl #1]
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[2]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x15, lsl #1]
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[3]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2]
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[4]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x16, lsl #1]
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[5]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x17, lsl #1]
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[6]
	ld1h	{ z4.h - z7.h }, pn8/z, [x2, x18, lsl #1]
	add	x2, x2, #2, lsl #12             // =8192
	bfmla	za.h[w8, 0, vgx4], { z4.h - z7.h }, z0.h[7]
	b.lo	.LBB2_2
// %bb.3:                               //   in Loop: Header=BB2_1 Depth=1
	add	x1, x0, x9, lsl #1
	incb	x9, all, mul #2
	incb	x10, all, mul #4
	mov	{ z0.d - z3.d }, za.d[w8, 0, vgx4]
	st1h	{ z0.h - z3.h }, pn8, [x1]
	cmp	x9, #512
	b.lo	.LBB2_1
// %bb.4:
	ret
.Lfunc_end2:
	.size	kernel, .Lfunc_end2-kernel
                                        // -- End function
	.type	x,@object                       // @x
	.local	x
	.comm	x,256,2
	.type	w,@object                       // @w
	.local	w
	.comm	w,131072,2
	.type	out,@object                     // @out
	.local	out
	.comm	out,1024,2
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
	.addrsig_sym x
	.addrsig_sym w
	.addrsig_sym out
