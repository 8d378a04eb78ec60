// Writes the `mnemonics` and `encodings` of each `defineGroup` in some plugins' sources, from the forms that it defines.
// Usage: pnpm groups [packages/plugin-NAME…]
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { packages, root } from "./workspace.mjs";

const MOST_ROWS = 4;
const LINE_LENGTH = 110;
/** From a group's opening to its `forms`, which is where its summary goes. */
const HEAD = /\bdefineGroup\(\{(?:\s*(?:mnemonics:\s*(?:"[^"]*"|`[^`]*`)|encodings:\s*\[[^\]]*\]),)*\s*(?=forms\b)/g;

/** The forms of each group by its file, in the order of the text. A group made in a loop has those of every turn. */
async function evaluate(directory) {
  const sources = join(directory, "src") + sep;
  const recording = {
    name: "recording",
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!path.startsWith(sources)) return undefined;
        let index = 0;
        const text = readFileSync(path, "utf8");
        const contents = text.replace(HEAD, () => `record(${JSON.stringify(path)}, ${index++}, {`);
        if (/\bdefineGroup\(/.test(contents)) throw new Error("write a group as defineGroup({ forms: () => … })");
        return { contents, loader: "ts" };
      });
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(sources, "index.ts")],
    tsconfig: join(root, "tsconfig.json"),
    bundle: true,
    format: "cjs",
    write: false,
    logLevel: "silent",
    plugins: [recording],
  });
  const groups = [];
  const record = (file, index, { forms }) => {
    groups.push({ file, index, forms });
    return { instructions: [] };
  };
  new Function("module", "record", outputFiles[0].text)({}, record);
  const byFile = new Map();
  for (const { file, index, forms } of groups) {
    const inFile = byFile.get(file) ?? [];
    inFile[index] = [...(inFile[index] ?? []), forms().flat(Number.POSITIVE_INFINITY)];
    byFile.set(file, inFile);
  }
  return byFile;
}

const fixedBits = ({ mask }) => (mask >>> 0).toString(2).replaceAll("0", "").length;
const share = (pattern) => 2 ** -fixedBits(pattern);

function union(one, other) {
  const mask = one.mask & other.mask & ~(one.value ^ other.value);
  return { mask, value: one.value & mask };
}

/** A few patterns that the forms fit. It joins the two that take in the fewest other words, again and again. */
function cover(forms) {
  // The low ten bits are nearly always registers, and a row is easier to read without them.
  const distinct = new Map(forms.map(({ mask, value }) => [`${mask >> 10} ${value >> 10}`, { mask, value }]));
  let patterns = Array.from(distinct.values(), ({ mask, value }) => ({ mask: mask & -1024, value: value & -1024 }));
  while (patterns.length > 1) {
    let best;
    for (const [index, one] of patterns.entries()) {
      for (const other of patterns.slice(0, index)) {
        const joined = union(one, other);
        const cost = share(joined) - share(one) - share(other);
        if (!best || cost < best.cost) best = { one, other, joined, cost };
      }
    }
    // Two rows are joined even within the limit if that adds at most a sixteenth of the words that share a top byte.
    if (patterns.length <= MOST_ROWS && best.cost > 2 ** -12) break;
    patterns = [...patterns.filter((pattern) => pattern !== best.one && pattern !== best.other), best.joined];
  }
  return patterns;
}

function row({ mask, value }) {
  const bits = Array.from({ length: 32 }, (_, at) => (mask << at >= 0 ? "x" : value << at < 0 ? "1" : "0"));
  return (bits.join("").replace(/x+$/, "") || "x").replace(/.{8}(?=.)/g, "$& ");
}

function mnemonicsOf(forms) {
  const spellings = forms.flatMap((form) => [form, ...(form.aliases ?? [])]);
  return [...new Set(spellings.map(({ syntax }) => /^[a-z\d.]+/.exec(syntax)[0]))].sort().join(" ");
}

function head(file, turns) {
  const [mnemonics, ...others] = new Set(turns.map(mnemonicsOf));
  if (others.length > 0) throw new Error(`${file} makes groups with different mnemonics from one defineGroup`);
  const lines = mnemonics.match(new RegExp(`\\S.{0,${LINE_LENGTH - 12}}(?= |$)`, "g")) ?? [""];
  const text = lines.length === 1 ? `"${lines[0]}"` : `\`${lines.join("\n    ")}\``;
  return `defineGroup({\n  mnemonics: ${text},\n  encodings: ${JSON.stringify(cover(turns.flat()).map(row).sort())},\n  `;
}

const named = process.argv.slice(2).map((folder) => resolve(folder));
const builtIn = packages
  .filter(({ folder }) => folder.startsWith("packages/plugin-"))
  .map(({ directory }) => directory);
const written = [];
try {
  for (const directory of named.length > 0 ? named : builtIn) {
    for (const [file, groups] of await evaluate(directory)) {
      let index = -1;
      const text = readFileSync(file, "utf8");
      const summarized = text.replace(HEAD, (old) => (groups[++index] ? head(file, groups[index]) : old));
      if (summarized.replace(/[\s,]/g, "") === text.replace(/[\s,]/g, "")) continue;
      writeFileSync(file, summarized);
      written.push(file);
    }
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
if (written.length > 0) {
  const biome = join(root, "node_modules/@biomejs/biome/bin/biome");
  execFileSync(process.execPath, [biome, "format", "--write", ...written], { cwd: root });
  for (const file of written) console.log(relative(".", file));
}
