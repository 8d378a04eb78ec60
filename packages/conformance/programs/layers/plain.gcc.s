	.arch armv9-a+crc+bf16
	.file	"plain.c"
	.text
	.align	2
	.p2align 4,,11
	.global	transpose
	.type	transpose, %function
transpose:
.LFB3:
	.cfi_startproc
	cmp	w3, 0
	ble	.L1
	sxtw	x5, w3
	cnth	x4
	sbfiz	x3, x3, 1, 32
	mov	x6, x1
	add	x8, x6, x3
	mov	w7, 0
	mul	x5, x5, x4
	asr	x1, x3, 1
	index	z1.s, #0, w1
.L3:
	cmp	w2, 0
	ble	.L10
	whilelo	p1.s, wzr, w2
	.p2align 3,,7
.L5:
	add	x4, x0, w7, sxtw 1
	mov	x3, x6
	mov	x1, 0
	mov	p0.b, p1.b
	.p2align 3,,7
.L4:
	ld1h	z0.s, p0/z, [x3, z1.s, sxtw 1]
	st1h	z0.s, p0, [x4, x1, lsl 1]
	add	x3, x3, x5
	incw	x1
	whilelo	p0.s, w1, w2
	b.any	.L4
	add	x6, x6, 2
	add	w7, w7, w2
	cmp	x6, x8
	bne	.L5
.L1:
	ret
.L10:
	add	x6, x6, 2
	add	w7, w7, w2
	cmp	x6, x8
	bne	.L3
	ret
	.cfi_endproc
.LFE3:
	.size	transpose, .-transpose
	.align	2
	.p2align 4,,11
	.global	look_up
	.type	look_up, %function
look_up:
.LFB4:
	.cfi_startproc
	cmp	w3, 0
	ble	.L13
	mov	x4, 0
	whilelo	p0.s, wzr, w3
	.p2align 3,,7
.L15:
	ld1w	z0.s, p0/z, [x2, x4, lsl 2]
	ld1h	z0.s, p0/z, [x1, z0.s, sxtw 1]
	lsl	z0.s, z0.s, #16
	st1w	z0.s, p0, [x0, x4, lsl 2]
	incw	x4
	whilelo	p0.s, w4, w3
	b.any	.L15
.L13:
	ret
	.cfi_endproc
.LFE4:
	.size	look_up, .-look_up
	.align	2
	.p2align 4,,11
	.global	layer_norm
	.type	layer_norm, %function
layer_norm:
.LFB5:
	.cfi_startproc
	cmp	w1, 0
	ble	.L17
	movi	v2.2s, #0
	mov	x2, 0
	whilelo	p1.s, wzr, w1
	mov	p0.b, p1.b
	fmov	s1, s2
	.p2align 3,,7
.L19:
	ld1w	z0.s, p0/z, [x0, x2, lsl 2]
	incw	x2
	fadda	s1, p0, s1, z0.s
	fmul	z0.s, z0.s, z0.s
	fadda	s2, p0, s2, z0.s
	whilelo	p0.s, w2, w1
	b.any	.L19
	scvtf	s3, w1
	mov	w2, 50604
	movk	w2, 0x3727, lsl 16
	fmov	s4, w2
	fmov	s0, 1.0e+0
	mov	x2, 0
	fdiv	s1, s1, s3
	fdiv	s2, s2, s3
	mov	z3.s, s1
	fmsub	s1, s1, s1, s2
	fadd	s1, s1, s4
	fsqrt	s1, s1
	fdiv	s1, s0, s1
	mov	z1.s, s1
	.p2align 3,,7
.L20:
	ld1w	z0.s, p1/z, [x0, x2, lsl 2]
	fsub	z0.s, z0.s, z3.s
	fmul	z0.s, z0.s, z1.s
	st1w	z0.s, p1, [x0, x2, lsl 2]
	incw	x2
	whilelo	p1.s, w2, w1
	b.any	.L20
.L17:
	ret
	.cfi_endproc
.LFE5:
	.size	layer_norm, .-layer_norm
	.align	2
	.p2align 4,,11
	.global	softmax
	.type	softmax, %function
softmax:
.LFB6:
	.cfi_startproc
	ldr	s0, [x0]
	cmp	w1, 0
	ble	.L24
	mov	x2, 0
	whilelo	p2.s, wzr, w1
	mov	z0.s, s0
	mov	p0.b, p2.b
	.p2align 3,,7
