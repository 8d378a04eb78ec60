import { hex } from "@bfsim/state/internal";

type Mutation = readonly [RegExp, (found: string) => readonly (string | number | bigint)[]];

/** Each finds parts of an instruction's operands, and says what may be put in their place. */
const MUTATIONS: readonly Mutation[] = [
  [/(?<=\b(?:za|pn|[zpxwvbhsdq]))\d+/g, (n) => [+n + 1, +n + 8, 32]],
  [/(?<=#|\[|, |:)-?(?:0x[\da-f]+|\d+)(?![\d.a-fx])/g, nearNumbers],
  [/(?<=\.\d*)[bhsdq]\b/g, () => ["b", "h", "s", "d", "q"]],
  [/\b[xw](?=\d|zr)/g, (letter) => [letter === "x" ? "w" : "x"]],
  [/\b(?:x\d+|xzr|sp)\b/g, () => ["sp", "xzr"]],
  [/\b(?:w\d+|wzr|wsp)\b/g, () => ["wsp", "wzr"]],
  [/\/[mz]/g, () => ["/m", "/z", ""]],
  [/, vgx\d/g, () => ["", ", vgx2", ", vgx4"]],
  [/\b(?:lsl|lsr|[su]xt[wx])\b/g, () => ["lsl", "ror", "uxtw", "sxtx"]],
  [/, [^,[\]{}]*(?=\]?$)/g, () => [""]],
  [/#/g, () => [""]],
  [/!$/g, () => [""]],
];

function nearNumbers(text: string): (string | bigint)[] {
  const magnitude = BigInt(text.replace("-", ""));
  const value = text[0] === "-" ? -magnitude : magnitude;
  const near = [value + 1n, value - 1n, 2n * value, -value].filter(
    (other) => other < 2n ** 64n && other >= -(2n ** 63n),
  );
  return [...near, `${value < 0n ? "-" : ""}${hex(magnitude)}`];
}

/** Other spellings of a valid instruction, and texts one small change away from it. */
export function nearMisses(text: string): string[] {
  const texts = [text.toUpperCase(), text.replace(/, /g, ",").replace(/\{ /g, "{").replace(/ \}/g, "}")];
  for (const [pattern, replacements] of MUTATIONS) {
    for (const { 0: found, index } of text.matchAll(pattern)) {
      if (index < text.indexOf(" ")) continue;
      for (const other of replacements(found))
        texts.push(text.slice(0, index) + other + text.slice(index + found.length));
    }
  }
  return texts.filter((other) => other !== text);
}
