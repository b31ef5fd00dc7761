// Variables as the rows of a table, in which arrays and structs unfold.

import { formatHex } from "../core/index.ts";
import { type CType, describeType, isScalar, type Part, partsOf, sizeOf, type Variables } from "../cpu/index.ts";
import type { Line } from "./passes.ts";

export interface Write {
  /** A line of the firmware, or words for anything else: `DMA CH1`. */
  readonly by: Line | string;
  readonly time: number;
}

export interface Row {
  /** As `--watch` takes it. A local's cannot be watched. */
  readonly path: string;
  readonly name: string;
  readonly depth: number;
  readonly local: boolean;
  readonly type: string;
  readonly value: string;
  /** What the running line is about to write there. */
  readonly becomes?: string;
  readonly unfolds: boolean;
  /** The last, to any word of it. A bit field shares its word with others, so it is given none. */
  readonly write?: Write;
}

/** What the rows are read from. */
export interface View {
  readonly now: Variables;
  readonly after: Variables;
  isComing(cell: number): boolean;
  lastWrite(cell: number, count: number): Write | undefined;
}

const MOST_ELEMENTS = 1024;
const PREVIEWED = 6;

/** A float gets the fewest digits that tell it from its neighbours. */
export function formatScalar(value: number | string, type: CType): string {
  if (typeof value === "string" || !Number.isFinite(value)) return String(value);
  if (type.kind === "pointer") return formatHex(value, 6);
  if (type.kind !== "float" || type.bits === 64) return String(value);
  const digits = [6, 7, 8].find((count) => Math.fround(Number(value.toPrecision(count))) === value) ?? 9;
  return String(Number(value.toPrecision(digits)));
}

function preview(variables: Variables, part: Part, nested: boolean = false): string {
  if (isScalar(part.type)) return formatScalar(variables.read(part) as number | string, part.type);
  const inner = nested ? [] : partsOf(part, PREVIEWED + 1).map(([, each]) => preview(variables, each, true));
  const shown = nested || inner.length > PREVIEWED ? [...inner.slice(0, PREVIEWED), "…"] : inner;
  return `{${shown.join(", ")}}`;
}

/** The row of a variable, and those of its parts if its path is among the `unfolded`. */
export function rowsOf(view: View, unfolded: readonly string[], path: string, whole: Part, local: boolean): Row[] {
  const rows = (path: string, name: string, part: Part, depth: number): Row[] => {
    const { address, type, bitField } = part;
    const unfolds = !isScalar(type);
    const value = preview(view.now, part);
    const becomes = !unfolds && view.isComing(address + ((bitField?.shift ?? 0) >> 4)) && preview(view.after, part);
    const row: Row = {
      ...{ path, name, depth, local, value, unfolds, type: describeType(type) },
      becomes: becomes === false || (bitField && becomes === value) ? undefined : becomes,
      write: bitField ? undefined : view.lastWrite(address, sizeOf(type)),
    };
    const inner = unfolds && unfolded.includes(path) ? partsOf(part, MOST_ELEMENTS) : [];
    return [row, ...inner.flatMap(([step, each]) => rows(path + step, step.replace(".", ""), each, depth + 1))];
  };
  return rows(path, path, whole, 0);
}
