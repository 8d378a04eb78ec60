/** Why straight-line execution must stop after the current instruction. */
export const Interruption = { none: 0, reconfigured: 1, halted: 2, jumped: 4 };
