// Six BFloat16 instructions. six.json turns on streaming mode and ZA, and fills the registers:
//   z0 = 1, 2, … 8     z1 = 0.5 in every lane     z2 = 256, -256, …     p0 = every other lane

// On Z registers. BFloat16 has 8 bits of precision, so 256 + 1 is a tie, which goes to even and raises IXC.
bfadd  z4.h, z0.h, z2.h
bfsub  z5.h, z0.h, z1.h
bfmul  z6.h, z0.h, z0.h

// Predicated: the inactive lanes of z2 keep their values.
bfadd  z2.h, p0/m, z2.h, z6.h

// Into ZA: vectors 0 and 8 gain z0 and z1, each times lane 2 of z0.
bfmla  za.h[w8, 0, vgx2], { z0.h, z1.h }, z0.h[2]

// Widening to single precision: the even lanes' products go to vectors 2 and 10, and the odd lanes' to 3 and 11.
bfmlal za.s[w8, 2:3, vgx2], { z0.h, z1.h }, { z4.h, z5.h }
