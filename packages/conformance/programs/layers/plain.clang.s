	.file	"plain.c"
	.text
	.globl	transpose                       // -- Begin function transpose
	.p2align	2
	.type	transpose,@function
transpose:                              // @transpose
// %bb.0:
                                        // kill: def $w3 killed $w3 def $x3
	cmp	w3, #1
                                        // kill: def $w2 killed $w2 def $x2
	b.lt	.LBB0_5
// %bb.1:
	ubfiz	x9, x2, #1, #32
	ubfiz	x10, x3, #1, #32
	mov	x8, xzr
	mov	w11, w3
	mov	w12, w2
.LBB0_2:                                // =>This Loop Header: Depth=1
                                        //     Child Loop BB0_3 Depth 2
	cmp	w2, #1
	mov	x13, x12
	mov	x14, x1
	mov	x15, x0
	b.lt	.LBB0_4
.LBB0_3:                                //   Parent Loop BB0_2 Depth=1
                                        // =>  This Inner Loop Header: Depth=2
	ldrh	w16, [x14]
	subs	x13, x13, #1
	add	x14, x14, x10
	strh	w16, [x15], #2
	b.ne	.LBB0_3
.LBB0_4:                                //   in Loop: Header=BB0_2 Depth=1
	add	x8, x8, #1
	add	x0, x0, x9
	add	x1, x1, #2
	cmp	x8, x11
	b.ne	.LBB0_2
.LBB0_5:
	ret
.Lfunc_end0:
	.size	transpose, .Lfunc_end0-transpose
                                        // -- End function
	.globl	look_up                         // -- Begin function look_up
	.p2align	2
	.type	look_up,@function
look_up:                                // @look_up
// %bb.0:
	cmp	w3, #1
	b.lt	.LBB1_3
// %bb.1:
	mov	w8, w3
