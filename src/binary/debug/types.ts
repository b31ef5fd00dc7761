// From DWARF's types to C's. TI's sizes and offsets count words.

import type { CType, IntegerType, Member, RecordDefinition } from "../../cpu/index.ts";
import * as C from "../../cpu/index.ts";
import { Bytes } from "../file/bytes.ts";
import { type Entries, type Entry, numberOf, TAG, textOf } from "./entries.ts";

const ENCODING = { boolean: 2, float: 4, signed: 5, signedChar: 6 } as const;
const PLUS_CONSTANT = 0x23;
/** Types within types. A damaged file may make a ring of them. */
const DEEPEST = 60;

function integerOf(words: number | undefined, signed: boolean): IntegerType {
  if (words === 4) return signed ? C.LONG_LONG : C.UNSIGNED_LONG_LONG;
  if (words === 2) return signed ? C.LONG : C.UNSIGNED_LONG;
  return signed ? C.INT : C.UNSIGNED_INT;
}

function baseOf(entry: Entry): CType {
  const [size, encoding] = [numberOf(entry, "size"), numberOf(entry, "encoding")];
  if (encoding === ENCODING.float) return size === 4 ? C.LONG_DOUBLE : C.FLOAT;
  if (encoding === ENCODING.boolean) return C.BOOL;
  return integerOf(size, encoding === ENCODING.signed || encoding === ENCODING.signedChar);
}

function offsetOf({ values: { offset } }: Entry): number {
  if (typeof offset === "number") return offset;
  const isSum = offset instanceof Uint8Array && offset[0] === PLUS_CONSTANT && (offset.at(-1) as number) < 128;
  return isSum && offset.length < 6 ? new Bytes(offset, 1).unsigned() : 0;
}

export class Types {
  private readonly known: Map<Entry, CType> = new Map();

  constructor(private readonly entries: Entries) {}

  /** The type that an entry has. */
  of(owner: Entry, depth: number = 0): CType {
    const entry = this.entries.follow(owner, "signature") ?? this.entries.follow(owner, "type");
    if (!entry || depth > DEEPEST) return C.VOID;
    const type = this.known.get(entry) ?? this.convert(entry, depth + 1);
    this.known.set(entry, type);
    return type;
  }

  private convert(entry: Entry, depth: number): CType {
    if (entry.values.signature !== undefined) return this.of(entry, depth);
    switch (entry.tag) {
      case TAG.base:
        return baseOf(entry);
      case TAG.enumeration:
        return integerOf(
          numberOf(entry, "size"),
          entry.children.every((each) => (numberOf(each, "value") ?? 0) < 0x8000) || numberOf(entry, "size") !== 1,
        );
      case TAG.pointer:
      case TAG.reference:
        // Nothing follows a pointer, and its target may be the record that is being read.
        return C.pointerTo(C.VOID);
      case TAG.array:
        return entry.children.slice(0, DEEPEST).reduceRight(
          (element: CType, range): CType => {
            const length = numberOf(range, "count") ?? (numberOf(range, "upperBound") ?? -1) + 1;
            const fits =
              length >= 0 && length * Math.max(1, C.sizeOf(element)) <= C.ADDRESS_SPACE && C.sizeOf(element) > 0;
            return { kind: "array", element, length: fits ? length : 0 };
          },
          this.of(entry, depth),
        );
      case TAG.structure:
      case TAG.class:
      case TAG.union:
        return this.recordOf(entry, depth);
      case TAG.volatile:
        return { ...this.of(entry, depth), volatile: true };
      case TAG.const:
        return { ...this.of(entry, depth), const: true };
      case TAG.subroutine:
        return C.VOID;
      default:
        // A typedef, or a qualifier such as TI's `far`.
        return this.of(entry, depth);
    }
  }

  private recordOf(entry: Entry, depth: number): CType {
    this.known.set(entry, C.VOID);
    const size = Math.min(Math.max(numberOf(entry, "size") ?? 0, 0), C.ADDRESS_SPACE);
    const members = entry.children
      .filter(({ tag, values }) => (tag === TAG.member || tag === TAG.inheritance) && !values.external)
      .map((member) => this.memberOf(member, depth))
      .filter(({ type, offset }) => type.kind !== "void" && offset >= 0 && offset + C.sizeOf(type) <= size + 1);
    const record: RecordDefinition = {
      keyword: entry.tag === TAG.union ? "union" : "struct",
      tag: textOf(entry, "name"),
      layout: { members, size, alignment: 1 },
    };
    return { kind: "record", record };
  }

  private memberOf(entry: Entry, depth: number): Member {
    const type = this.of(entry, depth);
    const name = entry.tag === TAG.inheritance ? undefined : textOf(entry, "name");
    const member = { name: name?.startsWith("$P$") ? undefined : name, type, offset: offsetOf(entry) };
    const width = numberOf(entry, "bitSize");
    if (!width || type.kind !== "integer") return member;
    // The offset counts down from the top of the member's type.
    const shift = 16 * (numberOf(entry, "size") ?? C.sizeOf(type)) - (numberOf(entry, "bitOffset") ?? 0) - width;
    return shift >= 0 && width > 0 && shift + width <= 64 ? { ...member, bitField: { shift, width } } : member;
  }
}
