// y = 1.5·x + y, over 100 BFloat16 values on the stack, at any vector length.
        sub     sp, sp, #1024
        mov     x0, sp                      // x
        add     x1, sp, #512                // y
        mov     x2, #100
        fmov    z0.s, #1.5
        ptrue   p1.s
        bfcvt   z0.h, p1/m, z0.s
        dup     z0.h, z0.h[0]
        mov     x3, #0
        whilelo p0.h, x3, x2
fill:   st1h    { z0.h }, p0, [x0, x3, lsl #1]
        st1h    { z0.h }, p0, [x1, x3, lsl #1]
        inch    x3
        whilelo p0.h, x3, x2
        b.first fill

        mov     x3, #0
        whilelo p0.h, x3, x2
loop:   ld1h    { z1.h }, p0/z, [x0, x3, lsl #1]
        ld1h    { z2.h }, p0/z, [x1, x3, lsl #1]
        bfmla   z2.h, p0/m, z0.h, z1.h
        st1h    { z2.h }, p0, [x1, x3, lsl #1]
        inch    x3
        whilelo p0.h, x3, x2
        b.first loop

        ldr     q3, [x1]                    // the first eight results, each 3.75
        add     sp, sp, #1024
