import { byStart, type Range, rangeAt } from "../search.js";
import { Cursor } from "./cursor.js";
import type { Sections } from "./forms.js";
import { LineTable } from "./lines.js";
import { type Entry, Unit } from "./unit.js";

const Tag = { inlinedSubroutine: 0x1d, subprogram: 0x2e };
/** A name is at most a few references away. A damaged file may go round in a circle. */
const MOST_REFERENCES = 8;

/** Where in the source an instruction is, at one level of inlining. */
export interface SourcePlace {
  /** The function's symbol, or else its plain name. */
  readonly name: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
}

/** A function, or a copy of one that is inlined in another. */
interface Scope {
  readonly entry: Entry;
  readonly inlined: Scope[];
}

interface Details {
  readonly lines: LineTable | undefined;
  readonly functions: readonly (Range & { readonly scope: Scope })[];
}

/** The DWARF of one file. A unit is read when an address in it is first asked for. */
export class DebugInfo {
  readonly #sections: Sections;
  readonly #units: Unit[] = [];
  readonly #ranges: (Range & { readonly unit: Unit })[];
  readonly #details = new Map<Unit, Details>();

  constructor(sections: Sections) {
    this.#sections = sections;
    for (const cursor = new Cursor(sections("info")); !cursor.isAtEnd; ) this.#units.push(new Unit(sections, cursor));
    this.#ranges = this.#units
      .flatMap((unit) => unit.rangesOf(unit.root).map((range) => ({ ...range, unit })))
      .sort(byStart);
  }

  /** The innermost comes first, and each is inlined in the next. */
  placesAt(address: number): SourcePlace[] {
    const unit = rangeAt(this.#ranges, address)?.unit;
    if (!unit) return [];
    const { lines, functions } = this.#detailsOf(unit);
    const holds = ({ entry }: Scope): boolean =>
      unit.rangesOf(entry).some(({ start, end }) => start <= address && address < end);
    const entries: Entry[] = [];
    for (let scope = rangeAt(functions, address)?.scope; scope; scope = scope.inlined.find(holds))
      entries.unshift(scope.entry);
    let { file, line }: { file?: string; line?: number } = lines?.at(address) ?? {};
    if (entries.length === 0) return [{ name: undefined, file, line: line || undefined }];
    return entries.map((entry) => {
      const place = { name: this.#nameOf(unit, entry), file, line: line || undefined };
      [file, line] = [entry.callFile && lines?.files[entry.callFile.number], entry.callLine?.number];
      return place;
    });
  }

  #detailsOf(unit: Unit): Details {
    const known = this.#details.get(unit);
    if (known) return known;
    const functions = [];
    const enclosing: (Scope | undefined)[] = [];
    for (const cursor = unit.cursorAt(unit.firstChild); !cursor.isAtEnd; ) {
      const entry = unit.read(cursor);
      if (!entry) {
        enclosing.pop();
        continue;
      }
      let scope = enclosing.at(-1);
      if (entry.tag === Tag.subprogram || entry.tag === Tag.inlinedSubroutine) {
        const own: Scope = { entry, inlined: [] };
        if (entry.tag === Tag.inlinedSubroutine) scope?.inlined.push(own);
        else for (const range of unit.rangesOf(entry)) functions.push({ ...range, scope: own });
        scope = own;
      }
      if (entry.hasChildren) enclosing.push(scope);
    }
    const lines = unit.root.lines && new LineTable(this.#sections, unit.root.lines.number);
    const details = { lines, functions: functions.sort(byStart) };
    this.#details.set(unit, details);
    return details;
  }

  #nameOf(unit: Unit, entry: Entry, references = 0): string | undefined {
    const { linkageName, name, origin } = entry;
    if (linkageName) return unit.text(linkageName);
    const isInFile = origin?.kind === "reference" || origin?.kind === "unitReference";
    if (!isInFile || references >= MOST_REFERENCES) return unit.text(name);
    const offset = origin.number + (origin.kind === "unitReference" ? unit.start : 0);
    const home = rangeAt(this.#units, offset);
    const original = home?.read(home.cursorAt(offset));
    return (home && original && this.#nameOf(home, original, references + 1)) ?? unit.text(name);
  }
}
