import type { Host } from "../host.js";
import { Invocation } from "../invocation.js";
import type { Failure } from "../running/execute.js";
import { compareLengths, type Trial } from "../running/lengths.js";
import { Recording } from "../running/recording.js";

/** Remembers a run's first failure, so that the comparison can show all of its message. */
class RecordedInvocation extends Invocation {
  failure: Failure | undefined;

  override fail(message: string, status?: number): void {
    this.failure ??= { kind: "error", message };
    super.fail(message, status);
  }
}

/** Gives each run the same standard input, which is read only as far as some run asks for it. */
function repeatedInput(host: Host): () => Pick<Host, "stdin" | "blockingInput"> {
  const { blockingInput } = host;
  const chunks: Uint8Array[] = [];
  let hasEnded = false;
  async function* stdin(): AsyncIterable<Uint8Array> {
    if (!hasEnded) for await (const chunk of host.stdin()) chunks.push(chunk);
    hasEnded = true;
    yield* chunks;
  }
  if (!blockingInput) return () => ({ stdin });
  return () => {
    let [index, offset] = [0, 0];
    function read(buffer: Uint8Array): number {
      if (index === chunks.length) chunks.push(Uint8Array.from(buffer.subarray(0, blockingInput?.read(buffer))));
      const piece = chunks[index].subarray(offset, offset + buffer.length);
      buffer.set(piece);
      offset += piece.length;
      if (offset === chunks[index].length) [index, offset] = [index + 1, 0];
      return piece.length;
    }
    return { stdin, blockingInput: { read, isTerminal: () => false } };
  };
}

/** Runs a program at each length, passes on the run at 512 bits, and says how the others differ from it. */
export async function execAtAllLengths(
  invocation: Invocation,
  execAt: (invocation: Invocation, length: number) => Promise<void>,
): Promise<void> {
  const { host } = invocation;
  const nextInput = repeatedInput(host);
  const trialAt = async (length: number): Promise<Trial> => {
    const recording = new Recording();
    const [stdout, stderr] = ([1, 2] as const).map((descriptor) => ({
      write: (data: string | Uint8Array) => recording.write(Buffer.from(data), descriptor),
    }));
    const run = new RecordedInvocation({ ...host, ...nextInput(), stdout, stderr });
    run.options = invocation.options;
    await execAt(run, length);
    run.out.flush();
    return {
      failure: run.failure,
      findings: () => [{ name: "exit status", value: `${run.status}` }, ...recording.findings],
      report() {
        invocation.status = run.status;
        recording.replay((bytes, descriptor) =>
          descriptor === 1 ? invocation.out.raw(bytes) : invocation.tell(bytes),
        );
      },
    };
  };
  await compareLengths(invocation, false, trialAt, (line) => invocation.tell(`${line}\n`));
}
