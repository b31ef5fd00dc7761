/** Makes constants, and folds operations on them with the target's widths. */
import type { Place } from "../../core/index.ts";
import {
  type FloatType,
  INT,
  type IntegerType,
  LONG,
  LONG_LONG,
  type PointerType,
  type ScalarType,
  UNSIGNED_INT,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
} from "../../cpu/index.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import { type IntegerLiteral, nearestSingle } from "../lexer/literals.ts";
import type { Binary, Compare, Expression, FloatConstant, IntegerConstant, Offset, Unary } from "../tree.ts";
import { floatResult, holds, integerResult, wrap } from "./arithmetic.ts";

export type Constant = IntegerConstant | FloatConstant;

/** The promoted integer types, by rank. */
export const INTEGER_LADDER: readonly IntegerType[] = [
  INT,
  UNSIGNED_INT,
  LONG,
  UNSIGNED_LONG,
  LONG_LONG,
  UNSIGNED_LONG_LONG,
];

export function isConstant(expression: Expression): expression is Constant {
  return expression.kind === "integer" || expression.kind === "float";
}

export function isTrue({ value }: Constant): boolean {
  return value !== 0 && value !== 0n;
}

export function fits(value: bigint, type: IntegerType): boolean {
  return wrap(value, type.bits, type.signed) === value;
}

export function integerConstant(
  value: bigint | number,
  type: IntegerType | PointerType,
  place: Place,
): IntegerConstant {
  const { bits, signed } = type.kind === "pointer" ? UNSIGNED_LONG : type;
  return { kind: "integer", type, place, value: wrap(BigInt(value), bits, signed) };
}

export function truthConstant(truth: boolean, place: Place): IntegerConstant {
  return integerConstant(truth ? 1n : 0n, INT, place);
}

function floatConstant(value: number, type: FloatType, place: Place): FloatConstant {
  return { kind: "float", type, place, value: type.bits === 32 ? Math.fround(value) : value };
}

/** The first type that holds the literal (C99, 6.4.4.1). So 40000 is a long, and 0x9C40 an unsigned int. */
export function literalType({ value, decimal, unsigned, longs }: IntegerLiteral): IntegerType {
  const allowed = (type: IntegerType): boolean => (type.signed ? !unsigned : unsigned || !decimal);
  return (
    INTEGER_LADDER.find((type, rank) => rank >= 2 * longs && allowed(type) && fits(value, type)) ?? UNSIGNED_LONG_LONG
  );
}

/** `result`, which remembers the division that made one of `operands` 0 if it is 0 too. */
function traced(result: Constant, ...operands: Constant[]): Constant {
  const zeroed = operands.find((operand) => operand.zeroed)?.zeroed;
  return zeroed && !isTrue(result) ? { ...result, zeroed } : result;
}

export function convertConstant(constant: Constant, type: ScalarType, report: Reporter): Constant {
  return traced(converted(constant, type, report), constant);
}

function converted(constant: Constant, type: ScalarType, report: Reporter): Constant {
  const { place } = constant;
  if (type.kind === "float") {
    const isWide = constant.kind === "integer" && type.bits === 32 && !fits(constant.value, LONG);
    return floatConstant(isWide ? nearestSingle(constant.value) : Number(constant.value), type, place);
  }
  if (type.kind === "integer" && type.name === "_Bool") return integerConstant(Number(isTrue(constant)), type, place);
  if (constant.kind === "integer") return integerConstant(constant.value, type, place);

  // Out of range, the FPU saturates.
  const { bits, signed, name } = type.kind === "pointer" ? UNSIGNED_LONG : type;
  const highest = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  const lowest = signed ? -highest - 1n : 0n;
  const whole = Math.trunc(constant.value);
  if (whole >= lowest && whole <= highest) return integerConstant(whole, type, place);
  const limit = whole < 0 ? lowest : highest;
  report.warning(place, `${constant.value} is out of the range of '${name}', and is taken as ${limit}`);
  return integerConstant(limit, type, place);
}

export function foldUnary(node: Unary): Expression {
  const { operator, operand, place } = node;
  if (!isConstant(operand)) return node;
  if (operator === "!") return truthConstant(!isTrue(operand), place);
  if (operand.kind === "float") return floatConstant(-operand.value, operand.type, place);
  return integerConstant(operator === "-" ? -operand.value : ~operand.value, operand.type, place);
}

export function foldBinary(node: Binary, report: Reporter): Expression {
  const { operator, left, right, type, place } = node;
  if (type.kind === "float") {
    if (left.kind !== "float" || right.kind !== "float") return node;
    return traced(floatConstant(floatResult(operator, left.value, right.value), type, place), left, right);
  }
  if (left.kind !== "integer" || right.kind !== "integer") return node;
  const exact = integerResult(operator, left.value, right.value);
  if (exact === undefined) return node;
  const result = integerConstant(exact, type, place);
  // `1 << 15` is the usual way to write the top bit.
  const isTopBit = operator === "<<" && (exact >> BigInt(type.bits) === 0n || right.value >= type.bits);
  if (type.signed && result.value !== exact && !isTopBit) {
    const sum = `${left.value} ${operator} ${right.value}`;
    report.warning(place, `${sum} overflows the ${type.bits}-bit '${type.name}', and gives ${result.value}`, {
      fix: `Make one operand wider, as in ${left.value}${type.bits === 16 ? "L" : "LL"}.`,
    });
  }
  if (operator !== "/" || exact !== 0n || left.value === 0n) return traced(result, left, right);
  return { ...result, zeroed: { dividend: Number(left.value), divisor: Number(right.value), division: place } };
}

export function foldCompare(node: Compare): Expression {
  const { operator, left, right, place } = node;
  return isConstant(left) && isConstant(right) ? truthConstant(holds(operator, left.value, right.value), place) : node;
}

export function foldOffset(node: Offset): Expression {
  const { pointer, index, stride, type, place } = node;
  if (pointer.kind !== "integer" || index.kind !== "integer") return node;
  return integerConstant(pointer.value + index.value * BigInt(stride), type, place);
}
