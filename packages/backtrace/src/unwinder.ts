import { type Cpu, InputError, SP } from "@bfsim/state";
import { controlOf, type Mapping, memoryOf, unwatched } from "@bfsim/state/internal";
import type { Rules, Saved } from "./dwarf/call-frames.js";
import { evaluate } from "./dwarf/expression.js";
import { PlainFrames, Register } from "./plain-frames.js";
import { rulesFromCode } from "./prologue.js";

const REGISTERS = Register.vg + 1;
/** A signal's handler returns to `mov x8, #139` and `svc #0`, with the interrupted X0 to X30, SP and PC this far above SP. */
const SIGNAL_RETURN = [0xd280_1168, 0xd400_0001];
const SIGNAL_REGISTERS = 312;

/** What the unwinder asks about code. */
export interface Code {
  rulesAt(address: number): Rules | undefined;
  /** The start of the function that holds an address. */
  functionStart(address: number): number | undefined;
}

/** Walks up a stack. It runs at each `malloc` under the heap check, so it keeps to numbers and reuses its arrays. */
export class Unwinder {
  readonly #code: Code;
  readonly #registers = new Float64Array(REGISTERS);
  readonly #restored = new Float64Array(REGISTERS);
  readonly #plainFrames = new PlainFrames((address) => this.#code.rulesAt(address));
  #cpu!: Cpu;
  /** The region that was last read, and what turns its addresses into indices of `cpu.bytes`. */
  #mapping: Mapping | undefined;
  #start = 0;
  #end = 0;
  #shift = 0;

  constructor(code: Code) {
    this.#code = code;
  }

  /** The address of the current instruction, and then of each call that is under way. */
  unwind(cpu: Cpu, most: number): readonly number[] {
    const mapping = this.#mapping;
    if (cpu !== this.#cpu || !mapping || mapping.isGone) this.#end = 0;
    else this.#shift = mapping.storage - this.#start;
    this.#cpu = cpu;
    return this.#throughPlainFrames(most) ?? this.#throughAnyFrames(most);
  }

  /** The code has changed. */
  forget(): void {
    this.#plainFrames.clear();
  }

  #valueAt(index: number): number {
    const { words } = this.#cpu;
    return (words[index + 1] >>> 0) * 2 ** 32 + (words[index] >>> 0);
  }

