import { hex } from "@bfsim/state/internal";

/** One line of a backtrace. What the file does not say is left out. */
export interface Frame {
  /** Of the instruction: in a caller, of its call. */
  readonly address: bigint;
  /** The function, demangled. */
  readonly name?: string;
  readonly file?: string;
  readonly line?: number;
  /** Whether it is inlined in the next frame, which has the same address. */
  readonly isInlined: boolean;
  /** The path of the program or library, and the address as that file has it. */
  readonly image?: string;
  readonly offset?: bigint;
}

export function placeInImage({ address, image, offset = address }: Frame): string {
  // A `Program` names its files as the host does, which on Windows is with backslashes.
  return image === undefined ? hex(address) : `${image.replace(/^.*[/\\]/s, "")}+${hex(offset)}`;
}

export function placeInSource({ file, line }: Frame): string | undefined {
  return file && line ? `${file}:${line}` : file;
}

function describe(frame: Frame): string {
  const { name, line, isInlined } = frame;
  const source = placeInSource(frame);
  const notes = [!line && placeInImage(frame), isInlined && "inlined"].filter(Boolean);
  return `${name ?? "an unnamed function"}${source ? ` at ${source}` : ""}${notes.length ? ` (${notes.join(", ")})` : ""}`;
}

/** A line for each frame, such as `#1 main at test.c:31`. A frame that repeats, as in a recursion, is given once. */
export function formatBacktrace(frames: readonly Frame[]): string[] {
  const texts = frames.map(describe);
  return texts.flatMap((text, index) => {
    if (text === texts[index - 1]) return [];
    let count = 1;
    while (texts[index + count] === text) count++;
    return `#${index} ${text}${count > 1 ? `, ${count} times` : ""}`;
  });
}
