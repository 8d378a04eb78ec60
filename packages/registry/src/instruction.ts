import { CpuContext, interpret } from "@bfsim/behaviour/internal";
import { checkBehaviour, checkFields } from "./declaration-checks.js";
import type { Declaration, DescribedDeclaration, Instruction } from "./declarations.js";
import { parseEncoding } from "./encoding.js";
import { mnemonicOf } from "./syntax.js";

function bindOf(declaration: DescribedDeclaration | Declaration): Declaration["bind"] {
  if (!("behaviour" in declaration)) return declaration.bind;
  const { behaviour } = declaration;
  return (operands, cpu, site) => interpret(cpu, behaviour(operands, new CpuContext(cpu, site)));
}

/** Checks a declaration and freezes it. */
export function defineInstruction(declaration: DescribedDeclaration | Declaration): Instruction {
  const { syntax, encoding, requires, aliases, operands, prefixable } = declaration;
  try {
    checkBehaviour(declaration);
    const { mask, value } = parseEncoding(encoding);
    checkFields(declaration);
    // One shape for all, which a spread would not give, keeps this and the registry quick.
    const { unpredictable, constrainsNext } = declaration;
    const mnemonic = mnemonicOf(syntax);
    return Object.freeze({
      syntax,
      encoding,
      requires,
      operands,
      aliases,
      prefixable,
      unpredictable,
      constrainsNext,
      bind: bindOf(declaration),
      mnemonic,
      mask,
      value,
    });
  } catch (cause) {
    throw new Error(`cannot define "${syntax}": ${(cause as Error).message}`, { cause });
  }
}
