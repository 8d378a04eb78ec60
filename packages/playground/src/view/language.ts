import { registryOf } from "@bfsim/core";
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const REGISTER = /^(za\d*[hv]?|pn\d+|[zvpxwbhsdq]\d+|[xw]zr|sp)(\.\w+)?\b/i;

const a64 = StreamLanguage.define({
  startState: () => ({ inOperands: false }),
  token(stream, state) {
    if (stream.sol()) state.inOperands = false;
    if (stream.eatSpace()) return null;
    if (stream.match(/^\/\/.*/)) return "comment";
    if (!state.inOperands && stream.match(/^[\w.$]+:/)) return "labelName";
    if (!state.inOperands && stream.match(/^[\w.]+/)) {
      state.inOperands = true;
      return "keyword";
    }
    if (stream.match(REGISTER)) return "variableName";
    if (stream.match(/^#?-?\d[\w.]*/)) return "number";
    if (!stream.match(/^\w+/) && stream.next() === ";") state.inOperands = false;
    return null;
  },
  languageData: { commentTokens: { line: "//" } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.keyword, color: "var(--keyword)", fontWeight: "600" },
  { tag: tags.variableName, color: "var(--accent)" },
  { tag: [tags.number, tags.labelName], color: "var(--number)" },
]);

/** Offers the registry's mnemonics, each with the ways to write it. */
function completeMnemonic(context: CompletionContext): CompletionResult | null {
  const { from, text } = context.state.doc.lineAt(context.pos);
  const word = /^\s*(?:[\w.$]+:\s*)?([a-z][\w.]*)$/i.exec(text.slice(0, context.pos - from))?.[1];
  if (!word) return null;
  const registry = registryOf();
  const options = registry.mnemonics.map((label) => {
    const forms = (): string[] => registry.describe(label).map(({ instruction }) => instruction.syntax);
    return { label, info: () => document.createTextNode(forms().slice(0, 12).join("\n")) };
  });
  return { from: context.pos - word.length, options, validFor: /^[\w.]*$/ };
}

export const assemblyLanguage: Extension = [
  a64,
  syntaxHighlighting(colours),
  autocompletion({ override: [completeMnemonic], icons: false, selectOnOpen: false }),
];
