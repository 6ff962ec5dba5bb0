//go:build !purego

#include "textflag.h"

// MASKS points AX at a mask for the first min(CX, 16) lanes. It uses BX.
#define MASKS \
	MOVQ $16, BX; \
	CMPQ CX, BX; \
	CMOVQLT CX, BX; \
	SHLQ $3, BX; \
	LEAQ ·masks+128(SB), AX; \
	SUBQ BX, AX

#define LOAD_MASKS \
	MASKS; \
	VMOVDQU (AX), Y12; \
	VMOVDQU 32(AX), Y13; \
	VMOVDQU 64(AX), Y14; \
	VMOVDQU 96(AX), Y15

// A step folds four numbers of a row, and the weight in Y8, into a sum.
#define PRODUCT(from, sum) VFMADD231PD from, Y8, sum
#define GAP(from, sum) VSUBPD from, Y8, Y9; VFMADD231PD Y9, Y9, sum

// SWEEP keeps 32 sums in registers while it runs down the rows, and then at most 16 under a mask.
// DI and CX are the sums, SI and R8 the weights, DX the rows and R9 their stride.
#define SWEEP(STEP) \
	SHLQ $3, R9; \
tile: \
	CMPQ CX, $32; \
	JLT tail; \
	VMOVUPD (DI), Y0; VMOVUPD 32(DI), Y1; VMOVUPD 64(DI), Y2; VMOVUPD 96(DI), Y3; \
	VMOVUPD 128(DI), Y4; VMOVUPD 160(DI), Y5; VMOVUPD 192(DI), Y6; VMOVUPD 224(DI), Y7; \
	MOVQ DX, AX; \
	XORQ BX, BX; \
tileRow: \
	VBROADCASTSD (SI)(BX*8), Y8; \
	STEP(0(AX), Y0); STEP(32(AX), Y1); STEP(64(AX), Y2); STEP(96(AX), Y3); \
	STEP(128(AX), Y4); STEP(160(AX), Y5); STEP(192(AX), Y6); STEP(224(AX), Y7); \
	ADDQ R9, AX; \
	INCQ BX; \
	CMPQ BX, R8; \
	JLT tileRow; \
	VMOVUPD Y0, (DI); VMOVUPD Y1, 32(DI); VMOVUPD Y2, 64(DI); VMOVUPD Y3, 96(DI); \
	VMOVUPD Y4, 128(DI); VMOVUPD Y5, 160(DI); VMOVUPD Y6, 192(DI); VMOVUPD Y7, 224(DI); \
	ADDQ $256, DI; \
	ADDQ $256, DX; \
	SUBQ $32, CX; \
	JMP tile; \
tail: \
	CMPQ CX, $0; \
	JLE done; \
	LOAD_MASKS; \
	VMASKMOVPD (DI), Y12, Y0; VMASKMOVPD 32(DI), Y13, Y1; VMASKMOVPD 64(DI), Y14, Y2; VMASKMOVPD 96(DI), Y15, Y3; \
	MOVQ DX, AX; \
	XORQ BX, BX; \
tailRow: \
	VBROADCASTSD (SI)(BX*8), Y8; \
	VMASKMOVPD (AX), Y12, Y4; VMASKMOVPD 32(AX), Y13, Y5; VMASKMOVPD 64(AX), Y14, Y6; VMASKMOVPD 96(AX), Y15, Y7; \
	STEP(Y4, Y0); STEP(Y5, Y1); STEP(Y6, Y2); STEP(Y7, Y3); \
	ADDQ R9, AX; \
	INCQ BX; \
	CMPQ BX, R8; \
	JLT tailRow; \
	VMASKMOVPD Y0, Y12, (DI); VMASKMOVPD Y1, Y13, 32(DI); VMASKMOVPD Y2, Y14, 64(DI); VMASKMOVPD Y3, Y15, 96(DI); \
	ADDQ $128, DI; \
	ADDQ $128, DX; \
	SUBQ $16, CX; \
	JMP tail; \
done: \
	VZEROUPPER

