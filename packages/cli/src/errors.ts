/** The command line is wrong, which gives exit status 2. */
export class UsageError extends Error {}

/** Reports anything that the action throws as a mistake in this part of the command line. */
export function asUsage<T>(part: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new UsageError(`${part}: ${(cause as Error).message}`, { cause });
  }
}

/** Whoever read the output has gone, so there is nothing left to do. */
export class ClosedPipe extends Error {}

/** Lines and columns count from 1. */
export interface Problem {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** A text file has errors. The message has a line `FILE:LINE:COLUMN: error: …` for each. */
export class SourceError extends Error {
  constructor(file: string, problems: readonly Problem[]) {
    super(problems.map(({ line, column, message }) => `${file}:${line}:${column}: error: ${message}`).join("\n"));
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EISDIR: "it is a directory",
  ENOTDIR: "a part of its path is not a directory",
  ENOSPC: "no space is left on the device",
  Z_BUF_ERROR: "its gzip data ends early",
  Z_DATA_ERROR: "its gzip data is damaged",
};

/** Why the system refused, without Node's code and call. */
export function reasonOf(error: unknown): string {
  const { code = "", message = String(error) } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}
