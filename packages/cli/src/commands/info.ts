import { didYouMean, InputError } from "@bfsim/state";
import { formLines, summarize } from "../form-summary.js";
import type { Invocation } from "../invocation.js";
import { selectPlugin } from "../plugin-selection.js";
import { quoted } from "../terminal/phrases.js";

export interface InfoOptions {
  readonly fromPlugin?: string;
}

export async function info(
  invocation: Invocation,
  mnemonic: string | undefined,
  { fromPlugin }: InfoOptions,
): Promise<void> {
  const { registry } = await invocation.loadPlugins();
  if (mnemonic === undefined && fromPlugin === undefined) return invocation.out.lines(registry.mnemonics);
  const named = mnemonic === undefined ? [] : [mnemonic.trim()];
  const selected = fromPlugin === undefined ? undefined : selectPlugin(registry, fromPlugin, named);
  const forms = summarize(registry, named[0]).filter(
    ({ description }) => selected?.has(description.instruction) ?? true,
  );
  if (forms.length === 0 && mnemonic !== undefined) {
    const leftOut = registry.leftOut(mnemonic);
    if (leftOut) throw new InputError(leftOut.reason);
    throw new InputError(`no plugin has an instruction ${quoted(mnemonic)}${didYouMean(mnemonic, registry.mnemonics)}`);
  }
  const { bold } = (await import("picocolors")).default.createColors(invocation.color);
  for (const [index, form] of forms.entries()) {
    const [syntax, ...details] = formLines(form);
    invocation.out.lines([...(index > 0 ? [""] : []), bold(syntax), ...details]);
  }
}
