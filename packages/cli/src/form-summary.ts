import type { Description, Mode, Registry } from "@bfsim/registry";
import { parseCpu } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";
import { aligned } from "./terminal/phrases.js";

/** What `bfsim info` and the reference say of one form. */
export interface FormSummary {
  readonly mnemonic: string;
  readonly syntax: string;
  readonly aliases: readonly string[];
  readonly bits: string;
  readonly features: string;
  readonly mode: string;
  readonly plugin: string;
  readonly description: Description;
}

type Title = (feature: string) => string;

/** The forms that can be written with a mnemonic, or all of them. */
export function summarize(registry: Registry, mnemonic?: string): FormSummary[] {
  const { title } = parseCpu("max", registry.features);
  return registry.describe(mnemonic).map((description) => {
    const { mnemonic, syntax, aliases = [], encoding, requires } = description.instruction;
    return {
      mnemonic,
      syntax: readable(syntax),
      aliases: aliases.map((alias) => readable(alias.syntax)),
      bits: encoding.trim().replace(/\s+/g, " "),
      features: requires.features.map(title).join(", ") || "none",
      mode: describeMode(requires.mode, title),
      plugin: description.plugin.name,
      description,
    };
  });
}

/** A reader need not know which optional parts are never printed. */
function readable(syntax: string): string {
  return syntax.replaceAll("(?", "(");
}

function describeMode({ nonStreaming, streaming, za }: Mode, title: Title): string {
  const allowed = (name: string, rule: boolean | string): string[] =>
    typeof rule === "string" ? [`${name} with ${title(rule)}`] : rule ? [name] : [];
  const modes = [...allowed("non-streaming", nonStreaming), ...allowed("streaming", streaming)];
  return `${nonStreaming === true && streaming === true ? "any" : modes.join(", or ")}${za ? "; ZA on" : ""}`;
}

/** The syntax, and under it all that is declared. */
export function formLines({ syntax, aliases, bits, features, mode, plugin, description }: FormSummary): string[] {
  const { mask, value, prefixable } = description.instruction;
  const prefix = prefixable?.predicate ? "may come first" : "may come first, if unpredicated";
  const rows = [
    ...aliases.map((alias) => ["alias", alias]),
    ["bits", bits],
    ["words", `word & ${hexWord(mask)} == ${hexWord(value)}`],
    ...description.operands.map(({ placeholder, allowed }) => [`<${placeholder}>`, allowed]),
    ["features", features],
    ["mode", mode],
    ...(prefixable ? [["movprfx", prefix]] : []),
    ["plugin", plugin],
  ];
  return [syntax, ...aligned(rows).map((line) => `  ${line}`)];
}

/** BFM, BFI, BFC and BFXIL move bitfields. */
export function isBFloat16({ mnemonic }: { readonly mnemonic: string }): boolean {
  return /^bf(?!(m|i|c|xil)$)/.test(mnemonic);
}
