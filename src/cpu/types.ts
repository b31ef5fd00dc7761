/** The C types of the C28x (SPRU514, 6.4). Sizes, offsets and alignments are in 16-bit words. */

/** TI's two ABIs. They differ in the width of `double` and `wchar_t`. */
export type Abi = "coff" | "eabi";

export interface Qualifiers {
  readonly const?: boolean;
  readonly volatile?: boolean;
}

export interface VoidType extends Qualifiers {
  readonly kind: "void";
}

export type IntegerName =
  | "_Bool"
  | "char"
  | "signed char"
  | "unsigned char"
  | "short"
  | "unsigned short"
  | "int"
  | "unsigned int"
  | "long"
  | "unsigned long"
  | "long long"
  | "unsigned long long";

/** An enumeration is the integer type that holds it. */
export interface IntegerType extends Qualifiers {
  readonly kind: "integer";
  readonly name: IntegerName;
  readonly bits: 16 | 32 | 64;
  readonly signed: boolean;
  /** An enumeration with no negative constant. Its bit fields are unsigned. */
  readonly nonNegative?: boolean;
}

export interface FloatType extends Qualifiers {
  readonly kind: "float";
  readonly name: "float" | "double" | "long double";
  readonly bits: 32 | 64;
}

export interface PointerType extends Qualifiers {
  readonly kind: "pointer";
  readonly target: CType;
}

/** An array's qualifiers are on its element. */
export interface ArrayType extends Qualifiers {
  readonly kind: "array";
  readonly element: CType;
  /** Absent for `[]`, and for a variable-length array. */
  readonly length?: number;
}

export interface FunctionType extends Qualifiers {
  readonly kind: "function";
  readonly result: CType;
  readonly parameters: readonly CType[];
  readonly variadic: boolean;
  /** False for `f()` and for old-style definitions: calls then pass arguments with the default promotions. */
  readonly prototyped: boolean;
}

export interface RecordType extends Qualifiers {
  readonly kind: "record";
  readonly record: RecordDefinition;
}

/** A struct or union. Units that include the same header may share one, or have equal copies. */
export interface RecordDefinition {
  readonly keyword: "struct" | "union";
  readonly tag?: string;
  /** Absent until the closing brace. */
  layout?: RecordLayout;
}

export interface RecordLayout {
  /** In declaration order, without unnamed bit fields. */
  readonly members: readonly Member[];
  readonly size: number;
  readonly alignment: number;
}

export interface Member {
  /** Absent for an anonymous struct or union. */
  readonly name?: string;
  readonly type: CType;
  readonly offset: number;
  readonly bitField?: BitField;
}

/** `width` bits from bit `shift` of the unit at the member's offset. The unit has the size of the member's type. */
export interface BitField {
  readonly shift: number;
  readonly width: number;
}

export type ArithmeticType = IntegerType | FloatType;
export type ScalarType = ArithmeticType | PointerType;
export type CType = VoidType | ScalarType | ArrayType | FunctionType | RecordType;

function integer(name: IntegerName, bits: IntegerType["bits"], signed: boolean): IntegerType {
  return { kind: "integer", name, bits, signed };
}

export const VOID: VoidType = { kind: "void" };
export const BOOL: IntegerType = integer("_Bool", 16, false);
export const CHAR: IntegerType = integer("char", 16, true);
export const SIGNED_CHAR: IntegerType = integer("signed char", 16, true);
export const UNSIGNED_CHAR: IntegerType = integer("unsigned char", 16, false);
export const SHORT: IntegerType = integer("short", 16, true);
export const UNSIGNED_SHORT: IntegerType = integer("unsigned short", 16, false);
export const INT: IntegerType = integer("int", 16, true);
export const UNSIGNED_INT: IntegerType = integer("unsigned int", 16, false);
export const LONG: IntegerType = integer("long", 32, true);
export const UNSIGNED_LONG: IntegerType = integer("unsigned long", 32, false);
export const LONG_LONG: IntegerType = integer("long long", 64, true);
export const UNSIGNED_LONG_LONG: IntegerType = integer("unsigned long long", 64, false);
export const FLOAT: FloatType = { kind: "float", name: "float", bits: 32 };
export const LONG_DOUBLE: FloatType = { kind: "float", name: "long double", bits: 64 };
export const DOUBLE: Readonly<Record<Abi, FloatType>> = {
  coff: { kind: "float", name: "double", bits: 32 },
  eabi: { kind: "float", name: "double", bits: 64 },
};

export function pointerTo(target: CType): PointerType {
  return { kind: "pointer", target };
}

export function isArithmetic(type: CType): type is ArithmeticType {
  return type.kind === "integer" || type.kind === "float";
}

export function isScalar(type: CType): type is ScalarType {
  return isArithmetic(type) || type.kind === "pointer";
}

/** Incomplete types have size 0. As in GNU C, `void` and functions have size 1. */
export function sizeOf(type: CType): number {
  switch (type.kind) {
    case "integer":
    case "float":
      return type.bits / 16;
    case "pointer":
      return 2;
    case "array":
      return (type.length ?? 0) * sizeOf(type.element);
    case "record":
      return type.record.layout?.size ?? 0;
    default:
      return 1;
  }
}

export function alignmentOf(type: CType): number {
  if (type.kind === "array") return alignmentOf(type.element);
  if (type.kind === "record") return type.record.layout?.alignment ?? 1;
  return Math.min(sizeOf(type), 2);
}

/** The type as C spells it, around `declarator` if one is given: `volatile unsigned int *`, `float gain[4]`. */
export function describeType(type: CType, declarator: string = ""): string {
  const qualifiers = `${type.const ? "const " : ""}${type.volatile ? "volatile " : ""}`;
  switch (type.kind) {
    case "pointer": {
      const pointer = `*${qualifiers}${declarator}`.trimEnd();
      const needsBrackets = type.target.kind === "array" || type.target.kind === "function";
      return describeType(type.target, needsBrackets ? `(${pointer})` : pointer);
    }
    case "array":
      return describeType(type.element, `${declarator}[${type.length ?? ""}]`);
    case "function": {
      const parameters = type.parameters.map((parameter) => describeType(parameter));
      if (type.variadic) parameters.push("...");
      return describeType(type.result, `${declarator}(${type.prototyped ? parameters.join(", ") || "void" : ""})`);
    }
    case "record":
      return `${qualifiers}${type.record.keyword} ${type.record.tag ?? "{...}"} ${declarator}`.trimEnd();
    default:
      return `${qualifiers}${type.kind === "void" ? "void" : type.name} ${declarator}`.trimEnd();
  }
}
