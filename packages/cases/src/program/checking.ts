import { SLOT_NAMES } from "./slots.js";

const names = SLOT_NAMES.map((name) => `"${name}"`).join(", ");

/** The part of a self-checking program that writes a case's values, compares them afterwards, and reports. */
export const CHECKING = `
// Reads a run at x9: x10 is its count, x11 where it goes, x12 its expected values, and x9 its initial ones.
  .macro next_run end
  ldr x10, [x9], #8
  cbz x10, \\end
  ldp x11, x12, [x9], #16
  add x12, x9, x12
  add x0, x20, x11
  cmp x11, #0x20, lsl #12
  csel x11, x0, x11, lo
  .endm

write_runs:
  mov x9, x24
1:next_run 3f
  add x12, x12, x10, lsl #3
2:ldr x0, [x9], #8
  str x0, [x11], #8
  subs x10, x10, #1
  b.ne 2b
  mov x9, x12
  b 1b
3:ldp x10, x0, [x24] // The code is the first run.
4:dc cvau, x0
  dsb ish
  ic ivau, x0
  add x0, x0, #8
  subs x10, x10, #1
  b.ne 4b
  dsb ish
  isb
  ret

// Whatever is compared is then zeroed, so that all else must be zero too, and the slots are ready for the next case.
check_runs:
  mov x28, x30
  mov x9, x24
1:next_run 4f
2:ldr x13, [x12], #8
  ldr x14, [x11]
  cmp x13, x14
  b.eq 3f
  bl report
3:str xzr, [x11], #8
  subs x10, x10, #1
  b.ne 2b
  mov x9, x12
  b 1b
4:ret x28

check_the_rest:
  mov x28, x30
  mov x13, #0
  add x9, x19, #SPANS
  mov x11, x20
  ldr x10, [x19, #LENGTHS + 8]
  mov x0, #ZA_SLOT
  add x10, x0, x10, lsl #8
1:ldr x14, [x11]
  cbnz x14, 3f
2:add x11, x11, #8
  subs x10, x10, #8
  b.ne 1b
  ldp x11, x10, [x9], #24
  cbnz x11, 1b
  ret x28
3:bl report
  str xzr, [x11]
  b 2b

// Says that the doubleword at x11 is x14 and not x13. The printing routines keep x9 and up.
report:
  mov x27, x30
  cbnz x25, 1f
  bl print_title
  say " failed\\n"
1:add x25, x25, #1
  say "  "
  sub x15, x11, x20
  cmp x15, #0x20, lsl #12
  b.lo 2f
  say "mem"
  mov x15, x11
  b 3f
2:address x0, slot_names
  lsr x1, x15, #8
  add x0, x0, x1, lsl #4
  bl print
  and x15, x15, #SLOT - 1
3:say "+0x"
  mov x0, x15
  bl print_hex
  say ": expected 0x"
  mov x0, x13
  bl print_hex
  say ", got 0x"
  mov x0, x14
  bl print_hex
  say "\\n"
  ret x27

print_title:
  ldr x0, [x19, #TITLE]
  add x0, x19, x0
  b print
print_hex:
  mov x1, #16
  b 1f
print_decimal:
  mov x1, #10
1:address x2, digits_end
2:udiv x3, x0, x1
  msub x4, x3, x1, x0
  cmp x4, #10
  add x5, x4, #87 // a
  add x4, x4, #48 // 0
  csel x4, x4, x5, lo
  strb w4, [x2, #-1]!
  mov x0, x3
  cbnz x0, 2b
  mov x0, x2
print:
  mov x1, x0
  mov x2, #-1
1:add x2, x2, #1
  ldrb w3, [x1, x2]
  cbnz w3, 1b
  mov x0, #1
  syscall 64 // write
  ret

  .bss
  .skip 24
digits_end: .skip 8

  .data
  .balign 16
slot_names:
  .irp name, ${names}
  .asciz "\\name"
  .balign 16
  .endr
`;
