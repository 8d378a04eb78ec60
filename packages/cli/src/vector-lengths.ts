/** The lengths in bits that VL and SVL may have, shortest first. */
export const VECTOR_LENGTHS: readonly number[] = [128, 256, 512, 1024, 2048];