.L26:
	ld1w	z1.s, p0/z, [x0, x2, lsl 2]
	incw	x2
	fmaxnm	z0.s, p0/m, z0.s, z1.s
	whilelo	p0.s, w2, w1
	b.any	.L26
	movi	v4.2s, #0
	mov	x2, 0
	adrp	x3, .LC0
	add	x3, x3, :lo12:.LC0
	ptrue	p0.b, all
	adrp	x4, .LC1
	fmaxnmv	s0, p0, z0.s
	add	x4, x4, :lo12:.LC1
	ld1rw	z17.s, p0/z, [x3]
	mov	z3.s, s0
	adrp	x3, .LC2
	ld1rw	z16.s, p0/z, [x4]
	add	x3, x3, :lo12:.LC2
	mov	p1.b, p2.b
	ld1rw	z7.s, p0/z, [x3]
	fmov	z6.s, #5.0e-1
	fmov	z5.s, #1.0e+0
	.p2align 3,,7
.L27:
	ld1w	z2.s, p1/z, [x0, x2, lsl 2]
	fsub	z2.s, z2.s, z3.s
	fmul	z0.s, z2.s, z17.s
	frintx	z0.s, p0/m, z0.s
	fmls	z2.s, p0/m, z0.s, z16.s
	fcvtzs	z0.s, p0/m, z0.s
	movprfx	z1, z6
	fmla	z1.s, p0/m, z2.s, z7.s
	add	z0.s, z0.s, #127
	fmad	z1.s, p0/m, z2.s, z5.s
	lsl	z0.s, z0.s, #23
	fmad	z1.s, p0/m, z2.s, z5.s
	fmul	z0.s, z1.s, z0.s
	st1w	z0.s, p1, [x0, x2, lsl 2]
	fadda	s4, p1, s4, z0.s
	incw	x2
	whilelo	p1.s, w2, w1
	b.any	.L27
	mov	x2, 0
	mov	z4.s, s4
	ptrue	p0.b, all
	.p2align 3,,7
.L28:
	ld1w	z0.s, p2/z, [x0, x2, lsl 2]
	fdiv	z0.s, p0/m, z0.s, z4.s
	st1w	z0.s, p2, [x0, x2, lsl 2]
	incw	x2
	whilelo	p2.s, w2, w1
	b.any	.L28
.L24:
	ret
	.cfi_endproc
.LFE6:
	.size	softmax, .-softmax
	.align	2
	.p2align 4,,11
	.global	quantise
	.type	quantise, %function
quantise:
.LFB7:
	.cfi_startproc
	cmp	w2, 0
	ble	.L33
	mov	x3, 0
	adrp	x5, .LC3
	mov	w4, 1117388800
	add	x5, x5, :lo12:.LC3
	ptrue	p0.b, all
	mov	z4.s, w4
	ld1rw	z6.s, p0/z, [x5]
	whilelo	p1.s, wzr, w2
	mov	z5.s, #32767
	.p2align 3,,7
.L35:
	ld1w	z2.s, p1/z, [x1, x3, lsl 2]
	fmul	z3.s, z2.s, z6.s
	fmul	z1.s, z2.s, z4.s
	lsr	z0.s, z2.s, #16
	frintm	z3.s, p0/m, z3.s
	frinta	z1.s, p0/m, z1.s
	fcvtzs	z3.s, p0/m, z3.s
	fcvtzs	z1.s, p0/m, z1.s
	and	z0.s, z0.s, #0x1
	eor	z1.d, z1.d, z3.d
	add	z2.s, z5.s, z2.s
	add	z0.s, z0.s, z2.s
	lsr	z0.s, z0.s, #16
	eor	z0.d, z0.d, z1.d
	st1h	z0.s, p1, [x0, x3, lsl 1]
	incw	x3
	whilelo	p1.s, w3, w2
	b.any	.L35
.L33:
	ret
	.cfi_endproc
.LFE7:
	.size	quantise, .-quantise
	.align	2
	.p2align 4,,11
	.global	_start
	.type	_start, %function
