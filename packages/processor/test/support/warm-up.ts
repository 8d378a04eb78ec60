import { Machine } from "@bfsim/core";

/** Nothing is compiled until a process has interpreted some work, and a test must not depend on those before it. */
export function warmUp() {
  new Machine({ state: { x0: 30_000 } }).run("1: subs x0, x0, #1; b.ne 1b");
}
