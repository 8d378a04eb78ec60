import { hex } from "@bfsim/state/internal";
import { SLOT_BYTES, SLOT_NAMES, slotOffset } from "./slots.js";

const slots = [
  "pc",
  "nzcv",
  "fpcr",
  "fpsr",
  "fpmr",
  "tpidr_el0",
  "tpidr2_el0",
  "svcr",
  "zt0",
  "p0",
  "z0",
  "ffr",
  "za[0]",
]
  .map((name) => `  .set ${name.replace(/(?<=^[pz])0|\[0\]|_el0/, "").toUpperCase()}_SLOT, ${slotOffset(name)}`)
  .join("\n");

/** Starts a file of records: "bfsim", and the version of their layout. */
export const DATA_MARK = 0x01_00_00_6d_69_73_66_62n;

/** The start of a self-checking program: its macros, and the loop over the records that records.ts writes. */
export const DRIVER = `// A self-checking program from bfsim, for AArch64 Linux. It needs no library:
//   clang --target=aarch64-linux-gnu -nostdlib -static -fuse-ld=lld cases.s -o cases
// Given a file of cases from selfCheckingData as its argument, it runs those and not its own.
// It names each case that fails or that this CPU cannot run. It exits with 0 if some passed and none failed.
  .arch armv8-a+sve+sme
  .set SLOT, ${SLOT_BYTES}
  .set ALL_SLOTS, ${SLOT_NAMES.length * SLOT_BYTES}
${slots}

  .macro address register, symbol
  adrp \\register, \\symbol
  add \\register, \\register, :lo12:\\symbol
  .endm
  .macro syscall number
  mov x8, #\\number
  svc #0
  .endm
  .macro string register, text
  .pushsection .rodata.text, "a"
.Ltext\\@: .asciz "\\text"
  .popsection
  address \\register, .Ltext\\@
  .endm
  .macro say text
  string x0, "\\text"
  bl print
  .endm

// A record: its size; VL and SVL in bytes; where the code starts; where the PC should end; the offset of its
// title; that of why it cannot be run, or 0; spans of address, size and protection, up to a 0; and runs, up to a 0.
// A run is a number of doublewords, their slot or address, the distance to their expected values, and then the values.
  .set LENGTHS, 8
  .set START, 24
  .set END, 32
  .set TITLE, 40
  .set OBSTACLE, 48
  .set SPANS, 56

// x19 is the record, x20 the slots, x21 to x23 count the cases passed, failed and skipped, x24 is the first run,
// x25 counts the case's differences, and x26 is negative without SVE. Nothing uses the stack.
  .text
  .global _start
_start:
  bl catch_signals
  address x19, cases
  ldr x0, [sp] // argc
  cmp x0, #2
  b.lo 1f
  bl map_cases
1:address x20, slots
  mov x21, #0
  mov x22, #0
  mov x23, #0
next_case:
  ldr x0, [x19]
  cbz x0, summary
  ldr x0, [x19, #OBSTACLE]
  add x27, x19, x0
  cbnz x0, skip

  string x27, "this CPU lacks its vector length"
  ldp x9, x10, [x19, #LENGTHS]
  mov x0, #50 // PR_SVE_SET_VL
  mov x1, x9
  bl set_length
  mov x26, x0
  mov x0, #63 // PR_SME_SET_VL
  mov x1, x10
  bl set_length

  add x24, x19, #SPANS
1:ldr x9, [x24], #8
  cbz x9, 2f
  mov x0, x9
  ldp x1, x2, [x24], #16
  mov x3, #0x22 // MAP_PRIVATE | MAP_ANONYMOUS
  mov x4, #-1
  mov x5, #0
  syscall 222 // mmap
  cmp x0, x9
  b.eq 1b
  bl print_title
  say " needs memory at an address that cannot be mapped\\n"
  mov x0, #2
  syscall 93 // exit
2:bl write_runs

  bl load_registers
  string x27, "this CPU lacks its mode or controls"
  cbnz x0, abandon
enter:
  udf #0
leave:
  address x0, signal_number
  ldr x28, [x0]
  bl store_registers
  ldr x0, [x20, #PC_SLOT]
  ldp x1, x2, [x19, #START]
  string x27, "this CPU refuses the instruction"
  cmp x28, #4 // SIGILL
  ccmp x0, x1, #0, eq
  ccmp x0, x2, #4, eq
  b.ne abandon

  mov x25, #0
  bl check_runs
  bl check_the_rest
  bl unmap
  cmp x25, #0
  cinc x21, x21, eq
  cinc x22, x22, ne
advance:
  ldr x0, [x19]
  add x19, x19, x0
  b next_case

abandon:
  bl reset_modes
  bl unmap
  mov x0, #ALL_SLOTS / 8
1:subs x0, x0, #1
  str xzr, [x20, x0, lsl #3]
  b.ne 1b
skip:
  add x23, x23, #1
  bl print_title
  say " skipped: "
  mov x0, x27
  bl print
  say "\\n"
  b advance

summary:
  mov x0, x21
  bl print_decimal
  say " passed, "
  mov x0, x22
  bl print_decimal
  say " failed, "
  mov x0, x23
  bl print_decimal
  say " skipped\\n"
  cmp x22, #0
  ccmp x21, #0, #4, eq
  cset x0, eq
  syscall 93 // exit

map_cases:
  mov x0, #-100 // AT_FDCWD
  ldr x1, [sp, #16]
  mov x2, #0
  syscall 56 // openat
  mov x4, x0
  mov x1, #0
  mov x2, #2 // SEEK_END
  syscall 62 // lseek
  mov x1, x0
  mov x0, #0
  mov x2, #1 // PROT_READ
  mov x3, #2 // MAP_PRIVATE
  mov x5, #0
  syscall 222 // mmap
  tbnz x0, #63, 1f
  ldr x1, [x0], #8
  ldr x2, =${hex(DATA_MARK)}
  cmp x1, x2
  b.ne 1f
  mov x19, x0
  ret
1:say "the argument is no readable file from selfCheckingData\\n"
  mov x0, #2
  syscall 93 // exit

// A CPU with no such vectors at all answers with an error, and may still be able to run the case.
set_length:
  mov x2, #0
  mov x3, #0
  mov x4, #0
  syscall 167 // prctl
  tbnz x0, #63, 1f
  cmp w1, w0, uxth
  b.ne skip
1:ret

unmap:
  add x9, x19, #SPANS
1:ldp x0, x1, [x9], #24
  cbz x0, 2f
  syscall 215 // munmap
  b 1b
2:ret
`;
