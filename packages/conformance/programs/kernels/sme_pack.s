# Transposes pairs of BFloat16 through ZA, which gives the packing that sme2_gemm.s takes.
# void sme_pack(const bf16 in[rows][2 * pairs], bf16 out[pairs][2 * rows], size_t rows, size_t pairs)
# The caller is in streaming mode, with ZA on.

	.GLOBAL	sme_pack
sme_pack:
	CNTW	X9
	MOV	X4, #0
10:	WHILELT	P0.S, X4, X2
	MOV	X5, #0
20:	WHILELT	P1.S, X5, X3
	MUL	X6, X4, X3
	MOV	W12, WZR
30:	PSEL	P2, P1, P0.S[W12, 0]
	ADD	X7, X0, X6, LSL #2
	LD1W	{ZA3H.S[W12, 0]}, P2/Z, [X7, X5, LSL #2]
	ADD	X6, X6, X3
	ADD	W12, W12, #1
	CMP	W12, W9
	BLT	30b
	MUL	X6, X5, X2
	MOV	W13, WZR
40:	PSEL	P2, P0, P1.S[W13, 0]
	ADD	X7, X1, X6, LSL #2
	ST1W	{ZA3V.S[W13, 0]}, P2, [X7, X4, LSL #2]
	ADD	X6, X6, X2
	ADD	W13, W13, #1
	CMP	W13, W9
	BLT	40b
	INCW	X5
	CMP	X5, X3
	B.LT	20b
	INCW	X4
	CMP	X4, X2
	B.LT	10b
	RET
