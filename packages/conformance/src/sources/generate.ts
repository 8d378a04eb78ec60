import { createHash } from "node:crypto";

export type Platform = "elf" | "apple";

/** Names for constants and aliases, many of which mean something else in some operand. */
const NAMES = "a b1x n M m z lo eq all vl mul pow2 sy pldl1keep x40 za0 uxtw _x a.b".split(" ");
const REGISTER_NAMES = "x2 w3 d1 v1 z1 lr sp xzr".split(" ");
const BINARY = "+ - * / % | & ^ ! == != <> < <= > >= && ||".split(" ");
const ATOMS = [
  "0",
  "1",
  "2",
  "3",
  "7",
  "16",
  "010",
  "0b101",
  "0x1F",
  "0XfF",
  "255",
  "3UL",
  "'a'",
  "'\\n'",
  "'\\0'",
  "';'",
];
const FLOATS =
  `0 1 -1 +2.5 010 .5 5. 1e3 1E-3 1e-45 7e-46 3.4028236e38 16777217 1e400 4.9e-324 inf -Inf infinity nan -NaN
  0x1p0 0x1.8P+3 0x.8p1 0x1.000001p0 0x1.0000011p0 -0x1p-149 0x3f800000 0x1.8 0b11 1.2.3`.split(/\s+/);
const STRINGS = [
  '""',
  '"a"',
  '"a;b"',
  '"a//b"',
  '"/*"',
  '"a, b"',
  '"\\n\\t\\\\"',
  '"\\0\\18\\101"',
  '"\\x41\\x141"',
  '"\\""',
  '"é"',
];
const TEXTS = ["x0", '"x0"', "X0", "a b", "a  b", '"a b"', "", "1", "01", "a,b"];
const ARGUMENTS = [
  "1",
  "a",
  "1+2",
  "1 + 2",
  "-2",
  "~2",
  "!2",
  "(1 2)",
  "(1, 2)",
  '"p q"',
  '"p,q"',
  "",
  "q=5",
  "#3",
  "[x0]",
];

/** Draws one small source, all of whose bytes lie in one section. A few are wrong on purpose. */
class SourceDrawer {
  readonly #constants: string[] = [];
  /** Numbers labels and macros. */
  #serial = 0;
  #draws = 0;

  constructor(
    private readonly seed: string,
    private readonly platform: Platform,
  ) {}

  source(): string {
    const isApple = this.platform === "apple";
    const lines = this.#some(1, 3, () => this.#piece(0)).flat();
    const endings = ["\n", "\n", "\r\n", " // c\n", " /* c\n; */\n", "\n# c\n", isApple ? " ; c\n" : " ; "];
    // LLVM misreads a comment after these.
    const body = lines.map((line) => line + (/^\.(?:endm|irp)/.test(line) ? "\n" : this.#pick(endings))).join("");
    return `${isApple ? ".build_version macos, 11, 0\n" : ""}${body}\n`;
  }

  #below(limit: number): number {
    return (
      createHash("sha256")
        .update(`${this.seed} ${this.#draws++}`)
        .digest()
        .readUInt32LE() % limit
    );
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[this.#below(items.length)];
  }

  #some<Item>(least: number, most: number, draw: () => Item): Item[] {
    return Array.from({ length: least + this.#below(most - least + 1) }, draw);
  }

  #label(): string {
    return `${this.platform === "apple" ? "L" : this.#pick([".L", "l"])}${this.#serial++}`;
  }

  #expression(depth = 0): string {
    if (depth > 2 || this.#below(3) === 0) return this.#pick([...ATOMS, ...this.#constants]);
    const inner = (): string => this.#expression(depth + 1);
    return this.#pick([
      () => `(${inner()})`,
      () => this.#pick(["-", "+", "~", "!"]) + inner(),
      () => `${inner()} ${this.#pick(BINARY)} ${inner()}`,
      () => `${inner()} ${this.#pick(BINARY)} ${inner()} ${this.#pick(BINARY)} ${inner()}`,
      () => `(${inner()} ${this.#pick(["<<", ">>"])} ${this.#pick(["0", "3", "2 + 1", "2 * 3"])})`,
    ])();
  }

