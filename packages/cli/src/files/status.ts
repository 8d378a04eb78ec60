import { type BigIntStats, fstatSync, statSync } from "node:fs";

/**
 * What kind of file a descriptor or a path is. After a plain `fstatSync` of a pipe, Node's `realpathSync` sees the stale
 * result and stops following links, so that linked packages are loaded many times. BigInt results are kept apart.
 */
export function statusOf(file: number | string): BigIntStats {
  return typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
}