  #register(number: number): number {
    const cpu = this.#cpu;
    return this.#valueAt(unwatched(cpu, () => cpu.readX(number === Register.sp ? SP : number)));
  }

  /** It gives up at the first frame that is not plain. */
  #throughPlainFrames(most: number): readonly number[] | undefined {
    let sp = this.#register(Register.sp);
    let fp = this.#register(Register.fp);
    let frame = this.#plainFrames.at(this.#valueAt(controlOf(this.#cpu).pcIndex));
    for (let depth = 1; frame && depth < most; depth++) {
      if (frame.lr === undefined && depth > 1) return undefined;
      const above = (frame.isAboveFp ? fp : sp) + frame.size;
      const next = frame.lr === undefined ? this.#register(Register.lr) : this.#load(above + frame.lr);
      if (isEnd(next, frame.address, above === sp)) break;
      if (frame.fp !== undefined) fp = this.#load(above + frame.fp);
      sp = above;
      frame = this.#plainFrames.at(next - 4, frame);
    }
    return frame?.stack;
  }

  #throughAnyFrames(most: number): number[] {
    const registers = this.#registers;
    for (let n = 0; n <= Register.sp; n++) registers[n] = this.#register(n);
    registers[Register.vg] = this.#cpu.vectorBytes / 8;

    const addresses = [this.#valueAt(controlOf(this.#cpu).pcIndex)];
    let rules = this.#code.rulesAt(addresses[0]);
    for (let address = addresses[0], isInnermost = true; addresses.length < most; ) {
      const sp = registers[Register.sp];
      const next: number = rules ? this.#follow(rules, isInnermost) : this.#guess(address, isInnermost);
      if (isEnd(next, address, registers[Register.sp] === sp)) break;
      rules = this.#code.rulesAt(next - 4);
      isInnermost = !rules && this.#isSignalReturn(next);
      address = isInnermost ? this.#leaveHandler() : next - 4;
      if (Number.isNaN(address)) break;
      if (isInnermost) rules = this.#code.rulesAt(address);
      addresses.push(address);
    }
    return addresses;
  }

  /** Makes the registers those of the caller, and gives the return address. */
  #follow({ frame, saved, returnRegister }: Rules, isInnermost: boolean): number {
    const registers = this.#registers;
    const restored = this.#restored;
    // A function that has made a call and saved no return address has rules that are incomplete, as in assembly.
    if (!isInnermost && returnRegister === Register.lr && !saved.some(isReturnAddress)) return this.#followRecord();
    const address = frame instanceof Uint8Array ? this.#evaluate(frame, []) : registers[frame.register] + frame.offset;
    for (let at = 0; at < saved.length; at++) {
      if (saved[at][0] < REGISTERS) restored[saved[at][0]] = this.#find(saved[at][1], address);
    }
    registers[Register.sp] = address;
    for (let at = 0; at < saved.length; at++)
      if (saved[at][0] < REGISTERS) registers[saved[at][0]] = restored[saved[at][0]];
    return registers[returnRegister];
  }

  #find(where: Saved, frame: number): number {
    switch (where.kind) {
      case "offset":
        return this.#load(frame + where.number);
      case "valueOffset":
        return frame + where.number;
      case "register":
        return this.#registers[where.number];
      case "expression":
        return this.#load(this.#evaluate(where.code, [frame]));
      case "valueExpression":
        return this.#evaluate(where.code, [frame]);
      default:
        return Number.NaN;
    }
  }

  #evaluate(code: Uint8Array, stack: number[]): number {
    try {
      return evaluate(code, this.#registers, (address) => this.#load(address), stack);
    } catch (error) {
      if (error instanceof InputError) return Number.NaN;
      throw error;
    }
  }

  /** For code with no rules, such as most assembly: reads its prologue, or else trusts X30 or the frame record. */
  #guess(address: number, isInnermost: boolean): number {
    const registers = this.#registers;
    const start = this.#code.functionStart(address);
    const rules = start === undefined ? undefined : rulesFromCode((at) => this.#load(at, 4), start, address);
    if (rules) return this.#follow(rules, isInnermost);
    const link = registers[Register.lr];
    const hasCalled = start !== undefined && this.#code.functionStart(link - 4) === start;
    if (!isInnermost || hasCalled || link === this.#load(registers[Register.fp] + 8)) return this.#followRecord();
    return link;
  }

  #followRecord(): number {
    const registers = this.#registers;
    const record = registers[Register.fp];
    if (!(record >= registers[Register.sp])) return Number.NaN;
    registers[Register.fp] = this.#load(record);
    registers[Register.sp] = record + 16;
    return this.#load(record + 8);
  }

  #isSignalReturn(address: number): boolean {
    return SIGNAL_RETURN.every((word, index) => this.#load(address + 4 * index, 4) === word);
  }

  /** Gives the address of the instruction that the signal interrupted. */
  #leaveHandler(): number {
    const context = this.#registers[Register.sp] + SIGNAL_REGISTERS;
    for (let n = 0; n <= Register.sp; n++) this.#registers[n] = this.#load(context + 8 * n);
    return this.#load(context + 8 * 32);
  }

  /** Gives NaN if the address cannot be read. */
  #load(address: number, size: 4 | 8 = 8): number {
    if (!(address >= this.#start && address + size <= this.#end)) {
      const mapping = Number.isSafeInteger(address) ? memoryOf(this.#cpu).mappingAt(BigInt(address)) : undefined;
      if (!mapping || address + size > mapping.end) return Number.NaN;
      this.#mapping = mapping;
      [this.#start, this.#end] = [Number(mapping.region.address), Number(mapping.end)];
      this.#shift = mapping.storage - this.#start;
    }
    const { view } = this.#cpu;
    const at = address + this.#shift;
    return view.getUint32(at, true) + (size === 8 ? view.getUint32(at + 4, true) * 2 ** 32 : 0);
  }
}

/** Whether a return address is none, or would lead to the same frame again. */
const isEnd = (next: number, address: number, hasSameSp: boolean): boolean =>
  !(next >= 4 && next < 2 ** 48) || (next - 4 === address && hasSameSp);

const isReturnAddress = (entry: Rules["saved"][number]): boolean => entry[0] === Register.lr;
