// The line number program of DWARF 2 to 5, section 6.2.
import { byStart, lastIndexUpTo, type Range, rangeAt } from "../search.js";
import { Cursor, damaged } from "./cursor.js";
import { readValue, type Sections, textOf } from "./forms.js";

const Standard = { extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, constAddPc: 8, fixedAdvancePc: 9 };
const Extended = { endSequence: 1, setAddress: 2 };
const Content = { path: 1, directory: 2 };

interface Row {
  readonly start: number;
  readonly file: number;
  readonly line: number;
}

interface Entry {
  readonly path: string;
  readonly directory: number;
}

function readEntries(cursor: Cursor, sections: Sections): Entry[] {
  const formats = Array.from({ length: cursor.u8() }, () => [cursor.uleb(), cursor.uleb()]);
  const count = cursor.uleb();
  if (!(count <= cursor.end - cursor.at)) damaged("a line table has more files than bytes");
  return Array.from({ length: count }, () => {
    const entry = { path: "", directory: 0 };
    for (const [content, form] of formats) {
      const value = readValue(cursor, form);
      if (content === Content.path) entry.path = textOf(value, cursor.bytes, sections) ?? "";
      if (content === Content.directory) entry.directory = value.number;
    }
    return entry;
  });
}

/** Before version 5, a list ends with an empty name and counts from 1. */
function readOldEntries(cursor: Cursor, areFiles: boolean): Entry[] {
  const entries = [{ path: "", directory: 0 }];
  for (let path = cursor.string(); path !== ""; path = cursor.string()) {
    const [directory = 0] = areFiles ? [cursor.uleb(), cursor.uleb(), cursor.uleb()] : [];
    entries.push({ path, directory });
  }
  return entries;
}

/** Compilers find their headers by paths such as `lib/gcc/12/../../../include`. */
function shortened(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.at(-1) && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** The file and line of each instruction of one compilation unit. */
export class LineTable {
  /** Paths are as the compiler was given them: those under its own folder, which is number 0, stay relative. */
  readonly files: readonly string[];
  readonly #sequences: (Range & { readonly rows: readonly Row[] })[] = [];

  constructor(sections: Sections, offset: number) {
    const cursor = new Cursor(sections("line"), offset).unit();
    const version = cursor.unsigned(2);
    if (version < 2 || version > 5) damaged(`a line table has version ${version}`);
    if (version === 5) cursor.skip(2);
    const program = cursor.offset() + cursor.at;
    const instructionBytes = cursor.u8();
    cursor.skip(version >= 4 ? 2 : 1);
    const [lineBase, lineRange] = [cursor.signed(1), cursor.u8()];
    const operandCounts = cursor.take(cursor.u8() - 1);
    const [directories, files] = [false, true].map((areFiles) =>
      version === 5 ? readEntries(cursor, sections) : readOldEntries(cursor, areFiles),
    );
    this.files = files.map(({ path, directory }) =>
      shortened(directory === 0 || /^(\/|\w:)/.test(path) ? path : `${directories[directory]?.path}/${path}`),
    );
    cursor.at = program;

    let rows: Row[] = [];
    let [start, file, line] = [0, 1, 1];
    const advanceOf = (special: number): number => instructionBytes * Math.floor(special / lineRange);
    const firstSpecial = operandCounts.length + 1;
    while (!cursor.isAtEnd) {
      const opcode = cursor.u8();
      if (opcode >= firstSpecial) {
        start += advanceOf(opcode - firstSpecial);
        line += lineBase + ((opcode - firstSpecial) % lineRange);
        rows.push({ start, file, line });
      } else if (opcode === Standard.extended) {
        const operands = new Cursor(cursor.take(cursor.uleb()));
        const extended = operands.u8();
        if (extended === Extended.setAddress) start = operands.unsigned(8);
        if (extended !== Extended.endSequence) continue;
        // A linker gives address 0 to the code that it drops.
        if (rows[0]?.start > 0) this.#sequences.push({ start: rows[0].start, end: start, rows });
        [rows, start, file, line] = [[], 0, 1, 1];
      } else if (opcode === Standard.copy) rows.push({ start, file, line });
      else if (opcode === Standard.advancePc) start += instructionBytes * cursor.uleb();
      else if (opcode === Standard.advanceLine) line += cursor.sleb();
      else if (opcode === Standard.setFile) file = cursor.uleb();
      else if (opcode === Standard.constAddPc) start += advanceOf(255 - firstSpecial);
      else if (opcode === Standard.fixedAdvancePc) start += cursor.unsigned(2);
      else for (let left = operandCounts[opcode - 1]; left > 0; left--) cursor.uleb();
    }
    this.#sequences.sort(byStart);
  }

  /** Line 0 stands for code that belongs to no one line. */
  at(address: number): { readonly file: string | undefined; readonly line: number } | undefined {
    const rows = rangeAt(this.#sequences, address)?.rows;
    const row = rows?.[lastIndexUpTo(rows, address)];
    return row && { file: this.files[row.file], line: row.line };
  }
}
