const upTo = (count: number): string => Array.from({ length: count }, (_, n) => n).join(",");

/** Moves Z, P, ZA and ZT0 between the slots and the CPU. x1 is SVCR. An older assembler has no name for ZT0. */
const moveVectors = `
  .macro move_vectors move, move_zt0_at_x2
  tbnz x1, #0, 2f
  tbz x26, #63, 2f
  mov x2, #Z_SLOT
  add x2, x20, x2
  .irp n, ${upTo(32)}
  \\move q\\n, [x2, #\\n * SLOT]
  .endr
  b 3f
2:mov x2, #P_SLOT
  add x2, x20, x2
  .irp n, ${upTo(16)}
  \\move p\\n, [x2]
  add x2, x2, #SLOT
  .endr
  .irp n, ${upTo(32)}
  \\move z\\n, [x2]
  add x2, x2, #SLOT
  .endr
3:tbz x1, #1, 5f
  mov x2, #ZA_SLOT
  add x2, x20, x2
  ldr x3, [x19, #LENGTHS + 8]
  mov w12, #0
4:\\move za[w12, 0], [x2]
  add x2, x2, #SLOT
  add w12, w12, #1
  cmp w12, w3
  b.lo 4b
  mov x2, #ZT0_SLOT
  add x2, x20, x2
  .inst \\move_zt0_at_x2
5:
  .endm
`;

/** The part of a self-checking program that puts the CPU in a case's state, and gets the state back. */
export const SWITCHING = `${moveVectors}
// A case may use every register, so the way in and the way out are both signals. Its code is followed by zeros,
// which are UDF, and a branch lands on zeros or on nothing. Either way the signal's context has the final PC.
catch_signals:
  address x0, signal_stack
  mov x1, #0
  syscall 132 // sigaltstack
  .irp signal, 4, 5, 7, 11 // SIGILL, SIGTRAP, SIGBUS, SIGSEGV
  mov x0, #\\signal
  address x1, signal_action
  mov x2, #0
  mov x3, #8
  syscall 134 // rt_sigaction
  .endr
  ret

// Saves the context at x2, and replaces it. x4 walks through the slots, and x5 through the program's own registers.
  .macro swap_context save, load
  mov x7, #34
1:ldr x9, [x2]
  str x9, [\\save]
  ldr x9, [\\load]
  str x9, [x2], #8
  add x4, x4, #SLOT
  add x5, x5, #8
  subs x7, x7, #1
  b.ne 1b
  .endm

on_signal:
  add x2, x2, #184 // X0 to X30, SP, PC and PSTATE
  ldr x3, [x2, #32 * 8]
  address x4, slots
  address x5, own_registers
  address x6, in_case
  ldr x8, [x6]
  cbnz x8, 2f
  adr x8, enter
  cmp x3, x8
  b.ne 3f
  str x8, [x6]
  swap_context x5, x4
  ret
2:str xzr, [x6]
  address x6, signal_number
  str x0, [x6]
  adr x8, leave
  str x8, [x5, #32 * 8]
  swap_context x4, x5
  ret
// The program's own access to a system register that the CPU lacks is passed over. Reading it back shows the lack.
3:cmp x0, #4 // SIGILL
  b.ne 4f
  add x3, x3, #4
  str x3, [x2, #32 * 8]
  ret
4:say "the program itself crashed\\n"
  mov x0, #2
  syscall 93 // exit

  .macro load_control register, slot
  ldr x2, [x20, #\\slot]
  mov x3, #0
  msr \\register, x2
  mrs x3, \\register
  eor x2, x2, x3
  orr x0, x0, x2
  .endm
  .macro store_control register, slot
  mov x2, #0
  mrs x2, \\register
  str x2, [x20, #\\slot]
  .endm
// Streaming mode has no FFR without FEAT_SME_FA64, and then it reads as all false.
  .macro read_ffr register
  pfalse \\register\\().b
  rdffr \\register\\().b
  .endm

// Gives 0 in x0 if the CPU took it all. A change of mode resets much else, so SVCR goes first.
load_registers:
  mov x0, #0
  load_control s3_3_c4_c2_2, SVCR_SLOT
  cbnz x0, 6f
  mov x1, x3
  tbnz x1, #0, 8f
  tbnz x26, #63, 9f
8:mov x2, #FFR_SLOT
  add x2, x20, x2
  ldr p0, [x2]
  wrffr p0.b
  read_ffr p1
  ptrue p2.b
  eors p1.b, p2/z, p1.b, p0.b
  cinc x0, x0, ne
9:move_vectors ldr, 0xe11f8040
  load_control tpidr_el0, TPIDR_SLOT
  load_control fpcr, FPCR_SLOT
  load_control fpsr, FPSR_SLOT
  load_control s3_3_c4_c4_2, FPMR_SLOT
  load_control s3_3_c13_c0_5, TPIDR2_SLOT
  tbnz x1, #0, 6f
  tbz x26, #63, 6f
  ldr x2, [x19, #LENGTHS] // Without SVE there are only 128 bits.
  sub x2, x2, #16
  orr x0, x0, x2
6:ret

store_registers:
  ldr x2, [x20, #NZCV_SLOT]
  and x2, x2, #0xf0000000
  str x2, [x20, #NZCV_SLOT]
  store_control tpidr_el0, TPIDR_SLOT
  store_control fpcr, FPCR_SLOT
  store_control fpsr, FPSR_SLOT
  store_control s3_3_c4_c4_2, FPMR_SLOT
  store_control s3_3_c13_c0_5, TPIDR2_SLOT
  ldr x3, [x20, #SVCR_SLOT]
  store_control s3_3_c4_c2_2, SVCR_SLOT
  mov x1, x2
  eor x3, x3, x1
  tbz x3, #0, 7f
  mov x2, #P_SLOT // The vectors may have become shorter.
  mov x3, #ZA_SLOT
6:str xzr, [x20, x2]
  add x2, x2, #8
  cmp x2, x3
  b.lo 6b
7:move_vectors str, 0xe13f8040
  tbnz x1, #0, 8f
  tbnz x26, #63, reset_modes
8:read_ffr p0
  mov x2, #FFR_SLOT
  add x2, x20, x2
  str p0, [x2]
reset_modes:
  msr s3_3_c4_c2_2, xzr
  ret

  .data
  .balign 8
signal_stack: .quad stack, 0, 0x40000
signal_action: .quad on_signal, 0x08000004, 0, 0 // SA_ONSTACK | SA_SIGINFO

  .bss
  .balign 16
stack: .skip 0x40000
slots: .skip ALL_SLOTS
own_registers: .skip 34 * 8
in_case: .skip 8
signal_number: .skip 8
  .text
`;
