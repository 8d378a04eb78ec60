/** Lower-case operands with no numbers or spaces, which tells a mnemonic's forms apart: `z.h,{z.s},#`. */
export declare function shapeOf(operands: string): string;
