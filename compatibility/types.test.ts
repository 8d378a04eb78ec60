// A release's declarations are compiled against today's source. Within them, each type that a package exported stands
// for today's type of that name, and the released one is renamed. So each is compared once, and may gain members.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../scripts/workspace.mjs";
import { scratchFolder, shell } from "../test/scratch.js";
import { releases } from "./releases.mjs";

/** Users write these, so what was enough then must be enough now. */
const WRITTEN_BY_USERS =
  /(Options|Declaration)$|^(Alias|Argument|Environment|Feature|Host|Mode|Observer|Operand|Output|Plugin|Prefixable|Requirements|Spelling|StateJson|Step)$/;

const HELPERS = `
type Related<A, B> = [A] extends [B] ? true : [B] extends [A] ? true : false;
type Lost<Old, New> = { [K in keyof Old]-?: K extends keyof New ? (Related<Old[K], New[K]> extends true ? never : K) : K }[keyof Old];
type None<Members extends never> = Members;
`;

/** The file that declares what `file` exports as `name`, and the name that it has there. */
function* exportsOf(files, file) {
  const text = files[file];
  for (const [, kind, name] of text.matchAll(/^export (?:declare )?(?:abstract )?(\w+) (\w+)/gm)) {
    if (kind !== "default") yield { exported: name, name, kind, file };
  }
  for (const [, list, from] of text.matchAll(/^export (?:type )?(\{[^}]*\}|\*) from "(\.[^"]*)\.js"/gm)) {
    const offered = [...exportsOf(files, `${posix.join(posix.dirname(file), from)}.d.ts`)];
    if (list === "*") yield* offered;
    for (const [, name, exported = name] of list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)) {
      yield* offered.filter((entry) => entry.exported === name).map((entry) => ({ ...entry, exported }));
    }
  }
}

/** The files to compile, among which `check.ts` has a line for each promise. */
function project({ entries, files }) {
  const rewritten = { ...files };
  const lines = [];
  for (const [specifier, entry] of Object.entries(entries)) {
    for (const { exported, name, kind, file } of exportsOf(files, entry)) {
      const [before, now] = [`import("./${file.replace(".d.ts", ".js")}")`, `import("${specifier}").${exported}`];
      const keeps = (from, to) => lines.push(`((value: ${from}): ${to} => value);`);
      if (kind === "function" || kind === "const") {
        keeps(`typeof ${now}`, `typeof ${before}.${name}`);
        continue;
      }
      const head = new RegExp(`^(export (?:declare )?(?:abstract )?${kind}) ${name}\\b(<[^>]*>)?`, "m");
      const generics = head.exec(files[file])[2]?.replace(/\w+/g, "unknown") ?? "";
      if (head.test(rewritten[file])) {
        const text = rewritten[file].replace(head, `$1 Released${name}$2`).replace(/^ *#private;\n/gm, "");
        rewritten[file] = `${text}import { ${exported} as ${name} } from "${specifier}";\nexport { ${name} };\n`;
      }
      const [released, present] = [`${before}.Released${name}${generics}`, now + generics];
      if (kind === "type" || WRITTEN_BY_USERS.test(name)) keeps(released, present);
      if (kind !== "type") lines.push(`{ type _ = None<Lost<${released}, ${present}>>; }`);
      const body = files[file].slice(head.exec(files[file]).index).split("\n}")[0];
      if (kind === "class" && /^ +constructor\(/m.test(body)) {
        keeps(`ConstructorParameters<typeof ${before}.Released${name}>`, `[...ConstructorParameters<typeof ${now}>]`);
      }
    }
  }
  return { ...rewritten, "check.ts": `${HELPERS}${lines.join("\n")}\nexport {};\n` };
}

/** Each error, after the line that it is about. */
async function compile(context, declarations) {
  const folder = scratchFolder(context);
  const files = project(declarations);
  files["package.json"] = '{ "type": "module" }';
  files["tsconfig.json"] = JSON.stringify({
    extends: join(root, "tsconfig.json"),
    compilerOptions: {
      noUnusedLocals: false,
      declaration: false,
      rootDir: "/",
      typeRoots: [`${root}node_modules/@types`],
    },
    include: ["check.ts"],
  });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const { status, output } = await shell(folder, `"${root}node_modules/.bin/tsc" --pretty false`);
  const lines = files["check.ts"].split("\n");
  return { status, errors: output.replace(/^check\.ts\((\d+),\d+\): /gm, (_, line) => `${lines[line - 1]}\n  `) };
}

describe.each(releases)("$name", ({ json }) => {
  test("its types, their members and its functions' signatures still hold", async (context) => {
    expect(await compile(context, json("declarations.json.gz"))).toEqual({ status: 0, errors: "" });
  });
});

test("a lost type, a lost member, a new requirement and a changed signature are noticed", async (context) => {
  const text = `export interface Gone {}
export interface Site { readonly address: bigint; readonly lost: 1 }
export interface Prefixable { readonly predicate?: string }
export declare function label(scale: string): unknown;
`;
  const { errors } = await compile(context, {
    entries: { "@bfsim/registry": "old.d.ts" },
    files: { "old.d.ts": text },
  });
  for (const name of ["'Gone'", '"lost"', "'destination'", "'scale'"]) expect(errors).toContain(name);
});