  #piece(depth: number): string[] {
    const simple = [this.#data, this.#data, this.#layout, this.#code];
    const whole = [this.#constant, this.#alias, this.#macro, this.#repeat, this.#labels, this.#relocation];
    return this.#pick([...simple, this.#condition, ...(depth === 0 ? whole : [])]).call(this, depth + 1);
  }

  #data(): string[] {
    const list = (draw: () => string): string => this.#some(1, 2, draw).join(", ");
    return [
      this.#pick([
        () => `${this.#pick([".quad", ".xword", ".8byte", ".dc.a", ".QUAD"])} ${list(() => this.#expression())}`,
        () =>
          `${this.#pick([".byte", ".hword", ".value", ".dc", ".dc.l", ".word"])} ${this.#pick(["-128", "255", "65535"])}`,
        () => `${this.#pick([".uleb128", ".sleb128"])} ${this.#expression()}`,
        () => `${this.#pick([".float", ".double", ".single", ".dc.d"])} ${list(() => this.#pick(FLOATS))}`,
        () => `${this.#pick([".ascii", ".asciz", ".string"])} ${list(() => this.#pick(STRINGS))}`,
        () => `.octa ${this.#pick(["1", "0x112233445566778899aabbccddeeff00", "18446744073709551616"])}`,
        () =>
          `.fill ${this.#pick("013".split(""))}, ${this.#pick("012348".split(""))}, ${this.#pick(["0", "-1", "0x5a"])}`,
        () => this.#pick([".dcb.w 2, 0x1234", ".dcb.s 2, 1.5", ".ds.b 3", ".ds 1", '.base64 "YWI="', '.warning "w"']),
      ])(),
    ];
  }

  #layout(): string[] {
    const tail = (): string => this.#pick(["", "", ", 0", ", 0x11", ",, 4", ", 0x22, 7", ", -1"]);
    return this.#pick([
      () => [`${this.#pick([".align", ".p2align"])} ${this.#pick(["0", "2", "4"])}${tail()}`],
      () => [`.balign ${this.#pick(["0", "1", "8", "16", "3"])}${tail()}`],
      () => [".balign 4", `${this.#pick([".balignw 16", ".balignl 16", ".p2alignw 3", ".p2alignl 4"])}, 0x1234`],
      () => [`${this.#pick([".zero", ".space", ".skip"])} ${this.#pick(["0", "3", "2, 0x7f"])}`],
      () => [this.#pick([".org . + 8", ".org . + 3, 0x33", ". = . + 4", ".org 1024"])],
    ])();
  }

  #code(): string[] {
    const small = `(${this.#expression()}) & 7`;
    return [
      ".p2align 2",
      this.#pick([
        `add x0, x1, #${small}`,
        `ldr x0, [x1, (${small}) * 8]`,
        `movk w1, ${small}, LSL #16`,
        `.inst 0xd503201f + 32 * (${small})`,
        `ldr ${this.#pick(["x0", "w1", "lr"])}, =${this.#pick(["1", "0x10000", "0x12345", "-1"])}`,
        ".ltorg",
        ...["add.4s v0, v1, v2", "dup.8h v1, v2[3]", "mov s0, v1[2]", "ld1.4s { v0, v1 }, [x0]", "umov.b w0, v1[9]"],
        ...["b . + 8", "b.NE .", "bhs . - 4", "adr x0, . + 3"],
      ]),
    ];
  }

  /** An instruction in which `name` may be a register, a constant or a word of the syntax. */
  #use(name: string): string {
    return this.#pick([
      ...[`ldr x0, [x1, ${name}]`, `ldr x0, [x1, #${name}]`, `add x0, x1, ${name}`, `add x0, x1, #${name} + 1`],
      ...[`mov x0, ${name}`, `lsl x0, x1, ${name}`, `ldp x0, x1, [x4, ${name}]`, `orr x0, x1, (${name})`],
      ...["csel x0, x1, x2, lo", "cset w0, eq", "ptrue p0.s, all", "cntw x0, pow2, mul #2", "dmb sy", "mrs x0, fpcr"],
      ...["add z0.s, p0/m, z0.s, z1.s", "ld1w z0.s, p0/z, [x0, #1, mul vl]", "prfm pldl1keep, [x0]"],
      ...["add x0, x1, w2, uxtw", "ldr x0, [x1, x2]", "mov x0, lr"],
    ]);
  }

  #constant(): string[] {
    const name = this.#pick([...NAMES, ...REGISTER_NAMES]);
    const value = this.#pick(["8", "16"]);
    const definition = this.#pick([`.equ ${name}, ${value}`, `.set ${name}, ${value}`, `${name} = ${value}`]);
    const uses = [".p2align 2", ...this.#some(1, 2, () => this.#use(name)), `.byte ${name}`];
    if (NAMES.includes(name)) this.#constants.push(name);
    return [definition, ...uses, ...(this.#below(3) === 0 ? [`${name} = ${name} + 1`, `.byte ${name}`] : [])];
  }

  #alias(): string[] {
    const name = this.#pick(NAMES.filter((each) => !/^(?:uxtw|mul|a\.b|za0)$/.test(each)));
    const [register, use] = this.#pick([
      ["x1", `add ${name}, ${name}, ${name.toUpperCase()}`],
      ["x1", `csel ${name}, x2, ${name}, lo`],
      ["x1", `ldr ${name}, [${name}, ${name}]`],
      ["z3", `add ${name}.s, p0/m, ${name}.s, z1.s`],
      ["p2", `ld1w z0.s, ${name}/z, [x0]`],
      ["v2", `ld1 { v1.4s - ${name}.4s }, [x0]`],
    ]);
    return [`${name} .req ${register}`, ".p2align 2", use, this.#use("x5"), `.unreq ${name}`];
  }

  #condition(depth: number): string[] {
    const test = this.#pick([
      () => `${this.#pick([".if", ".ifne", ".ifeq", ".ifgt", ".ifge", ".iflt", ".ifle"])} ${this.#expression()}`,
      () => `${this.#pick([".ifdef", ".ifndef"])} ${this.#pick([...NAMES, ...this.#constants])}`,
      () => `${this.#pick([".ifc", ".ifnc"])} ${this.#pick(TEXTS)}, ${this.#pick(TEXTS)}`,
      () => `${this.#pick([".ifeqs", ".ifnes"])} ${this.#pick(STRINGS)}, ${this.#pick([...STRINGS, "a"])}`,
      () => `${this.#pick([".ifb", ".ifnb"])} ${this.#pick(TEXTS)}`,
    ])();
    const body = (): string[] => (depth > 1 ? [`.byte ${this.#serial++}`] : this.#piece(depth));
    const others = this.#some(0, 1, () => [`.elseif ${this.#expression()}`, ...body()]).flat();
    // LLVM takes the rest of the line, with any comment, for the text of `.ifc` and `.ifb`.
    return [`${test}\n`, ...body(), ...others, ".else", ...body(), ".endif"];
  }

  #macro(): string[] {
    const name = `macro${this.#serial++}`;
    const parameters = this.#pick(["p, q", "p q", "p=7, q=8", "p:req, q", "p, q:vararg"]);
    const isVariadic = parameters.endsWith("vararg");
    const body = this.#pick([
      ['.ascii "\\p|\\q|"'],
      ['.ascii "\\p\\()x\\@\\+"'],
      [".ifb \\q\n", ".exitm", ".endif", ".byte 1"],
    ]);
    const choices = isVariadic ? ARGUMENTS.filter((text) => !/["=]/.test(text)) : ARGUMENTS;
    const call = (): string =>
      `${name} ${this.#some(0, 2, () => this.#pick(choices)).join(this.#pick([", ", ",", " "]))}\n`;
    return [`.macro ${name} ${parameters}`, ...body, ".endm", ...this.#some(1, 2, call)];
  }

  #repeat(depth: number): string[] {
    return this.#pick([
      () => [`.rept ${this.#pick(["0", "1", "3"])}`, ".byte \\+", ...this.#piece(depth), ".endr"],
      () => [`.irp i, ${this.#pick(["1, 2", "1 2", "1 + 2, 3", '"4"', "1,,2"])}`, '.ascii "\\i;\\+"', ".endr"],
      () => [`.irpc i, ${this.#pick(["123", '"a b"'])}`, '.ascii "\\i\\()0"', ".endr"],
    ])();
  }

  #labels(depth: number): string[] {
    const [from, to] = [this.#label(), this.#label()];
    const between = [...this.#piece(depth), `.zero ${this.#pick(["0", "124", "128", "16384"])}`, ".p2align 2"];
    const use = this.#pick([
      `.word ${to} - ${from}`,
      `.uleb128 ${to} - ${from}`,
      `.sleb128 ${from} - ${to}`,
      `b ${to}`,
      "b 1f",
    ]);
    const back = this.#pick([`cbz x0, ${from}`, "tbz x0, #3, 1b", `.hword (. - ${from}) / 2`, `ldr x0, ${from}`]);
    return [".p2align 2", `${from}: 1: ${use}`, ...between, `${to}:`, "1:", back];
  }

  #relocation(): string[] {
    const label = this.#label();
    const value = this.#pick(["5", "-5", "0x50000", "-0x50000", "0xffff", "0x123456789"]);
    const wide = `${this.#pick(["movz", "movn"])} x0, #:abs_g${this.#pick(["0", "1", "2"])}${this.#pick(["", "_s"])}:`;
    if (this.platform === "apple") return [".p2align 2", `"${label} x": b "${label} x" + 4`];
    return [
      ".p2align 2",
      ...this.#pick([
        [`${label} = ${value}`, wide + label],
        [wide + label, `${label} = ${value}`],
        [`${label}: adrp x0, ${label} + 4096`, `add x0, x0, :lo12:${label} + 8`, `movk x0, #:abs_g1_nc:${label}`],
        [`${label}: ldr x0, =${label}`, `ldr x1, =${label}`, `.xword ${label} + 1`],
        [`"${label} x": b "${label} x" + 4`],
        [`.weak hook`, "b hook", "cbz x0, hook", ".xword hook"],
      ]),
    ];
  }
}

export function drawSource(seed: number, index: number): { platform: Platform; source: string } {
  const platform = index % 5 === 4 ? "apple" : "elf";
  return { platform, source: new SourceDrawer(`${seed} ${index}`, platform).source() };
}
