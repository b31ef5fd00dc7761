// Reading and writing objects. An address that is known to be RAM becomes an index into a typed array; any other goes
// through the run-time, which looks at the address and not at the name.

import type { Place } from "../../core/index.ts";
import { type BitField, type CType, isFlash, isPlainRam, isScalar, sizeOf } from "../../cpu/index.ts";
import { SCALAR_WORDS, type Scalar } from "../runtime/native.ts";
import type { Expression, Initialiser, LocalVariable, Lvalue } from "../tree.ts";
import { COST } from "./costs.ts";
import { value } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import type { Linkage } from "./linkage.ts";
import { convertScalar, convertType, isWide, scalarOf } from "./scalars.ts";

/** `offset` words past `base`, which is JavaScript: nothing for a fixed address, and `fp` on the stack. */
interface Address {
  readonly base?: string;
  readonly offset: number;
}

/** An object whose address has been worked out, once `setUp` has run. */
export interface Reference {
  readonly setUp: string;
  read(): string;
  /** The code gives what the object then holds. `from` differs from the object's type only for a bit field. */
  write(code: string, from: CType): string;
}

const VIEWS: Readonly<Partial<Record<Scalar, string>>> = { u16: "U16", i16: "I16", i32: "I32", u32: "U32", f32: "F32" };

function textOf({ base, offset }: Address): string {
  if (base === undefined) return `${offset}`;
  return offset === 0 ? base : `(${base}+${offset})`;
}

/** The address of an lvalue, where the linker decides it. */
export function fixedAddress(linkage: Linkage, lvalue: Lvalue): number | undefined {
  if (lvalue.kind === "dereference") return fixedPointer(linkage, lvalue.pointer);
  if (lvalue.kind === "member") {
    const base = fixedAddress(linkage, lvalue.base);
    return base === undefined ? undefined : base + lvalue.member.offset;
  }
  const variable = lvalue.kind === "variable" ? lvalue.variable : undefined;
  return variable?.kind === "static" && !variable.cregister ? linkage.addressOf(variable) : undefined;
}

function fixedPointer(linkage: Linkage, pointer: Expression): number | undefined {
  if (pointer.kind === "integer") return Number(pointer.value);
  if (pointer.kind === "address") return fixedAddress(linkage, pointer.target);
  if (pointer.kind === "convert" && pointer.operand.type.kind === "pointer")
    return fixedPointer(linkage, pointer.operand);
  if (pointer.kind !== "offset" || pointer.index.kind !== "integer") return undefined;
  const base = fixedPointer(linkage, pointer.pointer);
  return base === undefined ? undefined : (base + Number(pointer.index.value) * pointer.stride) >>> 0;
}

function locate(f: Frame, lvalue: Lvalue): Address {
  switch (lvalue.kind) {
    case "variable": {
      const { variable } = lvalue;
      if (variable.kind === "local") return { base: "fp", offset: f.offsetOf(variable) };
      if (variable.cregister) f.linkage.report("error", lvalue.place, `${variable.name} has no address`);
      return { offset: f.linkage.addressOf(variable) };
    }
    case "member": {
      const { base, offset } = locate(f, lvalue.base);
      return { base, offset: offset + lvalue.member.offset };
    }
    case "temporary":
      return { base: `(${initialise(f, lvalue.variable, lvalue.entries)},fp)`, offset: f.offsetOf(lvalue.variable) };
    default: {
      const fixed = fixedPointer(f.linkage, lvalue.pointer);
      if (fixed === undefined) f.cost += COST.pointer;
      return fixed === undefined ? { base: value(f, lvalue.pointer), offset: 0 } : { offset: fixed };
    }
  }
}

export function addressOf(f: Frame, lvalue: Lvalue): string {
  return textOf(locate(f, lvalue));
}

function direct(address: Address, scalar: Scalar, writes: boolean): string | undefined {
  const { base, offset } = address;
  const known = base === "fp" || (base === undefined && (isPlainRam(offset) || (!writes && isFlash(offset))));
  const view = known ? VIEWS[scalar] : undefined;
  return view && `${view}[${textOf(address)}${scalar.endsWith("16") ? "" : ">>1"}]`;
}

function isUnset({ linkage }: Frame, { base, offset }: Address): boolean {
  return base === undefined && linkage.unset[offset] === 1;
}

function load(f: Frame, address: Address, scalar: Scalar, site: number): string {
  f.cost += COST.access;
  const [element, at] = [direct(address, scalar, false), textOf(address)];
  if (!element) return `load_${scalar}(${at},${site})`;
  return isUnset(f, address) ? `(Z[${at}]&&unwritten(${at},${site}),${element})` : element;
}

function store(f: Frame, address: Address, scalar: Scalar, code: string, site: number): string {
  f.cost += COST.access + (address.base === undefined ? COST.staticWrite : 0);
  const element = direct(address, scalar, true);
  if (!element) return `store_${scalar}(${textOf(address)},${code},${site})`;
  const words = SCALAR_WORDS[scalar];
  for (const assigned of f.assigned) assigned.add(address.base === "fp", address.offset & -words, words);
  // Taking 0 away clears the mark after `code` has run, and keeps the value.
  const mark = words === 1 ? `Z[${address.offset}]` : `Z2[${address.offset >> 1}]`;
  const stored = isUnset(f, address) ? `((${element}=${code})-(${mark}=0))` : `(${element}=${code})`;
  return f.tracing ? `stored(${stored},${textOf(address)}&${-words},${words},${site})` : stored;
}

