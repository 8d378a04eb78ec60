import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { SourceHost } from "@bfsim/assembler";
import { InputError } from "@bfsim/state";
import { reasonOf } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { checkSize, FILE_LIMIT } from "./source.js";
import { statusOf } from "./status.js";

/** Looks for an included file in the current folder, as other assemblers do, and then beside the file that names it. */
export function sourceHost(invocation: Invocation): SourceHost {
  const pathOf = (file: string): string => resolve(invocation.host.directory, file);
  return {
    include(name, from) {
      const file = [name, join(dirname(from), name)].find((each) => existsSync(pathOf(each)));
      if (file === undefined) return undefined;
      try {
        const status = statusOf(pathOf(file));
        if (!status.isFile()) throw new Error("it is no plain file");
        checkSize(Number(status.size), FILE_LIMIT);
        return { file, contents: readFileSync(pathOf(file)) };
      } catch (cause) {
        throw new InputError(`cannot read ${file}: ${reasonOf(cause)}`, { cause });
      }
    },
    warn: ({ file, line, column, message }) => invocation.note(`${file}:${line}:${column}: warning: ${message}`),
  };
}
