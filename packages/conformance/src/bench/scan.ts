// Times every form briefly, to find those that are far slower than on QEMU. One executable serves them all: a form's
// word, and a few words that make its operands fit, are patched into it.
import { Machine, registryOf } from "@bfsim/core";
import type { Instruction } from "@bfsim/registry";
import { Fault } from "@bfsim/state";
import { buildExecutable } from "./instruction-loop.js";
import { type Findings, figure } from "./table.js";
import { bestOf, timeOnQemu } from "./timing.js";

const BITS = 512;
const [UNROLLED, SET_UP, PASSES] = [16, 3, 16];
const STEPS_A_ROUND = PASSES * (SET_UP + UNROLLED + 2) + 6;
const SLOWEST_RATIO = 1 / 3;
/** Forms that take less are only counted. QEMU drops all but the last of the repeats that write one X register. */
const BRIEF_NANOSECONDS = 10;
/** A form that takes this long is being interpreted, and gains nothing from a long warm-up. */
const INTERPRETED_NANOSECONDS = 600;
/** Words that stand in the executable for the change of mode, the set-up of a pass, and the time limit. */
const [MODE_MARK, PASS_MARK, LIMIT_MARK] = [0x5eed_0001, 0x5eed_0002, 0x5eed_0003];
/** These leave the loop, or change what it relies on. */
const CONTROL = /^(b|bl|blr|br|ret.*|bc?\..*|cb.*|tbn?z|svc|brk|udf|hlt|msr|smstart|smstop|movprfx|wf.*)$/;

/**
 * X24 points at lanes that are ordinary in every format, and X25 at scratch memory. It runs for 2⁻ⁿ of a second, where
 * n is the limit, and prints its rounds, its ticks and their frequency.
 */
const SOURCE = `
  .globl _start
  _start: .inst ${MODE_MARK}
    adrp x24, lanes; add x24, x24, :lo12:lanes; adrp x25, scratch; add x25, x25, :lo12:scratch
    .irp n, ${Array.from({ length: 32 }, (_, n) => n)}
      ldr z\\n, [x24, #\\n, mul vl]
    .endr
    .irp n, ${Array.from({ length: 16 }, (_, n) => n)}
      ptrue p\\n\\().b
    .endr
    mrs x29, cntfrq_el0; ldr w28, limit; lsr x29, x29, x28; mrs x28, cntvct_el0; mov x27, #0
  1: mov x26, #${PASSES}
  2: .rept ${SET_UP + UNROLLED}
      .inst ${PASS_MARK}
    .endr
    sub x26, x26, #1; cbnz x26, 2b
    add x27, x27, #1; mrs x26, cntvct_el0; sub x26, x26, x28; cmp x26, x29; b.lo 1b
    mrs x29, cntfrq_el0; stp x27, x26, [x24]; str x29, [x24, #16]
    mov x0, #1; mov x1, x24; mov x2, #24; mov x8, #64; svc #0
    mov x0, #0; mov x8, #93; svc #0
  limit: .word ${LIMIT_MARK}
  .data
  .balign 256
  lanes: .byte ${Array.from({ length: 2048 }, (_, at) => 0x3c + (Math.imul(at, 0x9e37_79b1) >>> 30))}
  .bss
  .balign 4096
  .skip 0x20000
  scratch: .skip 0x20000
`;

const registry = registryOf();

/** A word of the form that uses none of the loop's registers, names none twice, and has only short offsets. */
function wordOf(form: Instruction): number | undefined {
  let seed = form.value;
  for (let tries = 0; tries < 400; tries++) {
    seed = Math.imul(seed ^ (seed >>> 15), 0x2c1b_3c6d) + tries;
    const word = (form.value | (seed & ~form.mask)) >>> 0;
    if (registry.decode(word)?.instruction !== form) continue;
    const text = registry.print(word);
    const general = [...text.matchAll(/\b[xw](\d+)\b/g)].map(([, number]) => Number(number));
    const isRepeated = new Set(general).size < general.length && (text.includes("[") || tries < 200);
    if (!isRepeated && general.every((number) => number < 24) && !/\bw?sp\b/.test(text)) return word;
  }
  return undefined;
}

