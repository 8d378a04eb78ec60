// The little code that a linker would add to an object, as source text.
import { TLS_DESCRIPTOR_ROUTINE } from "./linker.js";
import type { Place } from "./section.js";
import type { Statement } from "./statement.js";
import { addressOf } from "./symbols.js";
import type { Unit } from "./unit.js";

/** Before the program runs, `resolver` must be called and its result stored at `slot`. */
export interface IndirectFunction {
  readonly name: string;
  readonly resolver: bigint;
  readonly slot: bigint;
}

/**
 * Apple's code calls this for the address of a thread-local variable. There is one thread, so the bytes that hold the
 * variable's initial value serve as the variable.
 */
const APPLE_TLS_ROUTINE = "__tlv_bootstrap";

function indirectNames({ symbols }: Unit): string[] {
  return [...symbols.indirect.keys()].filter((name) => symbols.has(name));
}

/** What has to be assembled after a source, which is usually nothing. */
export function stubSource(unit: Unit): string {
  const { sections, symbols, platform } = unit;
  if (platform === "apple") {
    if (!sections.named("__DATA,__thread_vars") || symbols.has(APPLE_TLS_ROUTINE)) return "";
    return `.section __TEXT,__stubs,regular,pure_instructions\n${APPLE_TLS_ROUTINE}: ldr x0, [x0, #16]\nret`;
  }
  const code = indirectNames(unit).map(
    (_, index) => `.L.stub${index}: adrp x16, .L.slot${index}; ldr x16, [x16, :lo12:.L.slot${index}]; br x16
      .pushsection .got.plt, "aw"; .p2align 3; .L.slot${index}: .xword 0; .popsection`,
  );
  if (unit.linker.threadPointer !== undefined) code.push(`${TLS_DESCRIPTOR_ROUTINE}: ldr x0, [x0, #8]; ret`);
  return code.length > 0 ? ['.section .plt, "ax"', ...code].join("\n") : "";
}

/** After the layout, makes the name of each indirect function mean its stub. */
export function redirectIndirectFunctions(unit: Unit): IndirectFunction[] {
  const { symbols, now } = unit;
  const functions: IndirectFunction[] = [];
  for (const [index, name] of indirectNames(unit).entries()) {
    unit.diagnostics.attempt(() => {
      const placeOf = (label: string): Place => {
        const place = symbols.known(label, now);
        if (typeof place === "object") return place;
        return (symbols.indirect.get(name) as Statement).fail(
          `the resolver of "${name}" must be a label of this source`,
        );
      };
      functions.push({ name, resolver: addressOf(placeOf(name)), slot: addressOf(placeOf(`.L.slot${index}`)) });
      symbols.redirect(name, placeOf(`.L.stub${index}`));
    });
  }
  return functions;
}
