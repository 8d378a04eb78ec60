import { readFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { execArguments } from "./hosting/exec-arguments.js";
import type { Invocation } from "./invocation.js";
import { VECTOR_LENGTHS } from "./vector-lengths.js";

/** Commander would read a negative value such as `-inf` or `-0x10` as an option, so each gets a leading space. */
const NEGATIVE_VALUE = /^-(inf|s?nan|0x|\.?\d)/i;

const CALL_ARGUMENTS = `
Each argument is one of:
  42, -1, 0x10, null         a 64-bit integer or pointer
  i32:-5, f32:1.5, bf16:0.1  a value of a type: i8 to u64, bf16, f32 or f64; 0x gives a float's bits
  array:TYPE:1,2,3           a pointer to these values, printed if they change
  in:[TYPE:]FILE             a pointer to the read-only contents of a raw, .npy or safetensors file
  out:TYPE:SHAPE[:FILE]      a pointer to zeros, then printed or saved, such as out:f32:64x64:c.npy
  inout:[TYPE:]FILE[:FILE]   a pointer to a file's contents, then saved to the second file or back to the first
  struct ARGUMENT... end     a pointer to these fields, laid out as in C`;

const RETURNS_HELP =
  'print the return value (choices: "i32", "u32", "i64", "u64", "bf16", "f32", "f64", a narrower integer, or a vector such as f32x4, svbf16 or svbool)';

const EXPLAIN_EXAMPLES = `
Examples:
  bfsim explain kernel.s z0.h[3] --state in.json    why a lane has its value after a run
  bfsim explain add 256 1                           one operation, under each FPCR setting that changes it`;

const EXEC_HELP = `
As in QEMU, -cpu NAME,PROPERTY=VALUE... chooses the CPU, with lengths in bytes:
  bfsim exec -cpu max,sve-default-vector-length=32,sme-default-vector-length=64 ./tests

The program reaches only the current folder, those of --dir, a private /tmp, and, read-only, itself and the sysroot.`;

function wholeNumber(text: string): number {
  const value = /^(0x[\da-f]+|\d+(e\d+)?)$/i.test(text) ? Number(text) : Number.NaN;
  if (Number.isSafeInteger(value)) return value;
  throw new InvalidArgumentError("Expected a whole number.");
}

function length(text: string): number {
  if (VECTOR_LENGTHS.map(String).includes(text)) return Number(text);
  throw new InvalidArgumentError(`Choose from ${VECTOR_LENGTHS.join(", ")} bits.`);
}

const lengths = (text: string): number[] => text.split(",").map(length);
const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const collectList = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(",")];
const choice = (flags: string, help: string, choices: string[]): Option => new Option(flags, help).choices(choices);

const CPU_HELP = "max (the default), neoverse-v1, neoverse-v2, apple-m4 or apple-m5, with any +feature or +nofeature";
const STOP_HELP = "stop at the first nan, infinity, overflow or flush, and explain it";

const FROM_PLUGIN_HELP = "only the forms of this plugin, by a name that `bfsim plugins` lists";

function withExecution(command: Command, stepLimit: string): Command {
  return command
    .option("--step-limit <steps>", `fault after this many instructions (default: ${stepLimit})`, wholeNumber)
    .addOption(
      choice("--simd <when>", "when to compile to WebAssembly; no result depends on it", [
        "when-hot",
        "always",
        "never",
      ]),
    );
}

function withCpu(command: Command): Command {
  return command
    .option("--vl <bits>", "the vector length outside streaming mode (default: 512)", length)
    .option("--svl <bits>", "the streaming vector length (default: 512)", length)
    .option("--cpu <name>", CPU_HELP);
}

function withMachine(command: Command): Command {
  return withCpu(withExecution(command, "1e9"))
    .option("--state <file>", "the registers to start with, as JSON")
    .option("--set <name=value>", "set a register, such as z1.h=1.5,-2,nan,0x7f81 (repeatable)", collect)
    .option("--check-unwritten", "fault on reading a register or ZA vector that nothing has written")
    .addOption(choice("--tiles <size>", "show ZA as tiles of this element size", ["b", "h", "s", "d"]))
    .option("--json", "print JSON, a value a line");
}

function withProfile(command: Command): Command {
  const table = new Option("--profile", "count the instructions, lanes, multiply-adds and bytes of each function");
  const json = new Option("--profile-json <file>", "write those counts to a file, as JSON");
  return command.addOption(table.conflicts("allLengths")).addOption(json.conflicts("allLengths"));
}

