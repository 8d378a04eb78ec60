import type { Exit, Process, Thread } from "@bfsim/linux";
import { InputError, isFault, type State } from "@bfsim/state";
import { hexBytes } from "@bfsim/state/internal";
import { Connection } from "./connection.js";
import { bytesOf, hexByte, hexDigits, hexText, readAddress, readHexBytes, readNumber } from "./encoding.js";
import { Inferior, type Stop } from "./inferior.js";
import { readMapped } from "./memory.js";
import { type Command, queriesOf } from "./queries.js";
import { describeTarget, type Register, resized } from "./registers.js";
import { fromProtocol, Signal, toProtocol } from "./signals.js";
import type { WatchKind } from "./traps.js";

/** X0 to X30, SP, the PC and CPSR. A debugger asks for the others one at a time, as it needs them. */
const GENERAL_REGISTERS = 34;
/** What every stop needs: the frame, and the lengths by which LLDB sizes the vectors. */
const SENT_WITH_STOPS = /^(x29|x30|sp|pc|vg|svg)$/;
const WATCH_KINDS: Readonly<Record<string, WatchKind>> = { 2: "watch", 3: "rwatch", 4: "awatch" };

/** The program's end of GDB's remote protocol, in all-stop mode, over any stream of bytes. */
export class GdbStub {
  readonly #process: Process;
  readonly #state: State;
  readonly #connection: Connection;
  readonly #inferior: Inferior;
  readonly #registers: readonly Register[];
  readonly #commands: readonly Command[];
  #status: "stopped" | "running" | "closed" = "stopped";
  #lastStop: Stop;
  /** The threads that `Hg` and `Hc` chose: for registers, and for the older packets that resume. */
  #chosen: { g?: Thread; c?: Thread } = {};
  #isLldb = false;

