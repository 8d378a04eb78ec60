import type { Observer } from "@bfsim/state";

type Method = (...event: unknown[]) => void;

/** An observer that tells one and then the other. It lacks what both lack, since that need not be reported. */
export function bothObservers(earlier: Observer | undefined, later: Observer): Observer {
  const both: Record<string, Method | undefined> = {};
  for (const name of ["before", "lane", "memory", "register", "after"] as const) {
    const [first, second] = [earlier, later].map((each) => each?.[name]?.bind(each)) as (Method | undefined)[];
    if (!first || !second) both[name] = first ?? second;
    else {
      both[name] = (...event) => {
        first(...event);
        second(...event);
      };
    }
  }
  return both;
}
