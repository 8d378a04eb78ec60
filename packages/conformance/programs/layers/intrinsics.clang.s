	.file	"intrinsics.c"
	.text
	.globl	_start                          // -- Begin function _start
	.p2align	2
	.type	_start,@function
_start:                                 // @_start
// %bb.0:
	movi	d0, #0000000000000000
	adrp	x8, fill.seed
	mov	w11, #26125                     // =0x660d
	ldr	w10, [x8, :lo12:fill.seed]
	mov	w12, #62303                     // =0xf35f
	mov	x9, xzr
	movk	w11, #25, lsl #16
	movk	w12, #15470, lsl #16
	mov	w13, #43691                     // =0xaaab
	mov	w14, #768                       // =0x300
	mov	w15, #15744                     // =0x3d80
	adrp	x16, _start.weights
	add	x16, x16, :lo12:_start.weights
.LBB0_1:                                // =>This Inner Loop Header: Depth=1
	madd	w10, w10, w11, w12
	ubfx	w17, w10, #8, #16
	lsr	w18, w10, #8
	tst	w10, #0x7c000000
	mul	w17, w17, w13
	lsr	w17, w17, #25
	msub	w17, w17, w14, w18
	lsr	w18, w10, #31
	orr	w17, w17, w18, lsl #15
	add	w17, w17, w15
	fmov	s1, w17
	fcsel	h1, h0, h1, eq
	str	h1, [x16, x9]
	add	x9, x9, #2
	cmp	x9, #800
	b.ne	.LBB0_1
