import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { main } from "@bfsim/cli";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

/** A folder with these files, which lasts as long as the test. */
export function folder(files = {}) {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), "bfsim-")));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), contents);
  }
  return directory;
}

/** Runs the command in this process. `input` is text, bytes, or the chunks in which they arrive. */
export async function bfsim(args, { input = "", directory = root, columns, env = {}, onWrite, onInterrupt } = {}) {
  const written = { stdout: [], stderr: [] };
  const output = (name) => ({
    columns,
    write(data) {
      written[name].push(Buffer.from(data));
      onWrite?.(name, Buffer.from(data).toString());
    },
  });
  const status = await main(typeof args === "string" ? args.split(" ") : args, {
    directory,
    env,
    async *stdin() {
      const whole = typeof input === "string" || input instanceof Uint8Array;
      for await (const chunk of whole ? [input] : input) yield Buffer.from(chunk);
    },
    stdout: output("stdout"),
    stderr: output("stderr"),
    onInterrupt: onInterrupt ?? (() => () => {}),
  });
  return { status, stdout: Buffer.concat(written.stdout).toString(), stderr: Buffer.concat(written.stderr).toString() };
}

export const success = (stdout) => ({ status: 0, stdout, stderr: "" });
