import { main } from "../main.js";

export { main };

/** A little of what most kernels do. */
const SAMPLE = `
        .equ    ROWS, 2
kernel: smstart
        sub     sp, sp, #256
        mov     x0, sp
        mov     w12, #0
        ptrue   p0.h
        whilelt p1.h, xzr, x0
        fmov    z4.s, #0.5
        dup     z5.h, w12
        zero    { za }
1:      ld1h    { z0.h }, p1/z, [x0]            // a row
        bfadd   z1.h, p0/m, z1.h, z2.h
        bfmul   z2.h, z1.h, z1.h
        bfcvt   z4.h, p0/m, z4.s
        bfdot   z3.s, z1.h, z2.h[1]
        bfmla   za.h[w8, 0, vgx2], { z0.h, z1.h }, z2.h
        bfmopa  za0.s, p0/m, p0/m, z1.h, z2.h
        st1h    { z2.h }, p1, [x0]
        ldr     x2, [x0, #8]
        stp     x2, x12, [sp]
        inch    x1
        add     w12, w12, #1
        cmp     w12, #ROWS
        b.ne    1b
`;

/** Runs the sample, and shows nothing. Gives the exit status. */
export function rehearse(): Promise<number> {
  const nowhere = { write() {} };
  return main(["run", "--no-discover", "--svl", "128", "--set", "sm=true", "--set", "z2.h=1.5,-0.1"], {
    directory: ".",
    env: {},
    async *stdin() {
      yield Buffer.from(SAMPLE);
    },
    stdout: nowhere,
    stderr: nowhere,
    onInterrupt: () => () => {},
  });
}
