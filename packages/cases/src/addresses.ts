/**
 * Generated cases keep their data around this address, which Linux lets a program map on any AArch64 kernel.
 * It is a multiple of 2³², so that arithmetic on addresses near it carries across bit 32.
 */
export const DATA_ADDRESS = 0x10_0000_0000n;

/** Generated code lies here, further from the data than a literal load reaches. */
export const CODE_ADDRESS = DATA_ADDRESS + 0x20_0000n;

/** Where a self-checking program puts code that has no address of its own: clear of all generated data. */
export const SPARE_CODE_ADDRESS = 2n * DATA_ADDRESS;

/** Where the data lies if 32-bit lanes must hold its address. Those above it have their top bit set. */
export const LOW_DATA_ADDRESS = 0x8000_0000n;

/** Whether an address is within 256 MiB of the data, which is twice as far as a direct branch reaches. */
export function isNearData(address: bigint): boolean {
  return [DATA_ADDRESS, LOW_DATA_ADDRESS].some(
    (data) => address > data - 0x1000_0000n && address < data + 0x1000_0000n,
  );
}