TEXT ·combineWide(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ weights_base+24(FP), SI
	MOVQ weights_len+32(FP), R8
	MOVQ rows_base+48(FP), DX
	MOVQ stride+72(FP), R9
	SWEEP(PRODUCT)
	RET

TEXT ·gapsWide(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ weights_base+24(FP), SI
	MOVQ weights_len+32(FP), R8
	MOVQ rows_base+48(FP), DX
	MOVQ stride+72(FP), R9
	SWEEP(GAP)
	RET

#define DOT(offset, sum) VMOVUPD offset(SI), Y4; VFMADD231PD offset(DI), Y4, sum
#define DOT_TAIL(offset, mask, sum) VMASKMOVPD offset(SI), mask, Y4; VMASKMOVPD offset(DI), mask, Y5; VFMADD231PD Y5, Y4, sum

TEXT ·dotWide(SB), NOSPLIT, $0-56
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

tile:
	CMPQ CX, $16
	JLT  tail
	DOT(0, Y0)
	DOT(32, Y1)
	DOT(64, Y2)
	DOT(96, Y3)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JMP  tile

tail:
	TESTQ CX, CX
	JEQ   sum
	LOAD_MASKS
	DOT_TAIL(0, Y12, Y0)
	DOT_TAIL(32, Y13, Y1)
	DOT_TAIL(64, Y14, Y2)
	DOT_TAIL(96, Y15, Y3)

sum:
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET

#define TERM(index) VBROADCASTSD ·decayConstants+(8*index)(SB), Y4; VFMADD213PD Y4, Y3, Y1

// DECAY turns squares in Y0 into their roots r, and sets Y1 to exp(−r) and Y3 to 1 + r. Adding 1.5·2⁵² rounds
// n into the low bits, from where a shift adds it to the exponent.
#define DECAY \
	VSQRTPD Y0, Y0; \
	VMINPD Y0, Y8, Y0; \
	VMOVAPD Y10, Y2; \
	VFMADD231PD Y9, Y0, Y2; \
	VSUBPD Y10, Y2, Y3; \
	VFMSUB213PD Y0, Y11, Y3; \
	VBROADCASTSD ·decayConstants+32(SB), Y1; \
	TERM(5); TERM(6); TERM(7); TERM(8); TERM(9); TERM(10); TERM(11); TERM(12); TERM(13); TERM(14); TERM(15); TERM(15); \
	VPSLLQ $52, Y2, Y2; \
	VPADDQ Y2, Y1, Y1; \
	VADDPD Y4, Y0, Y3

// These turn squares in Y0 into values in Y2 and slopes in Y1.
#define MATERN32 \
	DECAY; \
	VMULPD Y3, Y1, Y2

#define MATERN52 \
	DECAY; \
	VMULPD Y7, Y0, Y2; \
	VFMADD213PD Y3, Y0, Y2; \
	VMULPD Y1, Y2, Y2; \
	VMULPD Y7, Y3, Y3; \
	VMULPD Y3, Y1, Y1

// CORRELATE applies a kernel to the CX values at SI, and puts the slopes at DX.
#define CORRELATE(KERNEL) \
	VBROADCASTSD ·decayConstants+128(SB), Y7; \
	VBROADCASTSD ·decayConstants+0(SB), Y8; \
	VBROADCASTSD ·decayConstants+8(SB), Y9; \
	VBROADCASTSD ·decayConstants+16(SB), Y10; \
	VBROADCASTSD ·decayConstants+24(SB), Y11; \
four: \
	CMPQ    CX, $4; \
	JLT     tail; \
	VMOVUPD (SI), Y0; \
	KERNEL; \
	VMOVUPD Y2, (SI); \
	VMOVUPD Y1, (DX); \
	ADDQ    $32, SI; \
	ADDQ    $32, DX; \
	SUBQ    $4, CX; \
	JMP     four; \
tail: \
	TESTQ      CX, CX; \
	JEQ        done; \
	MASKS; \
	VMOVDQU    (AX), Y12; \
	VMASKMOVPD (SI), Y12, Y0; \
	KERNEL; \
	VMASKMOVPD Y2, Y12, (SI); \
	VMASKMOVPD Y1, Y12, (DX); \
done: \
	VZEROUPPER

TEXT ·matern32Wide(SB), NOSPLIT, $0-48
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	MOVQ slopes_base+24(FP), DX
	CORRELATE(MATERN32)
	RET

TEXT ·matern52Wide(SB), NOSPLIT, $0-48
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	MOVQ slopes_base+24(FP), DX
	CORRELATE(MATERN52)
	RET
