// A program's functions, variables and lines: from DWARF where it has any, and else from the linker's symbols.

import type { CType } from "../../cpu/index.ts";
import { ADDRESS_SPACE, UNSIGNED_INT, UNSIGNED_LONG } from "../../cpu/index.ts";
import { Bytes, Damaged } from "../file/bytes.ts";
import { BINARY_LIMITS, type Image, type LinkSymbol, type Section, sectionAt } from "../file/image.ts";
import { Entries, type Entry, numberOf, TAG, textOf, unitOf } from "./entries.ts";
import { joinPath, type LineRun, type LineTable, readLineTable } from "./lines.ts";
import { Types } from "./types.ts";

export interface Routine {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** The lines of its name and of its closing brace. */
  readonly source?: { readonly file: string; readonly first: number; readonly last?: number };
}

export interface Datum {
  readonly name: string;
  readonly owner?: string;
  readonly external: boolean;
  readonly address: number;
  readonly type: CType;
  /** Absent if the type is only a guess from the room that it takes. */
  readonly source?: { readonly file: string; readonly line: number };
}

export interface Symbols {
  /** These two are in order of address. */
  readonly routines: readonly Routine[];
  readonly lines: readonly LineRun[];
  readonly data: readonly Datum[];
  readonly dwarf: "read" | "absent" | "damaged";
}

const OP_ADDRESS = 0x03;

/** Of spans in order, the one that holds an address. */
export function spanAt<T extends { readonly start: number; readonly end: number }>(
  spans: readonly T[],
  address: number,
): T | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 && address < spans[low - 1].end ? spans[low - 1] : undefined;
}

const inOrder = <T extends { readonly start: number }>(spans: T[]): T[] => spans.sort((a, b) => a.start - b.start);

function fromDwarf(image: Image): Symbols {
  const entries = new Entries(image.debug);
  const types = new Types(entries);
  const tables = new Map<number, LineTable>();
  let spent = 0;
  const spend = (bytes: number): void => {
    spent += bytes;
    if (spent > BINARY_LIMITS.lineBytes) throw new Damaged();
  };
  const tableOf = (unit: Entry): LineTable | undefined => {
    const at = numberOf(unit, "lines");
    if (at !== undefined && !tables.has(at))
      tables.set(at, readLineTable(entries.section("line").from(at), textOf(unit, "folder"), spend));
    return tables.get(at ?? -1);
  };
  const fileOf = (entry: Entry): string => {
    const unit = unitOf(entry);
    const named = textOf(entry, "firstFile");
    if (named) return joinPath(textOf(unit, "folder"), named);
    return (
      tableOf(unit)?.files[numberOf(entry, "file") ?? 0] || joinPath(textOf(unit, "folder"), textOf(unit, "name") ?? "")
    );
  };
  // C++ describes a member where it is declared, and an inlined function once for all its copies.
  const declared = (entry: Entry): Entry =>
    entries.follow(entry, "specification") ?? entries.follow(entry, "origin") ?? entry;
  const nameOf = (entry: Entry): string | undefined => textOf(entry, "name") ?? textOf(declared(entry), "name");
  const code = image.sections.filter(({ words }) => words);

  const [routines, data]: [Routine[], Map<string, Datum>] = [[], new Map()];
  for (const entry of entries.all) {
    const { tag, values, parent } = entry;
    if (tag === TAG.unit) tableOf(entry);
    const name = tag === TAG.subprogram || tag === TAG.variable ? nameOf(entry) : undefined;
    if (name === undefined) continue;
    const [start = 0, end = 0] = [numberOf(entry, "low"), numberOf(entry, "high")];
    if (tag === TAG.subprogram && end > start && end <= ADDRESS_SPACE && sectionAt(code, start)) {
      const scope = declared(entry).parent;
      const owner = scope?.tag === TAG.class || scope?.tag === TAG.structure ? textOf(scope, "name") : undefined;
      const first = numberOf(entry, "firstLine") ?? numberOf(entry, "line");
      const source = first ? { file: fileOf(entry), first, last: numberOf(entry, "lastLine") } : undefined;
      // The assembler describes its functions by their names in the linker.
      const plain = !source && image.format === "COFF" ? name.replace(/^_/, "") : name;
      routines.push({ name: owner ? `${owner}::${plain}` : plain, start, end, source });
    } else if (
      values.location instanceof Uint8Array &&
      values.location.length === 5 &&
      values.location[0] === OP_ADDRESS
    ) {
      const address = new Bytes(values.location, 1).u32();
      const typed = values.type === undefined ? declared(entry) : entry;
      let scope = parent;
      while (scope && scope.tag !== TAG.subprogram) scope = scope.parent;
      if (values.type === undefined && typed === entry) continue;
      data.set(`${name} ${address}`, {
        ...{
          name,
          address,
          owner: scope && nameOf(scope),
          external: Boolean(values.external ?? typed.values.external),
        },
        type: types.of(typed),
        source: { file: fileOf(entry), line: numberOf(entry, "line") ?? 1 },
      });
    }
  }
  const lines = [...tables.values()].flatMap(({ runs }) => runs);
  return {
    routines: inOrder(routines),
    lines: inOrder(lines),
    data: [...data.values()],
    dwarf: entries.all.length > 0 ? "read" : "absent",
  };
}

function tryDwarf(image: Image): Symbols {
  try {
    return fromDwarf(image);
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
    return { routines: [], lines: [], data: [], dwarf: "damaged" };
  }
}

/** Without the `_` that COFF adds, or the number that tells static locals apart. */
function plainName({ format }: Image, { name }: LinkSymbol): string {
  return (format === "COFF" ? name.replace(/^_/, "") : name).replace(/\$\d+$/, "");
}

export function readSymbols(image: Image): Symbols {
  const known = tryDwarf(image);
  const typed = new Set(known.data.map(({ address }) => address));
  const named = image.symbols
    .filter(({ name, value, external, section }) => {
      const isLabel = !external && image.format === "COFF" && !name.startsWith("_");
      return (
        section && value >= section.run && value < section.run + section.size && !isLabel && !/^([$.]|C\$\$)/.test(name)
      );
    })
    .sort((a, b) => a.value - b.value || Number(a.external) - Number(b.external));
  const [routines, data] = [[...known.routines], [...known.data]];
  named.forEach((symbol, i) => {
    const { run, size, code } = symbol.section as Section;
    const { value: start, external } = symbol;
    const end = Math.min(run + size, named[i + 1]?.value ?? ADDRESS_SPACE);
    const name = plainName(image, symbol);
    if (end === start) return;
    if (code && !spanAt(known.routines, start)) routines.push({ name, start, end });
    if (code || typed.has(start)) return;
    const length = end - start;
    const type: CType =
      length === 1
        ? UNSIGNED_INT
        : length === 2 && start % 2 === 0
          ? UNSIGNED_LONG
          : { kind: "array", element: UNSIGNED_INT, length };
    data.push({ name, external, address: start, type });
  });
  return { ...known, routines: inOrder(routines), data };
}
