import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { shell } from "./scratch.js";

const FENCED = /^( *)```(js|sh|console)( toolchain)?\n([\s\S]*?)^\1```$/gm;
const SHOWN = /console\.log\((?=.*\); \/\/ (.*)$)/;
const OTHER_TOOLS = /(^|[|;&] )(\w+=\S+ )*("?\$\{?[A-Z]|(clang|ld\.lld|llvm-|qemu-|cc\b|git\b|p?npm\b|npx (?!bfsim)))/m;
const MARK = "\u0001";

/** The blocks of a Markdown text that are to be run. CONTRIBUTING.md has the rules. */
export function samplesIn(markdown) {
  return Array.from(markdown.matchAll(FENCED)).flatMap(
    ({ 1: indent, 2: language, 3: needsToolchain, 4: body, index }) => {
      if (needsToolchain && !process.env.BFSIM_TOOLCHAIN) return [];
      const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
      const line = markdown.slice(0, index).split("\n").length;
      if (language === "js") return { line, code };
      const steps = language === "sh" ? [{ command: code }] : stepsOf(code);
      return needsToolchain || !steps.some(({ command }) => OTHER_TOOLS.test(command)) ? { line, steps } : [];
    },
  );
}

/** A command starts with `$ ` and goes on after a backslash, or to the end of its here-document. */
function stepsOf(transcript) {
  if (!transcript.startsWith("$ ")) throw new Error(`a console block must start with "$ ":\n${transcript}`);
  return transcript
    .split(/^\$ /m)
    .slice(1)
    .map((step) => {
      const [command] = /^.*<< ?'?(\w+)'?.*\n[\s\S]*?^\1\n/my.exec(step) ?? /(.*\\\n)*.*\n/y.exec(step);
      return { command, shown: step.slice(command.length) };
    });
}

export async function runSample(project, { code, steps }) {
  if (code !== undefined) await runModule(project, code);
  for (const step of steps ?? []) await runStep(project, step);
}

async function runModule(project, code) {
  const expected = [];
  const lines = code.split("\n").map((text, line) =>
    text.replace(SHOWN, (_, comment) => {
      expected.push({ text, printed: comment });
      return `logLine(${line}, `;
    }),
  );
  const logger = `import { format as formatLine } from "node:util";
    function logLine(line, ...values) { console.log("${MARK}" + JSON.stringify([line, formatLine(...values)])); }`;
  writeFileSync(join(project, "sample.mjs"), lines.join("\n") + logger);
  const { status, output } = await shell(project, "node sample.mjs");
  expect(status, output).toBe(0);

  const logged = Array.from(output.matchAll(new RegExp(`${MARK}(.*)`, "g")), ([, json]) => JSON.parse(json));
  const actual = logged.sort(([a], [b]) => a - b).map(([line, printed]) => ({ text: code.split("\n")[line], printed }));
  expect(actual).toEqual(expected);
}

async function runStep(project, { command, shown }) {
  const [, newFile] = /^cat ([\w.-]+)\n$/.exec(command) ?? [];
  if (newFile && shown && !existsSync(join(project, newFile))) return writeFileSync(join(project, newFile), shown);

  const { status, output } = await shell(project, `set -e\n${command.replaceAll("npx bfsim", "bfsim")}`);
  if (!shown?.trim()) return expect(status, `${command}${output}`).toBe(0);
  const [actual, wanted] = [output, shown].map((text) => text.replace(/ +$/gm, "").trimEnd());
  const pieces = wanted.split(/\s*(?:…|\.\.\.)\s*/).map((piece) => piece.replace(/[^\w\s]/g, "\\$&"));
  if (!new RegExp(`^${pieces.join("[^]*")}$`).test(actual)) expect(actual, command).toBe(wanted);
}
