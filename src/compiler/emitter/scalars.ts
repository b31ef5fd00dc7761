// C's arithmetic as JavaScript text. Every value stays within its type's range, and operands come in brackets or need
// none.

import type { CType } from "../../cpu/index.ts";
import type { Scalar } from "../runtime/native.ts";
import type { BinaryOperator } from "../tree.ts";

/** Anything that is not a number is held as its address. */
export function scalarOf(type: CType): Scalar {
  if (type.kind === "float") return `f${type.bits}`;
  return type.kind === "integer" ? `${type.signed ? "i" : "u"}${type.bits}` : "u32";
}

export function isWide(scalar: Scalar): boolean {
  return scalar === "i64" || scalar === "u64";
}

export function isFloat(scalar: Scalar): boolean {
  return scalar[0] === "f";
}

export function literal(value: number | bigint, scalar: Scalar): string {
  if (Object.is(value, -0)) return "(-0)";
  const text = isWide(scalar) ? `${value}n` : `${value}`;
  return value < 0 ? `(${text})` : text;
}

/** Brings an exact result into range. */
export function wrap(code: string, scalar: Scalar): string {
  switch (scalar) {
    case "i16":
      return `((${code})<<16>>16)`;
    case "u16":
      return `((${code})&65535)`;
    case "i32":
      return `((${code})|0)`;
    case "u32":
      return `((${code})>>>0)`;
    case "i64":
      return `BigInt.asIntN(64,${code})`;
    case "u64":
      return `BigInt.asUintN(64,${code})`;
    case "f32":
      return `Math.fround(${code})`;
    case "f64":
      return `(${code})`;
  }
}

/** Conversions that leave the JavaScript value as it is. */
const EXACT: Readonly<Partial<Record<Scalar, readonly Scalar[]>>> = {
  i16: ["i32", "f32", "f64"],
  u16: ["i32", "u32", "f32", "f64"],
  i32: ["f64"],
  u32: ["f64"],
  f32: ["f64"],
};

export function convertScalar(code: string, from: Scalar, to: Scalar): string {
  if (from === to || EXACT[from]?.includes(to)) return code;
  if (isWide(from) || isWide(to)) return `convert(${code},"${from}","${to}")`;
  return isFloat(from) && !isFloat(to) ? `saturate_${to}(${code})` : wrap(code, to);
}

export function convertType(code: string, from: CType, to: CType): string {
  if (to.kind === "void") return code;
  const source = scalarOf(from);
  if (to.kind === "integer" && to.name === "_Bool") return `(${code}!==${literal(0, source)}?1:0)`;
  return convertScalar(code, source, scalarOf(to));
}

/** For a division, `right` must not be zero. */
export function operate(operator: BinaryOperator, left: string, right: string, scalar: Scalar): string {
  const narrow = !isWide(scalar) && !isFloat(scalar);
  if (operator === "*" && narrow) return wrap(`Math.imul(${left},${right})`, scalar);
  if (operator === "<<" || operator === ">>") {
    if (!narrow) return wrap(`${left}${operator}BigInt(${right}&63)`, scalar);
    if (operator === ">>") return `(${left}${scalar === "u32" ? ">>>" : ">>"}${right})`;
  }
  const staysInRange = "&|^".includes(operator) && scalar !== "u32";
  return staysInRange ? `(${left}${operator}${right})` : wrap(`${left} ${operator} ${right}`, scalar);
}
