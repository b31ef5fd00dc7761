/** Where the members of a struct or union go (SPRU514, 7.1.7 and 7.1.8), and how they are found by name. */
import {
  alignmentOf,
  type CType,
  type Member,
  type RecordDefinition,
  type RecordLayout,
  sizeOf,
} from "../../cpu/index.ts";

export interface MemberDeclaration {
  readonly name: string | undefined;
  readonly type: CType;
  readonly width?: number;
  readonly alignment?: number;
}

const WORD_BITS = 16;

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

export function layOut(
  keyword: RecordDefinition["keyword"],
  declarations: readonly MemberDeclaration[],
  leastAlignment: number,
): RecordLayout {
  const members: Member[] = [];
  let alignment = leastAlignment;
  let end = 0;
  for (const { name, type, width, alignment: wanted = 1 } of declarations) {
    const memberAlignment = Math.max(alignmentOf(type), wanted);
    const boundary = memberAlignment * WORD_BITS;
    const size = sizeOf(type) * WORD_BITS;
    let start = keyword === "union" ? 0 : end;
    // Bit fields fill from the least significant bit, and one that would cross its unit starts the next.
    if (!width || (start % boundary) + width > size) start = roundUp(start, boundary);
    const shift = start % boundary;
    const offset = (start - shift) / WORD_BITS;
    if (width === undefined) members.push({ name, type, offset });
    else if (name !== undefined) members.push({ name, type, offset, bitField: { shift, width } });
    alignment = Math.max(alignment, memberAlignment);
    end = Math.max(end, start + (width ?? size));
  }
  return { members, alignment, size: roundUp(end, alignment * WORD_BITS) / WORD_BITS };
}

/** The positions of the members that lead to a name: more than one when it is inside an anonymous member. */
type MemberPath = readonly number[];

const indexes: WeakMap<RecordLayout, ReadonlyMap<string, MemberPath>> = new WeakMap();

export function memberPaths(layout: RecordLayout): ReadonlyMap<string, MemberPath> {
  const known = indexes.get(layout);
  if (known) return known;
  const paths = new Map<string, MemberPath>();
  layout.members.forEach(({ name, type }, position) => {
    if (name !== undefined) paths.set(name, [position]);
    else for (const [inner, path] of memberPaths(layoutOf(type))) paths.set(inner, [position, ...path]);
  });
  indexes.set(layout, paths);
  return paths;
}

const NO_MEMBERS: RecordLayout = { members: [], size: 0, alignment: 1 };

export function layoutOf(type: CType): RecordLayout {
  return (type.kind === "record" && type.record.layout) || NO_MEMBERS;
}
