/** The conversions of C99, 6.3, each made a node of the tree. */
import type { Place } from "../../core/index.ts";
import {
  type ArithmeticType,
  type BitField,
  type CType,
  describeType,
  INT,
  type IntegerType,
  isArithmetic,
  isScalar,
  type PointerType,
  pointerTo,
} from "../../cpu/index.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Expression, IntegerConstant, Lvalue } from "../tree.ts";
import { convertConstant, INTEGER_LADDER, integerConstant, isConstant } from "./constants.ts";
import { isComplete, typesMatch, unqualified } from "./type-rules.ts";

/** What an expression is before its use is known. A function is the dereference of its address. */
export type Operand = Expression | Lvalue;

export function isLvalue(operand: Operand): operand is Lvalue {
  const { kind } = operand;
  return kind === "variable" || kind === "member" || kind === "dereference" || kind === "temporary" || kind === "byte";
}

export function quoted(type: CType): string {
  return `'${describeType(type)}'`;
}

/** Reads an lvalue. An array or a function gives its address. */
export function rvalue(operand: Operand, report: Reporter): Expression {
  if (!isLvalue(operand)) return operand;
  const { type, place } = operand;
  if (type.kind === "array") return addressAs(operand, pointerTo(type.element), place);
  if (type.kind === "function") return addressAs(operand, pointerTo(type), place);
  if (type.kind === "void" && operand.kind === "dereference") return convert(operand.pointer, type, report);
  if (!isComplete(type)) report.fail(place, `${quoted(type)} is declared but not defined`);
  return { kind: "load", type: unqualified(type), place, source: operand };
}

export function addressAs(target: Lvalue, type: PointerType, place: Place): Expression {
  let root = target;
  let offset = 0;
  for (; root.kind === "member"; root = root.base) offset += root.member.offset;
  if (root.kind === "variable" || root.kind === "temporary") root.variable.addressTaken = true;
  if (root.kind === "dereference") {
    const { pointer } = root;
    if (pointer.kind === "integer") return integerConstant(pointer.value + BigInt(offset), type, place);
    if (pointer.kind === "function") pointer.symbol.addressTaken = true;
    if (target.type.kind === "function") return pointer;
  }
  return { kind: "address", type, place, target };
}

/** Converts between types that are known to allow it. */
export function convert(operand: Expression, to: CType, report: Reporter, explicit: boolean = false): Expression {
  const type = unqualified(to);
  if (!explicit && typesMatch(operand.type, type, "compatible")) return operand;
  if (isConstant(operand) && isScalar(type)) return convertConstant(operand, type, report);
  return { kind: "convert", type, place: operand.place, operand, explicit };
}

export function bitFieldOf(operand: Operand): BitField | undefined {
  switch (operand.kind) {
    case "member":
      return operand.member.bitField;
    case "load":
      return bitFieldOf(operand.source);
    case "assign":
    case "modify":
      return bitFieldOf(operand.target);
    case "comma":
      return bitFieldOf(operand.right);
    default:
      return undefined;
  }
}

/** `char` and `short` are as wide as `int`, so their unsigned forms promote to `unsigned int`. */
function promotedInteger(type: IntegerType, width: number = type.bits): IntegerType {
  if (type.name === "_Bool" || width < INT.bits) return INT;
  const bits = width === INT.bits ? width : type.bits;
  return INTEGER_LADDER.find((each) => each.bits === bits && each.signed === type.signed) ?? type;
}

export function promotedType(operand: Operand): CType {
  const { type } = operand;
  return type.kind === "integer" ? promotedInteger(type, bitFieldOf(operand)?.width) : unqualified(type);
}

export function promote(operand: Expression, report: Reporter): Expression {
  return convert(operand, promotedType(operand), report);
}

const FLOAT_RANKS: readonly string[] = ["float", "double", "long double"];

/** The usual arithmetic conversions, or nothing unless both operands are arithmetic. */
export function commonType(left: Operand, right: Operand): ArithmeticType | undefined {
  const a = promotedType(left);
  const b = promotedType(right);
  if (!isArithmetic(a) || !isArithmetic(b)) return undefined;
  // Each rank is twice as wide as the one below, so the higher on the ladder always wins.
  const rank = (type: ArithmeticType): number =>
    type.kind === "integer" ? INTEGER_LADDER.indexOf(type) : INTEGER_LADDER.length + FLOAT_RANKS.indexOf(type.name);
  return rank(a) >= rank(b) ? a : b;
}

export function isNullPointer(expression: Expression): boolean {
  const { type } = expression;
  return (
    expression.kind === "integer" && expression.value === 0n && (type.kind !== "pointer" || type.target.kind === "void")
  );
}

function convertible(from: CType, to: CType): boolean {
  if (!isScalar(from) || !isScalar(to)) return from.kind === "record" && typesMatch(from, to, "alike");
  return from.kind === "integer" || to.kind === "integer" || from.kind === to.kind;
}

export function cast(operand: Expression, type: CType, place: Place, report: Reporter): Expression {
  if (type.kind !== "void" && !convertible(operand.type, type)) {
    report.fail(place, `cannot cast ${quoted(operand.type)} to ${quoted(type)}`);
  }
  return type.kind === "record" ? operand : convert(operand, type, report, true);
}

/** Converts as an assignment does. Like TI's compiler, it only warns when pointers and integers are mixed. */
export function convertForAssignment(value: Expression, type: CType, what: string, report: Reporter): Expression {
  const { type: from, place } = value;
  const mismatch = (): string => `${what} needs ${quoted(unqualified(type))}, but is given ${quoted(from)}`;
  if (!convertible(from, type)) report.fail(place, mismatch());
  if (from.kind === "pointer" && type.kind === "pointer") {
    const generic = from.target.kind === "void" || type.target.kind === "void";
    if (!generic && !typesMatch(from.target, type.target, "alike")) report.warning(place, mismatch());
  } else if (type.kind === "pointer" ? !isNullPointer(value) : from.kind === "pointer") {
    if (type.kind !== "integer" || type.name !== "_Bool") report.warning(place, mismatch());
  } else if (isTruncated(value, type)) {
    const kept = integerConstant(value.value, type as IntegerType, place);
    report.warning(place, `${value.value} does not fit ${quoted(unqualified(type))}, and becomes ${kept.value}`);
    return { ...kept, before: Number(value.value) };
  }
  return convert(value, type, report);
}

/** A constant that no reading of the bits, signed or unsigned, keeps. */
function isTruncated(value: Expression, to: CType): value is IntegerConstant {
  if (value.kind !== "integer" || to.kind !== "integer" || to.name === "_Bool") return false;
  const above = value.value >> BigInt(to.bits);
  return above !== 0n && above !== -1n;
}
