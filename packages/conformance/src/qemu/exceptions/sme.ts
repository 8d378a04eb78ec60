// SME and SME2.
import { BINARY16, BINARY32, fp8DotAdd, fromFpcr, fromFpmr } from "@bfsim/bfloat16/softfloat";
import { type Disagreement, type Exceptions, elementBytes, onlyBytes, onlyOthers } from "./departure.js";

/** The number in a name such as `za[3]`, or NaN for any other register. */
function zaVectorOf(register: string): number {
  return Number(/^za\[(\d+)/.exec(register)?.[1]);
}

/** QEMU has left inactive elements of the slice as they were, after an active one, and bfsim has zeroed them. */
function keepsInactiveElements(found: Disagreement): boolean {
  const { text, before, ours, theirs } = found;
  const [, tile, letter, selector, step, governing] = /\{za(\d+)v\.(\w)\[(w\d+), (\d+)\]\}, (p\d)/.exec(text) ?? [];
  const size = elementBytes(letter);
  const slice = (Number(before.get(selector)) + Number(step)) % (before.svl / 8 / size);
  const isActive = before.bits(`${governing}.b`).filter((_, byte) => byte % size === 0);
  return onlyBytes(found, ({ register, offset }) => {
    const vector = zaVectorOf(register);
    const element = Math.floor(vector / size);
    return (
      vector % size === Number(tile) &&
      Math.floor(offset / size) === slice &&
      !isActive[element] &&
      isActive.slice(0, element).includes(1) &&
      ours.bytes(register)[offset] === 0 &&
      theirs.bytes(register)[offset] === before.bytes(register)[offset]
    );
  });
}

/** Only ZA differs, and wherever it does, bfsim has what the manual gives for a vertical dot product of FP8 values. */
function mixesUpVerticalDot(found: Disagreement): boolean {
  const { text, before, ours } = found;
  const [, part, letter, selector, offset, first, second, m, index] =
    /^fvdot(\w?) za\.(\w)\[(w\d+), (\d).*\{ (\S+), (\S+) \}, (\S+)\[(\d)/.exec(text) ?? [];
  const size = elementBytes(letter);
  const stride = before.svl / 8 / size;
  const base = (Number(before.get(selector)) + Number(offset)) % stride;
  const [down, across] = [[before.bits(first), before.bits(second)], before.bits(m)];
  const [mode, environment] = [fromFpmr(BigInt(before.get("fpmr"))), fromFpcr(Number(before.get("fpcr")))];
  return onlyBytes(found, ({ register, offset: byte }) => {
    const vector = zaVectorOf(register);
    const lane = Math.floor(byte / size);
    const [addend, result] = [before, ours].map((state) => state.bits(`${register}.${letter}`)[lane]);
    if (vector % stride !== base) return result === addend;
    const a = down.map((bytes) => bytes[size * lane + Math.floor(vector / stride)]);
    const pair = (byte & ~15) + size * Number(index) + (part === "t" ? 2 : 0);
    const b = across.slice(pair, pair + 2);
    return result === fp8DotAdd(size === 2 ? BINARY16 : BINARY32, addend, a, b, mode, environment);
  });
}

/** Only the tile differs, and wherever it does, bfsim has the manual's sum of four products of bytes. */
function mixesUpByteProducts(found: Disagreement): boolean {
  const { text, before, ours } = found;
  const [, signs, action, tile, pn, pm, n, m] =
    /^(\w+)mop([as]) za(\d)\.s, (p\d)\/m, (p\d)\/m, (z\d+)\.b, (z\d+)/.exec(text) ?? [];
  const factors = (register: string, predicate: string, sign: string | undefined): number[] => {
    const isActive = before.bits(`${predicate}.b`);
    return before.bits(`${register}.b`).map((byte, at) => isActive[at] * (sign === "s" ? (byte << 24) >> 24 : byte));
  };
  const [down, across] = [factors(n, pn, signs[0]), factors(m, pm, signs.at(-1))];
  return onlyBytes(found, ({ register, offset }) => {
    const vector = zaVectorOf(register);
    const [addend, result] = [before, ours].map((state) => state.bits(`${register}.s`)[offset >> 2]);
    const sum = [0, 1, 2, 3].reduce((total, k) => total + down[(vector & ~3) + k] * across[(offset & ~3) + k], 0);
    return vector % 4 === Number(tile) && result === (action === "a" ? addend + sum : addend - sum) >>> 0;
  });
}

/** The offset is not zero but wraps to it: QEMU has zeroed the rest of ZT0, and bfsim has kept it. */
function clearsRestOfTable(found: Disagreement): boolean {
  const { text, before, ours, theirs } = found;
  const vectorBytes = before.svl / 8;
  return (
    (Number(/\[(\d)/.exec(text)?.[1]) * vectorBytes) % 64 === 0 &&
    onlyBytes(
      found,
      ({ register, offset }) =>
        register === "zt0" &&
        offset >= vectorBytes &&
        theirs.bytes(register)[offset] === 0 &&
        ours.bytes(register)[offset] === before.bytes(register)[offset],
    )
  );
}

/** bfsim faults and leaves the destination as it was, and QEMU writes nothing but the destination. */
function runsOutsideStreamingMode({ text, before, ours, bytes, others }: Disagreement): boolean {
  const [destination] = /z\d+/.exec(text) ?? [""];
  return (
    !before.sm &&
    others.join() === "QEMU runs it, but bfsim faults with not-streaming" &&
    ours.bytes(destination).join() === before.bytes(destination).join() &&
    bytes.every(({ register }) => register === destination)
  );
}

export const sme: Exceptions = {
  departures: [
    {
      text: /^bf[12]cvtl? \{/,
      explains: (found) => onlyOthers(found, /^fpsr: .*\(unexpected IOC\)/),
      reason: "QEMU drops IOC in the SME2 conversions from FP8, which the manual's A1.5.5 raises",
    },
    {
      text: /^ld1[bhwdq] \{za\d+v/,
      explains: keepsInactiveElements,
      reason: "QEMU leaves inactive elements of a vertical ZA slice as they were, where a load must zero them",
    },
    {
      text: /^fvdot[bt]? .*\.b\[/,
      explains: mixesUpVerticalDot,
      reason: "QEMU's vertical dot products of FP8 step through registers where the manual steps through lanes",
    },
    {
      text: /^movt zt0\[[1-3], mul vl/,
      explains: clearsRestOfTable,
      reason: "QEMU's MOVT zeroes the rest of ZT0 for an offset that wraps to zero, where only an offset of zero does",
    },
    {
      // SQRSHRN, SQRSHRUN and UQRSHRN of two registers also belong to SVE2p1, so bfsim must run those in either mode.
      text: /^(sqrshru?|uqrshr)( z\d+\.[bh], \{|n z\d+\.[bh], \{ \S+ - )/,
      explains: runsOutsideStreamingMode,
      reason: "QEMU runs SME2's narrowing shifts of lists outside streaming mode, where they must fault",
    },
    {
      text: /^(s|u|su|us)mop[as] za\d\.s.*\.b$/,
      explains: mixesUpByteProducts,
      mendedIn: 11,
      reason: "Older versions of QEMU get the outer products of bytes wrong in half of the tile",
    },
  ],
  unrecorded: [
    { form: /^fvdot[bt]? .*\.b\[/, reason: "QEMU's results are wrong, so the plugin tests it against FDOT" },
  ],
};