/** What each pass does first: it points the address at scratch memory, or else restores the destination. */
function setUpFor(text: string): string[] {
  const [, base, offset] = /\[(x\d+|z\d+\.[sd])(?:, ([xw]\d+|z\d+))?/.exec(text) ?? [];
  const [, destination] = /^\S+ (?:\{ ?)?[zvqdshb](\d+)/.exec(text) ?? [];
  if (!base) return destination ? [`ldr z${destination}, [x24]`] : [];
  const pointed = `mov ${base}, ${base.endsWith(".s") ? "w25" : "x25"}`;
  return offset ? [pointed, `mov ${offset}${offset[0] === "z" ? ".d" : ""}, #0`] : [pointed];
}

function patched(template: Buffer, form: Instruction, word: number, limit: number): Buffer {
  const executable = Buffer.from(template);
  const put = (mark: number, words: readonly number[]): void => {
    const start = template.indexOf(new Uint8Array(Uint32Array.of(mark).buffer));
    for (const [at, each] of words.entries()) executable.writeUInt32LE(each, start + 4 * at);
  };
  const { nonStreaming, za } = form.requires.mode;
  const setUp = [...setUpFor(registry.print(word)), ...Array(SET_UP).fill("nop")].slice(0, SET_UP);
  put(MODE_MARK, [registry.parse(nonStreaming === false ? "smstart" : za ? "smstart za" : "nop")]);
  put(PASS_MARK, [...setUp.map((text) => registry.parse(text)), ...Array(UNROLLED).fill(word)]);
  put(LIMIT_MARK, [limit]);
  return executable;
}

/** Nanoseconds an instruction, or nothing if the loop faults. */
function onBfsim(executable: Buffer, warmMilliseconds: number): number | undefined {
  const program = new Machine({ vl: BITS, svl: BITS }).loadProgram(executable, { write() {} });
  let run = program.start({ stepLimit: 2 ** 50 });
  let steps = STEPS_A_ROUND;
  const slice = (): void => {
    if (run.advance(steps) !== "paused") run = program.start({ stepLimit: 2 ** 50 });
  };
  try {
    // A slice that is held up by compiling must not end the warm-up, so slices are counted as well as timed.
    for (let slices = 0; slices < warmMilliseconds; slices++) {
      const nanoseconds = bestOf(1, slice);
      if (nanoseconds < 7e5 || (steps < 8 * STEPS_A_ROUND && nanoseconds < 5e6)) steps *= 2;
      else if (nanoseconds > 1e7 && slices > 8) break;
    }
    return (bestOf(3, slice) / steps) * (STEPS_A_ROUND / (PASSES * UNROLLED));
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** The guest times itself, which leaves out QEMU's start. */
function onQemu(executable: Buffer): number | undefined {
  const printed = timeOnQemu(executable, BITS, 1)?.output;
  if (printed === undefined) return undefined;
  const [rounds, ticks, frequency] = [0, 8, 16].map((at) => Number(Buffer.from(printed, "latin1").readBigUInt64LE(at)));
  return ((ticks / frequency) * 1e9) / (rounds * PASSES * UNROLLED);
}

interface Timing {
  readonly text: string;
  readonly ours: number;
  readonly qemu: number;
}

const isBehind = ({ ours, qemu }: Timing): boolean => qemu / ours < SLOWEST_RATIO;
const isSlow = (timing: Timing): boolean => isBehind(timing) && timing.ours >= BRIEF_NANOSECONDS;

/** What looks slow at a glance is timed again at more length, since the host may not have optimized it yet. */
function timeForm(template: Buffer, form: Instruction): Timing | undefined {
  const word = CONTROL.test(form.mnemonic) ? undefined : wordOf(form);
  if (word === undefined) return undefined;
  const time = (warmMilliseconds: number, limit: number): Timing | undefined => {
    const ours = onBfsim(patched(template, form, word, 0), warmMilliseconds);
    const qemu = ours && onQemu(patched(template, form, word, limit));
    return ours && qemu ? { text: registry.print(word), ours, qemu } : undefined;
  };
  const glance = time(15, 8);
  if (!glance || !isSlow(glance)) return glance;
  return time(glance.ours < INTERPRETED_NANOSECONDS ? 300 : 40, 6);
}

/** `$BFSIM_SCAN` may hold a regular expression that chooses forms by their syntax. */
export function benchScan(): Findings {
  if (!process.env.QEMU) return { tables: [], targets: [] };
  const template = buildExecutable(SOURCE);
  const wanted = new RegExp(process.env.BFSIM_SCAN ?? "");
  const forms = registry.describe().flatMap(({ instruction }) => (wanted.test(instruction.syntax) ? instruction : []));
  const timings = forms.flatMap((form) => timeForm(template, form) ?? []);
  const [behind, slow] = [timings.filter(isBehind), timings.filter(isSlow)];
  const byMnemonic = new Map<string, Timing[]>();
  for (const timing of slow.toSorted((a, b) => a.qemu / a.ours - b.qemu / b.ours)) {
    // The memory copies have a hundred mnemonics, which differ only in hints.
    const [mnemonic] = /^(cpy(?=[fpme])|set(?=[pme])|crc32|\S+)/.exec(timing.text) as RegExpExecArray;
    byMnemonic.set(mnemonic, [...(byMnemonic.get(mnemonic) ?? []), timing]);
  }
  return {
    tables: [
      {
        title: `Every form at ${BITS} bits`,
        header: ["Forms", "Count"],
        rows: [
          ["Timed beside QEMU", `${timings.length}`],
          [`At under a third of its speed, and taking ${BRIEF_NANOSECONDS} ns or more`, `${slow.length}`],
          ["At under a third of its speed, but taking less", `${behind.length - slow.length}`],
          ["Not timed: they branch, fault in the loop, or QEMU lacks them", `${forms.length - timings.length}`],
        ],
      },
      {
        title: "Mnemonics with forms at under a third of QEMU's speed, in nanoseconds",
        header: ["The slowest form", "Slow forms", "bfsim", "QEMU", "QEMU ÷ bfsim"],
        rows: [...byMnemonic.values()].map(([{ text, ours, qemu }, ...others]) => [
          `\`${text}\``,
          `${1 + others.length}`,
          figure(ours),
          figure(qemu),
          figure(qemu / ours, "×"),
        ]),
      },
    ],
    targets: [],
  };
}
