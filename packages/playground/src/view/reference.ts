import { registryOf } from "@bfsim/core";
import type { Decoded, Description, Mode } from "@bfsim/registry";
import { hexWord } from "@bfsim/state/internal";
import type { Session } from "../model/session.js";
import { type Child, element, fill, heading, keyed, type Redraw } from "./dom.js";

/** The bits of a word from 31 down, in runs that belong to one field or to none. */
function encoding(word: number, { fields }: Description): HTMLElement {
  const runs: { name: string; digits: string }[] = [];
  for (let bit = 31; bit >= 0; bit--) {
    const name = fields.find(({ mask }) => (mask >>> bit) & 1)?.name ?? "";
    if (runs.at(-1)?.name !== name) runs.push({ name, digits: "" });
    runs[runs.length - 1].digits += (word >>> bit) & 1;
  }
  const parts = runs.map(({ name, digits }) =>
    element("div", { class: name && "named" }, element("code", {}, digits), element("small", {}, name)),
  );
  return element("div", { class: "encoding" }, ...parts);
}

function modesText(mode: Mode, title: (feature: string) => string): string {
  const { nonStreaming, streaming, za } = mode;
  const outside = typeof nonStreaming === "string" ? `needs ${title(nonStreaming)}` : nonStreaming ? "runs" : "faults";
  // FEAT_SME_FA64 allows every instruction in streaming mode.
  const inside =
    streaming === true ? "runs" : `needs ${streaming ? `${title(streaming)} or ` : ""}${title("sme-fa64")}`;
  return `Outside streaming mode it ${outside}. In streaming mode it ${inside}.${za ? " ZA must be on." : ""}`;
}

function entry({ word, instruction }: Decoded, title: (feature: string) => string): [Child, Child[]] {
  const description = registryOf()
    .describe(instruction.mnemonic)
    .find((each) => each.instruction === instruction);
  const { syntax, aliases = [], requires } = instruction;
  const rows = [
    ...[{ syntax }, ...aliases].map((spelling, at) => [at ? "Alias" : "Syntax", spelling.syntax.replaceAll("(?", "(")]),
    ...(description?.operands ?? []).map(({ placeholder, allowed }) => [`<${placeholder}>`, allowed]),
    ["Features", requires.features.map(title).join(", ") || "none"],
    ["Mode", modesText(requires.mode, title)],
  ];
  return [
    description && encoding(word, description),
    rows.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]),
  ];
}

/** The address of the instruction that the visitor is looking at, and why it is that one. */
function subjectOf({ line, timeline, frame, atEnd, explanation, store }: Session): [bigint, string] {
  const pointed = line === undefined ? undefined : timeline.addressAt(line);
  if (pointed !== undefined) return [pointed, "is at the cursor"];
  const pc = frame.state.get("pc");
  if (!atEnd || timeline.end?.fault) return [pc, "runs next"];
  const writer = store ?? explanation?.instruction;
  return writer ? [BigInt(writer.address), "wrote the selection"] : [frame.moment.lastAddress, "ran last"];
}

/** One instruction's encoding, and what the reference says of its form. */
export function referenceView(parent: HTMLElement, session: Session): Redraw {
  const [hint, top, list] = [element("span", { class: "hint" }), element("div"), element("dl")];
  const rebuild = keyed(top);
  fill(
    parent,
    heading("Instruction", hint),
    top,
    element("details", {}, element("summary", {}, "Reference entry"), list),
  );

  return () => {
    if (session.running) return;
    const { timeline, frame } = session;
    const [address, why] = subjectOf(session);
    const word = timeline.machine.wordAt(address);
    parent.hidden = word === undefined;
    if (word === undefined) return;
    const line = timeline.lineAt(address);
    hint.textContent = `${line ? `Line ${line}` : "This one"} ${why}. Click a line for another.`;
    rebuild(`${word}`, () => {
      const decoded = registryOf().decode(word);
      const [bits, rows] = decoded
        ? entry(decoded, frame.state.features.title)
        : [undefined, ["No plugin has this instruction."]];
      fill(list, ...rows);
      const hex = element("b", {}, hexWord(word));
      return [element("code", { class: "word" }, hex, `  ${registryOf().print(word)}`), bits];
    });
  };
}