_start:
.LFB9:
	.cfi_startproc
	movi	v0.4s, 0x8f
	adrp	x3, .LANCHOR0
	add	x9, x3, :lo12:.LANCHOR0
	stp	x29, x30, [sp, -48]!
	.cfi_def_cfa_offset 48
	.cfi_offset 29, -48
	.cfi_offset 30, -40
	add	x10, x9, 288
	ptrue	p0.b, all
	mov	x0, 0
	adrp	x1, .LC5
	umov	x2, v0.d[0]
	add	x1, x1, :lo12:.LC5
	mov	x29, sp
	adrp	x4, .LC4
	add	x4, x4, :lo12:.LC4
	ld1rw	z3.s, p0/z, [x1]
	ld1rw	z5.s, p0/z, [x4]
	mov	w1, 143
	dup	z4.q, z0.q[0]
	index	z2.s, #0, #1
	whilelo	p1.s, wzr, w1
	.p2align 3,,7
.L38:
	movprfx	z0, z2
	mul	z0.s, p0/m, z0.s, z5.s
	lsr	z0.s, z0.s, #9
	and	z0.h, z0.h, #0x81ff
	add	z0.h, z0.h, #15872
	st1h	z0.s, p1, [x9, x0, lsl 1]
	mov	z1.d, z2.d
	mul	z1.s, z1.s, #37
	movprfx	z0, z1
	umulh	z0.s, p0/m, z0.s, z3.s
	lsr	z0.s, z0.s, #7
	msb	z0.s, p0/m, z4.s, z1.s
	st1w	z0.s, p1, [x10, x0, lsl 2]
	incw	z2.s
	incw	x0
	whilelo	p1.s, w0, w2
	b.any	.L38
	mov	w2, 13
	add	x0, x9, 864
	mov	x1, x9
	mov	w3, 11
	bl	transpose
	mov	x2, x10
	mov	w3, 143
	add	x5, x9, 1152
	mov	x1, x0
	mov	x0, x5
	bl	look_up
	mov	w1, w3
	bl	layer_norm
	add	x6, x9, 1728
	bl	softmax
	mov	x0, x6
	mov	w2, w1
	mov	x1, x5
	bl	quantise
	mov	x2, 8997
	movk	x2, 0x8422, lsl 16
	mov	x4, 435
	movk	x2, 0x9ce4, lsl 32
	add	x3, x9, 2014
	movk	x2, 0xcbf2, lsl 48
	movk	x4, 0x100, lsl 32
	.p2align 3,,7
.L39:
	ldrh	w1, [x0], 2
	eor	x2, x1, x2
	mul	x2, x2, x4
	cmp	x3, x0
	bne	.L39
	add	x1, sp, 24
	adrp	x5, .LC6
	mov	x4, x1
	add	x5, x5, :lo12:.LC6
	mov	w0, 60
	.p2align 3,,7
.L40:
	lsr	x3, x2, x0
	and	x3, x3, 15
	sub	w0, w0, #4
	ldrb	w3, [x5, x3]
	strb	w3, [x4], 1
	cmn	w0, #4
	bne	.L40
	mov	w3, 10
	mov	x8, 64
	mov	x0, 1
	mov	x2, 17
	strb	w3, [sp, 40]
#APP
// 51 "plain.c" 1
	svc 0
// 0 "" 2
#NO_APP
	mov	x8, 93
	mov	x0, 0
	mov	x1, 0
	mov	x2, 0
#APP
// 51 "plain.c" 1
	svc 0
// 0 "" 2
#NO_APP
	ldp	x29, x30, [sp], 48
	.cfi_restore 30
	.cfi_restore 29
	.cfi_def_cfa_offset 0
	ret
	.cfi_endproc
.LFE9:
	.size	_start, .-_start
	.section	.rodata.str1.8,"aMS",@progbits,1
	.align	3
.LC6:
	.string	"0123456789abcdef"
	.text
	.global	values
	.global	indices
	.global	output
	.global	transposed
	.global	input
	.section	.rodata.cst4,"aM",@progbits,4
	.align	2
.LC0:
	.word	1069066811
	.align	2
.LC1:
	.word	1060205080
	.align	2
.LC2:
	.word	1042983595
	.align	2
.LC3:
	.word	1148829696
	.align	2
.LC4:
	.word	-1640531535
	.align	2
.LC5:
	.word	-450521045
	.bss
	.align	3
	.set	.LANCHOR0,. + 0
	.type	input, %object
	.size	input, 286
input:
	.zero	286
	.zero	2
	.type	indices, %object
	.size	indices, 572
indices:
	.zero	572
	.zero	4
	.type	transposed, %object
	.size	transposed, 286
transposed:
	.zero	286
	.zero	2
	.type	values, %object
	.size	values, 572
values:
	.zero	572
	.zero	4
	.type	output, %object
	.size	output, 286
output:
	.zero	286
	.section	.note.GNU-stack,"",@progbits