// %bb.2:
	sub	sp, sp, #48
	stp	x29, x30, [sp, #32]             // 16-byte Folded Spill
	add	x29, sp, #32
	str	w10, [x8, :lo12:fill.seed]
	bl	embed
	bl	rms_norm
	bl	sigmoid_reversed
	mov	x8, #8997                       // =0x2325
	mov	x11, #435                       // =0x1b3
	mov	x9, xzr
	movk	x8, #33826, lsl #16
	adrp	x10, _start.output
	add	x10, x10, :lo12:_start.output
	movk	x8, #40164, lsl #32
	movk	x11, #256, lsl #32
	movk	x8, #52210, lsl #48
.LBB0_3:                                // =>This Inner Loop Header: Depth=1
	ldrb	w12, [x10, x9]
	add	x9, x9, #1
	cmp	x9, #402
	eor	x8, x8, x12
	mul	x8, x8, x11
	b.ne	.LBB0_3
// %bb.4:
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
	.p2align	2                               // -- Begin function embed
	.type	embed,@function
embed:                                  // @embed
// %bb.0:
	mov	w9, #200                        // =0xc8
	mov	x8, xzr
	adrp	x10, _start.weights+400
	add	x10, x10, :lo12:_start.weights+400
	mov	z0.s, w9
	adrp	x11, _start.values
	add	x11, x11, :lo12:_start.values
.LBB1_1:                                // =>This Inner Loop Header: Depth=1
	index	z1.s, w8, #1
	whilelt	p0.s, w8, w9
	mul	z1.s, z1.s, #37
	movprfx	z2, z1
	sdiv	z2.s, p0/m, z2.s, z0.s
	mls	z1.s, p0/m, z2.s, z0.s
	neg	z1.s, p0/m, z1.s
	ld1h	{ z1.s }, p0/z, [x10, z1.s, sxtw #1]
	lsl	z1.s, z1.s, #16
	st1w	{ z1.s }, p0, [x11, x8, lsl #2]
	incw	x8
	cmp	x8, #200
	b.lo	.LBB1_1
// %bb.2:
	ret
.Lfunc_end1:
	.size	embed, .Lfunc_end1-embed
                                        // -- End function
	.p2align	2                               // -- Begin function rms_norm
	.type	rms_norm,@function
rms_norm:                               // @rms_norm
// %bb.0:
	mov	w8, #4719                       // =0x126f
	mov	x9, #-4                         // =0xfffffffffffffffc
	adrp	x10, _start.values
	add	x10, x10, :lo12:_start.values
	movk	w8, #14979, lsl #16
	dup	v0.4s, w8
	adrp	x8, _start.weights
	add	x8, x8, :lo12:_start.weights
.LBB2_1:                                // =>This Inner Loop Header: Depth=1
	mov	v2.16b, v0.16b
	ldr	q1, [x8], #16
	add	x9, x9, #4
	cmp	x9, #196
	bfdot	v2.4s, v1.8h, v1.8h
	frsqrte	v1.4s, v2.4s
	fmul	v2.4s, v2.4s, v1.4s
	frsqrts	v2.4s, v2.4s, v1.4s
	fmul	v1.4s, v1.4s, v2.4s
	ldr	q2, [x10]
	fmul	v1.4s, v2.4s, v1.4s
	fcvtn	v1.4h, v1.4s
	fcvtl	v1.4s, v1.4h
	str	q1, [x10], #16
	b.lo	.LBB2_1
// %bb.2:
	ret
.Lfunc_end2:
	.size	rms_norm, .Lfunc_end2-rms_norm
                                        // -- End function
	.p2align	2                               // -- Begin function sigmoid_reversed
	.type	sigmoid_reversed,@function
sigmoid_reversed:                       // @sigmoid_reversed
// %bb.0:
	mov	w10, #43579                     // =0xaa3b
	mov	w11, #1115684864                // =0x42800000
	mov	z0.s, #8128                     // =0x1fc0
	movk	w10, #49080, lsl #16
	mov	z2.s, w11
	mov	x8, xzr
	mov	z1.s, w10
	cntw	x9
	mov	w10, #199                       // =0xc7
	adrp	x11, _start.values
	add	x11, x11, :lo12:_start.values
	mov	w12, #200                       // =0xc8
	adrp	x13, _start.output
	add	x13, x13, :lo12:_start.output
.LBB3_1:                                // =>This Inner Loop Header: Depth=1
	whilelt	p0.s, w8, w12
	ld1w	{ z3.s }, p0/z, [x11, x8, lsl #2]
	incw	x8
	fmul	z3.s, p0/m, z3.s, z1.s
	cmp	x8, #200
	movprfx	z4, z3
	frintm	z4.s, p0/m, z3.s
	fsub	z3.s, p0/m, z3.s, z4.s
	fcvtzs	z4.s, p0/m, z4.s
	fmul	z3.s, p0/m, z3.s, z2.s
	fcvtzu	z3.s, p0/m, z3.s
	add	z3.s, z3.s, z0.s
	fexpa	z3.s, z3.s
	fscale	z3.s, p0/m, z3.s, z4.s
	fadd	z3.s, p0/m, z3.s, #1.0
	frecpe	z4.s, z3.s
	frecps	z3.s, z4.s, z3.s
	fmul	z3.s, p0/m, z3.s, z4.s
	index	z4.s, w10, #-1
	sub	w10, w10, w9
	rshrnb	z3.h, z3.s, #16
	lastb	w14, p0, z3.s
	st1h	{ z3.s }, p0, [x13, z4.s, sxtw #1]
	ldrh	w16, [x13, #400]
	umaxv	s3, p0, z3.s
	fmov	w15, s3
	eor	w14, w14, w15
	add	w14, w16, w14
	strh	w14, [x13, #400]
	b.lo	.LBB3_1
// %bb.2:
	ret
.Lfunc_end3:
	.size	sigmoid_reversed, .Lfunc_end3-sigmoid_reversed
                                        // -- End function
	.type	_start.weights,@object          // @_start.weights
	.local	_start.weights
	.comm	_start.weights,800,2
	.type	_start.values,@object           // @_start.values
	.local	_start.values
	.comm	_start.values,800,4
	.type	_start.output,@object           // @_start.output
	.local	_start.output
	.comm	_start.output,402,2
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
	.addrsig_sym _start.weights
	.addrsig_sym _start.values
	.addrsig_sym _start.output