.LBB1_2:                                // =>This Inner Loop Header: Depth=1
	ldrsw	x9, [x2], #4
	subs	x8, x8, #1
	ldrh	w9, [x1, x9, lsl #1]
	lsl	w9, w9, #16
	str	w9, [x0], #4
	b.ne	.LBB1_2
.LBB1_3:
	ret
.Lfunc_end1:
	.size	look_up, .Lfunc_end1-look_up
                                        // -- End function
	.section	.rodata.cst4,"aM",@progbits,4
	.p2align	2, 0x0                          // -- Begin function layer_norm
.LCPI2_0:
	.word	0x3727c5ac                      // float 9.99999974E-6
	.text
	.globl	layer_norm
	.p2align	2
	.type	layer_norm,@function
layer_norm:                             // @layer_norm
// %bb.0:
	cmp	w1, #1
	b.lt	.LBB2_5
// %bb.1:
	movi	d0, #0000000000000000
	movi	d1, #0000000000000000
	mov	w8, w1
	whilelo	p0.s, xzr, x8
	mov	x9, xzr
.LBB2_2:                                // =>This Inner Loop Header: Depth=1
	ld1w	{ z2.s }, p0/z, [x0, x9, lsl #2]
	incw	x9
	fmul	z3.s, z2.s, z2.s
	fadda	s0, p0, s0, z2.s
	fadda	s1, p0, s1, z3.s
	whilelo	p0.s, x9, x8
	b.mi	.LBB2_2
// %bb.3:
	scvtf	s2, w1
	adrp	x9, .LCPI2_0
	whilelo	p0.s, xzr, x8
	fdiv	s0, s0, s2
	fdiv	s1, s1, s2
	ldr	s2, [x9, :lo12:.LCPI2_0]
	mov	x9, xzr
	fmsub	s1, s0, s0, s1
	mov	z0.s, s0
	fadd	s1, s1, s2
	fmov	s2, #1.00000000
	fsqrt	s1, s1
	fdiv	s1, s2, s1
	mov	z1.s, s1
.LBB2_4:                                // =>This Inner Loop Header: Depth=1
	ld1w	{ z2.s }, p0/z, [x0, x9, lsl #2]
	fsub	z2.s, z2.s, z0.s
	fmul	z2.s, z1.s, z2.s
	st1w	{ z2.s }, p0, [x0, x9, lsl #2]
	incw	x9
	whilelo	p0.s, x9, x8
	b.mi	.LBB2_4
.LBB2_5:
	ret
.Lfunc_end2:
	.size	layer_norm, .Lfunc_end2-layer_norm
                                        // -- End function
	.section	.rodata.cst4,"aM",@progbits,4
	.p2align	2, 0x0                          // -- Begin function softmax
.LCPI3_0:
	.word	0x3fb8aa3b                      // float 1.44269502
.LCPI3_1:
	.word	0x3f317218                      // float 0.693147182
.LCPI3_2:
	.word	0x3e2aaaab                      // float 0.166666672
	.text
	.globl	softmax
	.p2align	2
	.type	softmax,@function
softmax:                                // @softmax
// %bb.0:
	cmp	w1, #1
	b.lt	.LBB3_7
// %bb.1:
	ldr	s0, [x0]
	mov	w8, w1
	mov	x10, x0
	mov	x9, x8
.LBB3_2:                                // =>This Inner Loop Header: Depth=1
	ldr	s1, [x10], #4
	subs	x9, x9, #1
	fmaxnm	s0, s0, s1
	b.ne	.LBB3_2
// %bb.3:
	ptrue	p0.s
	adrp	x9, .LCPI3_0
	add	x9, x9, :lo12:.LCPI3_0
	mov	z1.s, s0
	adrp	x10, .LCPI3_1
	add	x10, x10, :lo12:.LCPI3_1
	movi	d0, #0000000000000000
	mov	z2.s, #0x3f800000
	ld1rw	{ z3.s }, p0/z, [x9]
	adrp	x9, .LCPI3_2
	add	x9, x9, :lo12:.LCPI3_2
	fmov	z4.s, #0.50000000
	ld1rw	{ z5.s }, p0/z, [x10]
	ld1rw	{ z6.s }, p0/z, [x9]
	fmov	z7.s, #1.00000000
	whilelo	p1.s, xzr, x8
	mov	x9, xzr
.LBB3_4:                                // =>This Inner Loop Header: Depth=1
	ld1w	{ z16.s }, p1/z, [x0, x9, lsl #2]
	fsub	z16.s, z16.s, z1.s
	fmul	z17.s, z16.s, z3.s
	frintx	z17.s, p0/m, z17.s
	fmls	z16.s, p0/m, z17.s, z5.s
	fcvtzs	z17.s, p0/m, z17.s
	movprfx	z18, z4
	fmla	z18.s, p0/m, z16.s, z6.s
	lsl	z17.s, z17.s, #23
	add	z17.s, z17.s, z2.s
	fmad	z18.s, p0/m, z16.s, z7.s
	fmad	z16.s, p0/m, z18.s, z7.s
	fmul	z16.s, z16.s, z17.s
	fadda	s0, p1, s0, z16.s
	st1w	{ z16.s }, p1, [x0, x9, lsl #2]
	incw	x9
	whilelo	p1.s, x9, x8
	b.mi	.LBB3_4
// %bb.5:
	mov	z0.s, s0
	whilelo	p1.s, xzr, x8
	mov	x9, xzr
.LBB3_6:                                // =>This Inner Loop Header: Depth=1
	ld1w	{ z1.s }, p1/z, [x0, x9, lsl #2]
	fdiv	z1.s, p0/m, z1.s, z0.s
	st1w	{ z1.s }, p1, [x0, x9, lsl #2]
	incw	x9
	whilelo	p1.s, x9, x8
	b.mi	.LBB3_6
.LBB3_7:
	ret
.Lfunc_end3:
	.size	softmax, .Lfunc_end3-softmax
                                        // -- End function
	.section	.rodata.cst4,"aM",@progbits,4
	.p2align	2, 0x0                          // -- Begin function quantise
.LCPI4_0:
	.word	0x4479c000                      // float 999
	.text
	.globl	quantise
	.p2align	2
	.type	quantise,@function
quantise:                               // @quantise
// %bb.0:
	cmp	w2, #1
	b.lt	.LBB4_3
// %bb.1:
	ptrue	p0.s
	mov	z0.s, #32767                    // =0x7fff
	adrp	x9, .LCPI4_0
	add	x9, x9, :lo12:.LCPI4_0
	mov	w10, #1117388800                // =0x429a0000
	mov	w8, w2
	ld1rw	{ z1.s }, p0/z, [x9]
	mov	z2.s, w10
	whilelo	p1.h, xzr, x8
	mov	x9, xzr
.LBB4_2:                                // =>This Inner Loop Header: Depth=1
	punpklo	p2.h, p1.b
	add	x10, x1, x9, lsl #2
	punpkhi	p3.h, p1.b
	ld1w	{ z3.s }, p2/z, [x1, x9, lsl #2]
	ld1w	{ z4.s }, p3/z, [x10, #1, mul vl]
	lsr	z5.s, z3.s, #16
	fmul	z6.s, z3.s, z1.s
	fmul	z17.s, z3.s, z2.s
	fmul	z7.s, z4.s, z1.s
	lsr	z16.s, z4.s, #16
	fmul	z18.s, z4.s, z2.s
	add	z3.s, z3.s, z0.s
	add	z4.s, z4.s, z0.s
	and	z5.s, z5.s, #0x1
	and	z16.s, z16.s, #0x1
	frintm	z6.s, p0/m, z6.s
	frinta	z17.s, p0/m, z17.s
	frintm	z7.s, p0/m, z7.s
	frinta	z18.s, p0/m, z18.s
	add	z3.s, z3.s, z5.s
	add	z4.s, z4.s, z16.s
	fcvtzs	z6.s, p0/m, z6.s
	fcvtzs	z17.s, p0/m, z17.s
	fcvtzs	z7.s, p0/m, z7.s
	fcvtzs	z18.s, p0/m, z18.s
	lsr	z3.s, z3.s, #16
	lsr	z4.s, z4.s, #16
	eor3	z17.d, z17.d, z6.d, z3.d
	eor3	z18.d, z18.d, z7.d, z4.d
	uzp1	z3.h, z17.h, z18.h
	st1h	{ z3.h }, p1, [x0, x9, lsl #1]
	inch	x9
	whilelo	p1.h, x9, x8
	b.mi	.LBB4_2
.LBB4_3:
	ret
.Lfunc_end4:
	.size	quantise, .Lfunc_end4-quantise
                                        // -- End function
	.globl	_start                          // -- Begin function _start
	.p2align	2
	.type	_start,@function
_start:                                 // @_start
// %bb.0:
	sub	sp, sp, #64
	index	z0.s, #0, #1
	cnth	x9
	mov	w10, #31153                     // =0x79b1
	index	z1.h, #0, #1
	ptrue	p0.h
	movk	w10, #55, lsl #16
	mov	w11, #29331                     // =0x7293
	mov	z2.s, w9
	mov	z4.h, w9
	mov	w9, #143                        // =0x8f
	mov	z5.s, w10
	mov	z6.h, w11
	mov	z3.d, z0.d
	mov	z7.h, w9
	mov	p1.b, p0.b
	mov	x8, xzr
	adrp	x10, input
	add	x10, x10, :lo12:input
	adrp	x11, indices
	add	x11, x11, :lo12:indices
	stp	x29, x30, [sp, #32]             // 16-byte Folded Spill
	incw	z3.s
	stp	x20, x19, [sp, #48]             // 16-byte Folded Spill
	add	x29, sp, #32
.LBB5_1:                                // =>This Inner Loop Header: Depth=1
	mov	z16.d, z1.d
	mul	z17.s, z0.s, z5.s
	mul	z18.s, z3.s, z5.s
	punpklo	p2.h, p1.b
	add	x12, x11, x8, lsl #2
	add	z0.s, z0.s, z2.s
	add	z3.s, z3.s, z2.s
	add	z1.h, z1.h, z4.h
	mul	z16.h, z16.h, #37
	lsr	z18.s, z18.s, #9
	lsr	z17.s, z17.s, #9
	umulh	z19.h, z16.h, z6.h
	uzp1	z17.h, z17.h, z18.h
	and	z17.h, z17.h, #0x81ff
	lsr	z19.h, z19.h, #6
	orr	z17.h, z17.h, #0x3e00
	mls	z16.h, p0/m, z19.h, z7.h
	st1h	{ z17.h }, p1, [x10, x8, lsl #1]
	uunpklo	z18.s, z16.h
	uunpkhi	z16.s, z16.h
	st1w	{ z18.s }, p2, [x11, x8, lsl #2]
	inch	x8
	punpkhi	p2.h, p1.b
	st1w	{ z16.s }, p2, [x12, #1, mul vl]
	whilelo	p1.h, x8, x9
	b.mi	.LBB5_1
// %bb.2:
	adrp	x19, transposed
	add	x19, x19, :lo12:transposed
	adrp	x1, input
	add	x1, x1, :lo12:input
	mov	x0, x19
	mov	w2, #13                         // =0xd
	mov	w3, #11                         // =0xb
	bl	transpose
	adrp	x20, values
	add	x20, x20, :lo12:values
	adrp	x2, indices
	add	x2, x2, :lo12:indices
	mov	x0, x20
	mov	x1, x19
	mov	w3, #143                        // =0x8f
	bl	look_up
	mov	x0, x20
	mov	w1, #143                        // =0x8f
	bl	layer_norm
	mov	x0, x20
	mov	w1, #143                        // =0x8f
	bl	softmax
	adrp	x19, output
	add	x19, x19, :lo12:output
	mov	x1, x20
	mov	x0, x19
	mov	w2, #143                        // =0x8f
	bl	quantise
	mov	x8, #8997                       // =0x2325
	mov	x10, #435                       // =0x1b3
	mov	x9, xzr
	movk	x8, #33826, lsl #16
	movk	x10, #256, lsl #32
	movk	x8, #40164, lsl #32
	movk	x8, #52210, lsl #48
.LBB5_3:                                // =>This Inner Loop Header: Depth=1
	ldrh	w11, [x19, x9]
	add	x9, x9, #2
	cmp	x9, #286
	eor	x8, x8, x11
	mul	x8, x8, x10
	b.ne	.LBB5_3
// %bb.4:
	add	x9, sp, #15
	mov	w10, #60                        // =0x3c
	adrp	x11, .L.str
	add	x11, x11, :lo12:.L.str
.LBB5_5:                                // =>This Inner Loop Header: Depth=1
	lsr	x12, x8, x10
	sub	x10, x10, #4
	cmn	x10, #4
	and	x12, x12, #0xf
	ldrb	w12, [x11, x12]
	strb	w12, [x9], #1
	b.ne	.LBB5_5
// %bb.6:
	mov	w8, #10                         // =0xa
	mov	w0, #1                          // =0x1
	add	x1, sp, #15
	strb	w8, [sp, #31]
	mov	w8, #64                         // =0x40
	mov	w2, #17                         // =0x11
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
	ldp	x20, x19, [sp, #48]             // 16-byte Folded Reload
	ldp	x29, x30, [sp, #32]             // 16-byte Folded Reload
	add	sp, sp, #64
	ret
.Lfunc_end5:
	.size	_start, .Lfunc_end5-_start
                                        // -- End function
	.type	input,@object                   // @input
	.bss
	.globl	input
	.p2align	1, 0x0
input:
	.zero	286
	.size	input, 286

	.type	indices,@object                 // @indices
	.globl	indices
	.p2align	2, 0x0
indices:
	.zero	572
	.size	indices, 572

	.type	transposed,@object              // @transposed
	.globl	transposed
	.p2align	1, 0x0
transposed:
	.zero	286
	.size	transposed, 286

	.type	values,@object                  // @values
	.globl	values
	.p2align	2, 0x0
values:
	.zero	572
	.size	values, 572

	.type	output,@object                  // @output
	.globl	output
	.p2align	1, 0x0
output:
	.zero	286
	.size	output, 286

	.type	.L.str,@object                  // @.str
	.section	.rodata.str1.1,"aMS",@progbits,1
.L.str:
	.asciz	"0123456789abcdef"
	.size	.L.str, 17

	.section	".note.GNU-stack","",@progbits
	.addrsig
	.addrsig_sym input
	.addrsig_sym indices
	.addrsig_sym transposed
	.addrsig_sym values
	.addrsig_sym output
