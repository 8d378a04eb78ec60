import type { Argument } from "@bfsim/core";
import { UsageError } from "../errors.js";
import { quoted } from "../terminal/phrases.js";

/** Bytes of slack by an argument's number, such as `2` or `1.3` within a struct. Those of `""` go to every other buffer. */
export type Slack = ReadonlyMap<string, number>;

export function readSlack(texts: readonly string[] = []): Slack {
  return new Map(
    texts.map((text) => {
      const [, argument = "", bytes] = /^(?:(\d+(?:\.\d+)*)=)?(\d+|0x[\da-f]+)$/i.exec(text) ?? [];
      if (bytes === undefined)
        throw new UsageError(`--slack takes BYTES or ARGUMENT=BYTES, such as 64 or 2=64, not ${quoted(text)}`);
      return [argument, Number(bytes)];
    }),
  );
}

export function withSlack(args: readonly Argument[], slack: Slack): Argument[] {
  const unused = new Set([...slack.keys()].filter(Boolean));
  const visit = (list: readonly Argument[], prefix: string): Argument[] =>
    list.map((argument, index) => {
      const number = `${prefix}${index + 1}`;
      if (typeof argument !== "object" || argument === null) return argument;
      if ("struct" in argument) return { ...argument, struct: visit(Object.values(argument.struct), `${number}.`) };
      if (!("array" in argument)) return argument;
      unused.delete(number);
      return { ...argument, slack: slack.get(number) ?? slack.get("") };
    });
  const given = visit(args, "");
  const [stray] = unused;
  if (stray) throw new UsageError(`--slack: argument ${stray} is no buffer`);
  return given;
}
