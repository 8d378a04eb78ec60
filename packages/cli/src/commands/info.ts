import { didYouMean, InputError } from "@bfsim/state";
import { formLines, summarize } from "../form-summary.js";
import type { Invocation } from "../invocation.js";
import { quoted } from "../terminal/phrases.js";

export async function info(invocation: Invocation, mnemonic: string | undefined): Promise<void> {
  const { registry } = await invocation.loadPlugins();
  if (mnemonic === undefined) return invocation.out.lines(registry.mnemonics);
  const forms = summarize(registry, mnemonic.trim());
  if (forms.length === 0) {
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