  /** The process must not have run yet. `send` takes the bytes for the debugger. */
  constructor(process: Process, send: (bytes: Uint8Array) => void) {
    if (process.processor.steps > 0) throw new InputError("a debugger must be attached before the process runs");
    this.#process = process;
    this.#state = process.processor.state;
    const { registers, xml } = describeTarget(this.#state);
    this.#registers = registers;
    this.#commands = [...this.#inspecting(), ...this.#controlling(), ...queriesOf(process, xml)];
    this.#inferior = new Inferior(process);
    this.#lastStop = { signal: Signal.trap, thread: process.thread };
    this.#connection = new Connection(send, {
      packet: (contents) => this.#answer(contents),
      interrupt: () => this.#status === "running" && this.#report(this.#inferior.interrupt()),
    });
  }

  /** It is `closed` once the process has ended, or the debugger has let it go. */
  get status(): "stopped" | "running" | "closed" {
    return this.#status;
  }

  /** Takes bytes from the debugger, in pieces of any size. */
  receive(bytes: Uint8Array): void {
    this.#connection.receive(bytes);
  }

  /** While it is `running`, runs at most this many instructions. */
  advance(steps: number): void {
    const ending = this.#status === "running" && this.#inferior.advance(steps);
    if (ending) this.#report(ending);
  }

  /** Takes out the breakpoints, and leaves the process to go on by itself. */
  close(): void {
    if (this.#status !== "closed") this.#inferior.release();
    this.#status = "closed";
  }

  /** An empty answer says that a packet is not supported. */
  #answer(packet: string): void {
    if (this.#status === "closed") return;
    const [pattern, answer] = this.#commands.find(([each]) => each.test(packet)) ?? [/^/, () => ""];
    let reply: string | undefined;
    try {
      reply = answer(...(pattern.exec(packet) as string[]).slice(1));
    } catch (error) {
      if (!(error instanceof InputError || isFault(error))) throw error;
      reply = "E01";
    }
    if (reply !== undefined) this.#connection.send(reply);
  }

  #inspecting(): Command[] {
    const { memory } = this.#state;
    const general = this.#registers.slice(0, GENERAL_REGISTERS);
    const writeGeneral = (digits: string): void => {
      const bytes = readHexBytes(digits);
      if (bytes.length !== general.reduce((sum, { size }) => sum + size, 0)) throw new InputError("the wrong size");
      for (const [at, register] of general.entries()) register.write(bytes.subarray(8 * at, 8 * at + register.size));
    };
    const write = (address: string, size: string, bytes: Uint8Array): string => {
      if (bytes.length !== readNumber(size)) throw new InputError("the wrong size");
      return ok(() => bytes.length > 0 && memory.write(readAddress(address), bytes));
    };
    const inThread = ([pattern, answer]: Command): Command => [
      pattern,
      (...groups) => {
        this.#process.select(this.#chosen.g ?? this.#lastStop.thread);
        return answer(...groups);
      },
    ];
    const ofRegisters: Command[] = [
      [/^g$/, () => general.map((register) => this.#read(register)).join("")],
      [/^G(.*)/, (digits) => ok(() => writeGeneral(digits))],
      [/^p(\w+)$/, (number) => this.#read(this.#register(number))],
      [/^P(\w+)=(.*)/, (number, digits) => ok(() => this.#register(number).write(readHexBytes(digits)))],
    ];
    return [
      ...ofRegisters.map(inThread),
      [/^m(\w+),(\w+)$/, (address, size) => hexBytes(readMapped(memory, readAddress(address), readNumber(size)))],
      [/^M(\w+),(\w+):(.*)/, (address, size, digits) => write(address, size, readHexBytes(digits))],
      [/^X(\w+),(\w+):(.*)/s, (address, size, data) => write(address, size, bytesOf(data))],
      [/^\?$/, () => this.#describe(this.#lastStop)],
      [/^qC$/, () => `QC${hexDigits((this.#chosen.g ?? this.#lastStop.thread).id)}`],
      [/^H([gc])(.+)/, (use, id) => ok(() => Object.assign(this.#chosen, { [use]: this.#thread(id) }))],
      [/^T(\w+)$/, (id) => ok(() => this.#thread(id))],
      [/^qThreadStopInfo(\w+)$/, (id) => this.#describeThread(this.#thread(id))],
    ];
  }

  #controlling(): Command[] {
    const setTrap = (letter: string, type: string, where: string, size: string): void => {
      const [address, isOn, kind] = [readAddress(where), letter === "Z", WATCH_KINDS[type]];
      if (kind) this.#inferior.traps.setWatchpoint({ kind, address, size: readNumber(size) }, isOn);
      else this.#inferior.traps.setBreakpoint(address, isOn);
    };
    const passSignals = (list: string): void => {
      this.#inferior.passed = (list.match(/\w+/g) ?? []).map((number) => fromProtocol(readNumber(number)));
    };
    const stopAcknowledging = (): void => {
      this.#connection.acknowledges = false;
    };
    const noteLldb = (): string => {
      this.#isLldb = true;
      return "";
    };
    const kill = (reply: string): string => {
      this.close();
      this.#process.close();
      return reply;
    };
    const resumeChosen = (action: string): undefined => {
      const { c, g = this.#lastStop.thread } = this.#chosen;
      return this.#resume(
        action === "c" && !c ? [action] : [`${action}:${hexDigits((c ?? g).id)}`, ...(c ? [] : ["c"])],
      );
    };
    return [
      [/^([Zz])([0-4]),(\w+),(\w+)$/, (letter, type, address, size) => ok(() => setTrap(letter, type, address, size))],
      [/^vCont\?$/, () => "vCont;c;C;s;S"],
      [/^vCont;(.+)/, (actions) => this.#resume(actions.split(";"))],
      [/^([cs]|[CS]\w\w)$/, resumeChosen],
      [/^QPassSignals:(.*)/, (list) => ok(() => passSignals(list))],
      [/^QStartNoAckMode$/, () => ok(stopAcknowledging)],
      [/^QListThreadsInStopReply$/, noteLldb],
      [/^D\b/, () => ok(() => this.close())],
      [/^vKill\b/, () => kill("OK")],
      [/^k$/, () => kill("X09")],
    ];
  }

  /** Each action is a letter, a signal after a capital, and the thread that it is for, unless it is for all the rest. */
  #resume(texts: readonly string[]): undefined {
    const actions = texts.map((text) => {
      const [, letter, signal, id = "-1"] = /^([cs]|[CS](?=\w))(\w*)(?::(.+))?$/.exec(text) ?? [];
      const number = signal ? fromProtocol(readNumber(signal)) : 0;
      if (!letter || number < 0) throw new InputError(`unknown action "${text}"`);
      return { isStep: /s/i.test(letter), number, named: this.#thread(id) };
    });
    const step = actions.find(({ isStep }) => isStep);
    const signal = actions.find(({ number }) => number > 0);
    const { thread, cause } = this.#lastStop;
    // An Arm CPU stops before a watched access, so GDB steps over that before it looks. Here it has already been made.
    if (!this.#isLldb && cause?.includes("watch") && step && (step.named ?? thread) === thread) {
      this.#report({ signal: Signal.trap, thread });
      return;
    }
    this.#inferior.resume({
      threads: actions.every(({ named }) => named) ? actions.map(({ named }) => named as Thread) : [],
      stepping: step && (step.named ?? thread),
      signal: signal && { number: signal.number, thread: signal.named ?? thread },
    });
    this.#status = "running";
  }

  #report(ending: Stop | Exit): void {
    if ("status" in ending) {
      this.close();
      const { status, signal } = ending;
      this.#connection.send(signal ? `X${hexByte(toProtocol(signal))}` : `W${hexByte(status & 0xff)}`);
      return;
    }
    this.#status = "stopped";
    this.#lastStop = ending;
    this.#chosen = {};
    if (ending.message) this.#connection.send(`O${hexText(`bfsim: ${ending.message}\n`)}`);
    this.#connection.send(this.#describe(ending));
  }

  #describe({ signal, thread, cause }: Stop): string {
    this.#process.select(thread);
    const registers = this.#registers.flatMap((register, number) =>
      SENT_WITH_STOPS.test(register.name) ? `${hexByte(number)}:${this.#read(register)}` : [],
    );
    const pairs = [`thread:${hexDigits(thread.id)}`, ...(cause ? [cause] : []), ...registers];
    return `T${hexByte(toProtocol(signal))}${pairs.join(";")};`;
  }

  #describeThread(thread = this.#lastStop.thread): string {
    return this.#describe(thread === this.#lastStop.thread ? this.#lastStop : { signal: 0, thread });
  }

  /** Gives `undefined` for the IDs that mean all threads and any thread. */
  #thread(id: string): Thread | undefined {
    if (id === "-1" || id === "0") return undefined;
    const thread = this.#process.threads.find((each) => each.id === readNumber(id));
    if (!thread) throw new InputError(`there is no thread ${id}`);
    return thread;
  }

  #register(number: string): Register {
    const register = this.#registers[readNumber(number)];
    if (!register) throw new InputError(`there is no register ${number}`);
    return register;
  }

  /** LLDB sizes the vector registers anew at each stop, and GDB keeps to the description. */
  #read({ read, size }: Register): string {
    return hexBytes(this.#isLldb ? read() : resized(read(), size));
  }
}

function ok(action: () => unknown): string {
  action();
  return "OK";
}
