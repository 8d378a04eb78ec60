import type { ProcessOptions } from "@bfsim/linux";
import { ClosedPipe } from "../errors.js";
import type { Host } from "../host.js";

async function readAll(host: Host): Promise<Uint8Array> {
  const chunks = [];
  for await (const chunk of host.stdin()) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Gives a program the command's own standard streams. */
export async function standardStreams(host: Host): Promise<Pick<ProcessOptions, "input" | "write" | "terminals">> {
  const { stdout, stderr, blockingInput } = host;
  return {
    input: blockingInput?.read ?? (await readAll(host)),
    terminals: { 0: blockingInput?.isTerminal() ? 80 : undefined, 1: stdout.columns, 2: stderr.columns },
    write(bytes, descriptor) {
      try {
        (descriptor === 1 ? stdout : stderr).write(bytes);
      } catch (cause) {
        // The program is told as Linux would tell it, and decides what to do.
        throw Object.assign(new Error("write", { cause }), { code: cause instanceof ClosedPipe ? "EPIPE" : "EIO" });
      }
    },
  };
}