function bitField(
  f: Frame,
  unit: Address,
  type: CType,
  { shift, width }: BitField,
  site: number,
): Omit<Reference, "setUp"> {
  const scalar = scalarOf(type);
  const signed = scalar[0] === "i";
  const lsb = shift % 16;
  const address = { base: unit.base, offset: unit.offset + (shift >> 4) };
  const inOneWord = lsb + width <= 16;
  const shape = `${lsb},${width},${signed},${site}`;
  const asDeclared = (code: string): string => convertScalar(code, inOneWord ? "i32" : "i64", scalar);
  return {
    read() {
      f.cost += COST.operation;
      if (!inOneWord) return asDeclared(`loadWideField(${textOf(address)},${shape})`);
      const word = load(f, address, "u16", site);
      return asDeclared(`(${word}<<${32 - lsb - width}${signed ? ">>" : ">>>"}${32 - width})`);
    },
    write(code, from) {
      f.cost += 2 * COST.access + COST.fieldWrite;
      const isBool = type.kind === "integer" && type.name === "_Bool";
      const [content, held] = isBool ? [convertType(code, from, type), scalar] : [code, scalarOf(from)];
      if (!inOneWord)
        return asDeclared(`storeWideField(${textOf(address)},${convertScalar(content, held, "i64")},${shape})`);
      const narrow = isWide(held) ? convertScalar(content, held, "i32") : content;
      return asDeclared(`storeField(${textOf(address)},${narrow},${shape})`);
    },
  };
}

function inMemory(
  f: Frame,
  address: Address,
  type: CType,
  field: BitField | undefined,
  place: Place,
): Omit<Reference, "setUp"> {
  const site = f.linkage.site(place);
  if (field) return bitField(f, address, type, field, site);
  if (isScalar(type)) {
    const scalar = scalarOf(type);
    return { read: () => load(f, address, scalar, site), write: (code) => store(f, address, scalar, code, site) };
  }
  return {
    read: () => textOf(address),
    write(code) {
      f.cost += COST.access * sizeOf(type);
      return `copy(${textOf(address)},${code},${sizeOf(type)},${site})`;
    },
  };
}

/** `reused` says that the reference is both read and written, so that its address must be worked out only once. */
export function reference(f: Frame, lvalue: Lvalue, reused: boolean = false): Reference {
  const variable = lvalue.kind === "variable" ? lvalue.variable : undefined;
  const name = variable?.kind === "local" ? f.nameOf(variable) : undefined;
  if (name && variable?.kind === "local") {
    const held = (code: string): string => f.tracing?.held(variable, code, lvalue.place) ?? code;
    const charged = (code: string): string => {
      f.cost += COST.access;
      return code;
    };
    const write = (code: string): string => {
      for (const { locals } of f.assigned) locals.add(name);
      return charged(`(${name}=${held(code)})`);
    };
    return { setUp: "", read: () => charged(name), write };
  }
  if (variable?.kind === "static" && variable.cregister) {
    const register = variable.name === "IER" ? "ier" : "ifr";
    f.cost += 2 * COST.access;
    return { setUp: "", read: () => `readMask("${register}")`, write: (code) => `writeMask("${register}",${code})` };
  }
  if (lvalue.kind === "byte") {
    const [word, index, site] = [f.temporary(), f.temporary(), f.linkage.site(lvalue.place)];
    const shape = `(${index}&1)*8,8,false,${site}`;
    f.cost += COST.access;
    return {
      setUp: `${word}=${value(f, lvalue.pointer)}+((${index}=${value(f, lvalue.index)})>>1),`,
      read: () => `(load_u16(${word},${site})>>(${index}&1)*8&255)`,
      write: (code) => `storeField(${word},${code}&255,${shape})`,
    };
  }
  let address = locate(f, lvalue);
  let setUp = "";
  if (reused && address.base !== undefined && address.base !== "fp") {
    const base = f.temporary();
    setUp = `${base}=${address.base},`;
    address = { base, offset: address.offset };
  }
  const field = lvalue.kind === "member" ? lvalue.member.bitField : undefined;
  return { setUp, ...inMemory(f, address, lvalue.type, field, lvalue.place) };
}

/** Stores a value at an offset in the stack frame. */
export function storeInFrame(f: Frame, offset: number, type: CType, code: string, place: Place): string {
  return inMemory(f, { base: "fp", offset }, type, undefined, place).write(code, type);
}

/** An expression that gives a local its first value. */
export function initialise(f: Frame, variable: LocalVariable, entries: readonly Initialiser[]): string {
  const { type, place } = variable;
  if (f.nameOf(variable)) {
    const target = reference(f, { kind: "variable", type, place, variable });
    return entries.map((entry) => target.write(value(f, entry.value), type)).join() || "0";
  }
  const start = f.offsetOf(variable);
  const whole = entries.length === 1 && !entries[0].bitField && sizeOf(entries[0].type) === sizeOf(type);
  const stores = entries.map((entry) => {
    const target = inMemory(f, { base: "fp", offset: start + entry.offset }, entry.type, entry.bitField, place);
    return target.write(value(f, entry.value), entry.value.type);
  });
  const zeros = [`U16.fill(0,fp+${start},fp+${start + sizeOf(type)})`];
  if (!whole) for (const assigned of f.assigned) assigned.add(true, start, sizeOf(type));
  if (f.tracing) zeros.push(`stored(0,fp+${start},${sizeOf(type)},${f.linkage.site(place)})`);
  return (whole ? stores : [...zeros, ...stores]).join();
}
