// Builds programs with mistakes and without, and sees that `bfsim exec` reports each mistake at its line, and nothing else.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BFSIM, buildHosted, hostedFolder, readExpected } from "./hosted/programs.js";
import { checkCommand, runParts } from "./options.js";
import { type Report, runCheck } from "./report.js";
import { runTool } from "./tool.js";

const BOTH = ["--check-heap", "--check-calls"];
const STATIC = ["-static", "-DSTATIC"];

interface Mistake {
  readonly name: string;
  readonly line: number;
  /** What the report must say. */
  readonly words: readonly string[];
}

const OF_MISTAKES_C: readonly Mistake[] = [
  { name: "tail", line: 12, words: ["read past the end", "in twice", "Lane 5", "74 bytes", "mistakes.c:26"] },
  { name: "freed", line: 12, words: ["read of a freed", "in twice", "mistakes.c:30", "mistakes.c:26"] },
  { name: "row", line: 18, words: ["write past the end", "in clear_row", "Lane 5", "148 bytes", "mistakes.c:27"] },
  { name: "registers", line: 22, words: ["not preserved", "in forgets_d8", "`smstart`", "mistakes.c:35"] },
];

/** The mistakes that a source marks with comments of the form `// NAME: WORDS | WORDS`. */
function markedIn(source: string): Mistake[] {
  return readFileSync(join(hostedFolder, source), "utf8")
    .split("\n")
    .flatMap((text, index) => {
      const [, name, words] = /\S +\/\/ ([\w-]+): (.*)$/.exec(text) ?? [];
      return name ? { name, line: index + 1, words: words.split(" | ") } : [];
    });
}

function exec(...args: readonly string[]): ReturnType<typeof runTool> {
  return runTool(process.execPath, [BFSIM, "exec", ...args]);
}

function checkSilence(report: Report, subject: string, args: readonly string[], output: string): void {
  const { status, stdout, stderr } = exec(...BOTH, ...args);
  if (status !== 0 || stdout !== output || stderr !== "") report.fail(subject, `status ${status}\n${stdout}${stderr}`);
}

function checkMistakes(report: Report, source: string, mistakes: readonly Mistake[], builds: string[][]): string {
  for (const flags of builds) {
    const built = buildHosted(source, "clang", flags);
    for (const { name, line, words } of mistakes) {
      const cpu = name === "x18" ? ["--cpu", "apple-m4"] : [];
      const { status, stderr } = exec(...BOTH, ...cpu, built, name);
      const lacking = words.filter((word) => !stderr.includes(word));
      if (!stderr.split("\n")[0].endsWith(`${source}:${line}`)) lacking.push(`line ${line}`);
      if (status !== 1 || lacking.length > 0)
        report.fail([source, name, ...flags].join(" "), `status ${status}, without ${lacking.join(", ")}\n${stderr}`);
    }
  }
  return `${source}: ${mistakes.length} mistakes in ${builds.length} builds`;
}

function checkOptions(report: Report): string {
  const built = buildHosted("mistakes.c", "clang", []);
  const cases: readonly (readonly [args: readonly string[], status: number, words: string])[] = [
    [["--keep-going", built, "freed"], 1, "2 mistakes at 1 place"],
    [["--excuse", "twice", built, "tail"], 0, ""],
    [["--excuse", "forgets_d8", built, "registers"], 0, ""],
    [["--slack", "54", built, "tail"], 0, ""],
    [["--slack", "52", built, "tail"], 1, "Lane 31"],
    [["--slack", "64", built, "row"], 1, "write past the end"],
    [[buildHosted("mistakes.c", "clang", ["-static", "-s"])], 1, "cannot check the heap"],
    [[buildHosted("mistakes.c", "clang", ["-s"]), "tail"], 1, "read past the end"],
  ];
  for (const [args, expected, words] of cases) {
    const { status, stderr } = exec(...BOTH, ...args);
    if (status !== expected || !stderr.includes(words)) report.fail(args.join(" "), `status ${status}\n${stderr}`);
  }
  return `options and stripped programs: ${cases.length} runs`;
}

function checkInnocent(report: Report, source: string, output: string): string {
  const isForGcc = /^(sve|neon|system)\./.test(source);
  const builds = [["-O2"], ["-O0"], ["-O2", ...STATIC]];
  for (const flags of builds) {
    const built = buildHosted(source, isForGcc ? "gcc" : "clang", flags);
    checkSilence(report, [source, ...flags].join(" "), [built], output);
  }
  return `${source}: no report in ${builds.length} builds`;
}

const { args } = checkCommand("checks")
  .description("Run programs with mistakes and without under --check-heap and --check-calls, with the built command")
  .argument("[part...]", "mistakes, slips, options, or a source such as library.cpp (default: all)")
  .parse();

runCheck((report) => {
  const frameless = ["-gdwarf-4", "-gz", "-fomit-frame-pointer"];
  const innocent = [...readExpected(), { source: "innocent.cpp", args: [], output: "innocent\n" }];
  const parts = new Map([
    ["mistakes", () => checkMistakes(report, "mistakes.c", OF_MISTAKES_C, [[], STATIC, ["-O0"], frameless])],
    ["slips", () => checkMistakes(report, "slips.cpp", markedIn("slips.cpp"), [[], [...STATIC, ...frameless]])],
    ["options", () => checkOptions(report)],
  ]);
  for (const { source, args, output } of innocent)
    if (args.length === 0) parts.set(source, () => checkInnocent(report, source, output));
  return runParts(parts, args);
});