function withDebugging(command: Command): Command {
  const allLengths = new Option("--all-lengths", "run at each vector length, and say where the output differs");
  const gdb = new Option("-g, --gdb <port>", "wait for GDB or LLDB on this port of 127.0.0.1, or with 0 on any");
  return withProfile(command)
    .option("--stop-at <conditions>", STOP_HELP, collectList)
    .option("--stop-in <function>", "stop only in this function (repeatable)", collect)
    .addOption(allLengths.conflicts(["vl", "svl", "qemuCpu"]))
    .addOption(gdb.argParser(wholeNumber).conflicts(["allLengths", "stepLimit"]));
}

function withTrace(command: Command): Command {
  const allLengths = new Option("--all-lengths", "run at each vector length, and say where the results differ");
  return withMachine(command)
    .option("--hex", "print lanes as bits")
    .option("--trace", "print each instruction with the lanes it changed and the flags it raised")
    .option("--stop-at <conditions>", STOP_HELP, collectList)
    .addOption(allLengths.conflicts(["vl", "svl", "trace", "stopAt"]));
}

/** Each command's code is imported when it is chosen, which keeps start-up short. */
function addCommands(bfsim: Command, it: Invocation): void {
  withTrace(bfsim.command("run"))
    .description("run assembly and show what changed, or run an executable")
    .argument("[file]", "assembly, or an ELF object or executable")
    .action(async (file, options) => (await import("./commands/run.js")).run(it, file, options));
  withProfile(withTrace(bfsim.command("call")))
    .description("call a function with numbers, buffers and structs")
    .argument("<file>", "assembly, an ELF or Mach-O object, an archive, a shared library or an executable")
    .argument("<function>", "a symbol, or a C++ name such as kernels::gemm")
    .argument("[arguments...]")
    .option("--link <file>", "link an object, archive, shared library or source with it (repeatable)", collect)
    .option("-L, --sysroot <folder>", "where a dynamic program's C library is (default: /usr/aarch64-linux-gnu)")
    .option("--returns <type>", RETURNS_HELP)
    .option("--slack <[argument=]bytes>", "let it read this far past each buffer, or past one (repeatable)", collect)
    .option("--check-calls", "also check FPCR, ZA left on, X18 on Apple's CPUs, and the calls that it makes")
    .option("--keep-going", "give the results even if it breaks the calling convention")
    .addHelpText("after", CALL_ARGUMENTS)
    .action(async (file, name, args, options) =>
      (await import("./commands/call.js")).call(it, file, name, args, options),
    );
  withDebugging(withCpu(withExecution(bfsim.command("exec"), "none")))
    .description("run an AArch64 Linux program")
    .argument("<program>", "an executable, static or dynamic")
    .argument("[arguments...]", "passed on as they are, options too")
    .option("-L, --sysroot <folder>", "where its loader and libraries are (default: /usr/aarch64-linux-gnu)")
    .option("--dir <folder>", "let it read and write this folder too (repeatable)", collect)
    .option("-E, --env <name=value>", "set a variable in its environment (repeatable)", collect)
    .option("-U, --unset <name>", "take a variable out of its environment (repeatable)", collect)
    .option("--repeatable", "give it a fixed process ID, and clocks that count instructions from a fixed date")
    .option("--check-heap", "report an access outside a block from malloc or new, a use after free, or a second free")
    .option("--check-calls", "report a function that returns with something changed that it must preserve")
    .option("--keep-going", "go on after a check's report, say each place once, and sum up at the end")
    .option("--excuse <function>", "let the checks pass what this function does (repeatable)", collect)
    .option("--slack <bytes>", "let it read this far past the end of each heap block", wholeNumber)
    .addOption(new Option("--qemu-cpu <name>").hideHelp().conflicts("cpu"))
    .addHelpText("after", EXEC_HELP)
    .action(async (file, args, options) => (await import("./commands/exec.js")).exec(it, file, args, options));
  withMachine(bfsim.command("explain"))
    .description("explain a lane of a run, or one operation on given values")
    .argument("<file|operation>")
    .argument("[lane|values...]")
    .option("--step <number>", "explain what this instruction of the run did, counting from 1", wholeNumber)
    .option("--fpcr <value>", "the same as --set fpcr=VALUE")
    .addHelpText("after", EXPLAIN_EXAMPLES)
    .action(async (subject, args, options) =>
      (await import("./commands/explain.js")).explain(it, subject, args, options),
    );
  bfsim
    .command("asm")
    .description("assemble, and print a word a line")
    .argument("[file]")
    .option("-o, --output <file>", "write to a file")
    .option("--binary", "write raw little-endian words")
    .action(async (file, options) => (await import("./commands/asm.js")).asm(it, file, options));
  bfsim
    .command("disasm")
    .description("print words as instructions")
    .argument("[file|words...]", "hex words or bytes, .inst lines, an objdump listing, a raw binary or an ELF file")
    .addOption(choice("--format <format>", "what the file is (default: told from its contents)", ["text", "binary"]))
    .option("--swap", "reverse the bytes of each word")
    .option("--no-swap", "keep the byte order, and never question it")
    .action(async (args, options) => (await import("./commands/disasm.js")).disasm(it, args, options));
  bfsim
    .command("missing")
    .description("list the words of a program that no plugin has")
    .argument("[file]", "assembly, or an ELF object or executable")
    .action(async (file) => (await import("./commands/missing.js")).missing(it, file));
  withExecution(bfsim.command("batch"), "1e6")
    .description("answer a JSON case a line with the registers that it changes")
    .argument("[file]")
    .action(async (file, options) => (await import("./commands/batch.js")).batch(it, file, options));
  withExecution(bfsim.command("check"), "1e6")
    .description("run cases, and explain each mismatch by register and lane")
    .argument("[files...]")
    .action(async (files, options) => (await import("./commands/check.js")).check(it, files, options));
  bfsim
    .command("vectors")
    .description("write seeded, corner-seeking cases with their results")
    .argument("[mnemonics...]", "(default: every form)")
    .option("--count <n>", "cases for each form (default: 10)", wholeNumber)
    .option("--seed <s>", "(default: 1)", wholeNumber)
    .option("--bfloat16", "only the BFloat16 forms")
    .option("--from-plugin <name>", FROM_PLUGIN_HELP)
    .option("--vl <bits,...>", "the vector lengths to draw from (default: all)", lengths)
    .option("--svl <bits,...>", "the streaming vector lengths to draw from (default: all)", lengths)
    .option("--fpcr <value>", "(default: varied)", wholeNumber)
    .option("--cpu <name>", CPU_HELP)
    .option("--wrong-modes", "put every eighth case in a mode where it faults")
    .option("--program", "write a self-checking AArch64 Linux program, as assembly")
    .option("-o, --output <file>", "write to a file, packed if it ends in .gz")
    .action(async (mnemonics, options) => (await import("./commands/vectors.js")).vectors(it, mnemonics, options));
  bfsim
    .command("info")
    .description("show the syntax, bits, features, mode and plugin of an instruction")
    .argument("[mnemonic]", "(default: list the mnemonics)")
    .option("--from-plugin <name>", FROM_PLUGIN_HELP)
    .action(async (mnemonic, options) => (await import("./commands/info.js")).info(it, mnemonic, options));
  bfsim
    .command("reference")
    .description("write the instruction reference as Markdown")
    .argument("<directory>")
    .action(async (directory) => (await import("./commands/reference.js")).reference(it, directory));
  bfsim
    .command("plugins")
    .description("list the plugins that are loaded, and from where")
    .action(async () => (await import("./commands/plugins.js")).plugins(it));
  bfsim
    .command("new-plugin")
    .description("start a plugin package, with one instruction and its test")
    .argument("<folder>", "a new or empty folder, after which the package is named")
    .action(async (folder) => (await import("./commands/new-plugin.js")).newPlugin(it, folder));
}

export async function runCommandLine(invocation: Invocation, args: readonly string[]): Promise<void> {
  const { stdout, stderr } = invocation.host;
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const bfsim = new Command("bfsim")
    .description("A bit-exact model of Arm's A64 BFloat16 instructions. For any file, - or none means standard input.")
    .version(version)
    .option("--plugin <path|name>", "load a plugin (repeatable)", collect)
    .option("--no-discover", "do not load the bfsim-plugin-* dependencies of this project")
    .option("--color", "colour the output, also off a terminal")
    .option("--no-color", "never colour the output")
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => invocation.out.raw(text),
      writeErr: (text) => invocation.tell(text),
      outputError: (text, write) => write(`bfsim: ${text.replace("\n(", " (")}`),
      getOutHelpWidth: () => stdout.columns ?? 120,
      getErrHelpWidth: () => stderr.columns ?? 120,
    })
    .hook("preAction", () => {
      invocation.options = bfsim.opts();
    });
  addCommands(bfsim, invocation);
  await bfsim.parseAsync(
    execArguments(bfsim, args) ?? args.map((arg) => (NEGATIVE_VALUE.test(arg) ? ` ${arg}` : arg)),
    { from: "user" },
  );
}
