// Writes docs/behaviour.md from the declarations and doc comments of @bfsim/behaviour.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { root } from "./workspace.mjs";

export const referencePage = join(root, "docs/behaviour.md");
const source = join(root, "packages/behaviour/src");

/** Each section's title, and the files whose exports it shows. */
const SECTIONS = [
  ["Statements", "statements scalar-results"],
  ["Registers", "registers"],
  ["ZA", "za"],
  ["Memory", "memory"],
  ["Constants", "constants"],
  ["Arithmetic", "arithmetic products complex"],
  ["Floating point", "floating-point"],
  ["Conversions", "conversions"],
  ["Saturation and fixed point", "saturation fixed-point"],
  ["Bits and logic", "logic bits bit-patterns"],
  ["Comparisons and NZCV", "comparisons flags"],
  ["Predicates", "predicates"],
  ["Moving lanes", "rearranging reductions"],
  ["Operations of your own", "operations softfloat"],
  ["Types", "types context nodes"],
];

/** Plugins pass these on without looking inside, so their members are not shown. */
const OPAQUE = new Set(["Expression", "Statement", "Lanes", "Register", "Place", "AcrossLanes", "Helper"]);

const INTRODUCTION = `<!-- Generated from packages/behaviour/src by "pnpm reference:behaviour". Edit the doc comments there. -->

# The behaviour language

These are all the exports of \`@bfsim/behaviour\`. [Plugins](plugins.md) shows how they fit together. A function that
takes expressions works on each lane by itself, unless its entry says otherwise. A type that is shown under a function
is there to explain it, and is not exported.`;

const DECLARATION =
  /^(?:\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\n)?(?:\/\/.*\n)?(?:export )?(function|const|interface|type) (\w+)/gm;
const ENDS = { function: /(?: \{|;)\n(?!\s+readonly)/, const: / =\s/, interface: /(?<=\n\})\n/, type: /(?<=;)\n/ };

const read = (file) => readFileSync(join(source, file), "utf8").replaceAll("\r", "");

/** The top-level declarations of a file. Of an overloaded function, only the first signature counts. */
function declarationsIn(file) {
  const text = read(file);
  const all = Array.from(text.matchAll(DECLARATION), ({ 0: start, 1: comment = "", 2: kind, 3: name, index }) => {
    const rest = text.slice(index + start.length);
    return {
      name,
      kind,
      file: /([\w-]+)\.ts$/.exec(file)[1],
      comment: comment.replace(/^ \* ?/gm, "").trim(),
      rest: rest.slice(0, rest.search(ENDS[kind])).replace(/^ *\/\/.*\n/gm, ""),
    };
  });
  return all.filter(({ name }, at) => all[at - 1]?.name !== name);
}

export function behaviourReference() {
  const language = readdirSync(join(source, "language")).map((file) => `language/${file}`);
  const declarations = ["types.ts", "context.ts", "nodes.ts", ...language.sort()].flatMap(declarationsIn);
  const exported = Array.from(read("index.ts").matchAll(/\{([^}]*)\} from "[^"]*?([\w-]+)\.js"/g)).flatMap(
    ([, names, file]) =>
      names.match(/\b(?!type\b)\w+/g).map((name) => {
        const found = declarations.find((each) => each.name === name && each.file === file);
        if (!found?.comment) throw new Error(`${name} in ${file}.ts needs a doc comment`);
        if (!SECTIONS.some(([, files]) => files.split(" ").includes(file)))
          throw new Error(`${file}.ts has no section`);
        return found;
      }),
  );
  const typeNamed = (name) =>
    declarations.find((each) => each.name === name && (each.kind === "type" || each.kind === "interface"));
  const shown = new Set(exported);

  function signatureOf({ kind, name, rest }) {
    if (kind !== "const") return `${kind} ${name}${rest}`;
    const type = typeNamed(rest.slice(": ".length))?.rest.replace(/^ = |;$/g, "") ?? rest.slice(": ".length);
    return `function ${name}${type.replace(") => ", "): ")}`;
  }

  /** A declaration, and after it the types that it is the first to name. */
  function withTypes(declaration) {
    const signature = signatureOf(declaration);
    const named = signature.replace(/\/\*\*[\s\S]*?\*\//g, "").match(/\b[A-Z]\w+/g) ?? [];
    const types = named.map(typeNamed).flatMap((type) => {
      if (!type || shown.has(type) || OPAQUE.has(type.name)) return [];
      shown.add(type);
      return withTypes(type);
    });
    return [signature, ...types];
  }

  function entryOf(declaration) {
    const { name, comment } = declaration;
    const code = OPAQUE.has(name) ? [] : [`\`\`\`ts\n${withTypes(declaration).join("\n\n")}\n\`\`\``];
    return [`### \`${name}\``, comment, ...code];
  }

  const sections = SECTIONS.map(([title, files]) => ({
    title,
    members: files
      .split(" ")
      .flatMap((file) => declarations.filter((each) => each.file === file && exported.includes(each))),
  }));
  const contents = sections.map(({ title, members }) => {
    const anchor = title.toLowerCase().replaceAll(" ", "-");
    return `| [${title}](#${anchor}) | ${members.map(({ name }) => `\`${name}\``).join(", ")} |`;
  });
  const body = sections.flatMap(({ title, members }) => [`## ${title}`, ...members.flatMap(entryOf)]);
  return `${[INTRODUCTION, ["| Section | Exports |", "| --- | --- |", ...contents].join("\n"), ...body].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(referencePage, behaviourReference());
