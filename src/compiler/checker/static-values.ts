/** Reduces the expressions that must be known before the program runs (C99, 6.6). */

import { isScalar, UNSIGNED_LONG } from "../../cpu/index.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Expression, Lvalue, StaticValue } from "../tree.ts";
import {
  type Constant,
  convertConstant,
  foldBinary,
  foldCompare,
  foldUnary,
  integerConstant,
  isConstant,
  isTrue,
  truthConstant,
} from "./constants.ts";

export function constantValue(expression: Expression, report: Reporter): Constant | undefined {
  const value = staticValue(expression, report);
  return value?.kind === "addressConstant" ? undefined : value;
}

/** A constant, or an address that the linker will know. As in GNU C, it may use the value of a `const` global. */
export function staticValue(expression: Expression, report: Reporter): StaticValue | undefined {
  const reduce = (operand: Expression): StaticValue | undefined => staticValue(operand, report);
  const constant = (operand: Expression): Constant | undefined => constantValue(operand, report);
  const folded = (result: Expression | undefined): Constant | undefined =>
    result && isConstant(result) ? result : undefined;

  switch (expression.kind) {
    case "integer":
    case "float":
      return expression;
    case "function":
      return { kind: "addressConstant", symbol: expression.symbol, addend: 0 };
    case "address":
      return staticAddress(expression.target, report);
    case "load":
      return valueOfConst(expression.source);
    case "offset": {
      const index = constant(expression.index);
      return index && advance(reduce(expression.pointer), Number(index.value) * expression.stride);
    }
    case "convert": {
      const { type } = expression;
      const operand = reduce(expression.operand);
      if (!operand || !isScalar(type)) return undefined;
      if (operand.kind !== "addressConstant") return convertConstant(operand, type, report);
      const from = expression.operand.type;
      // An address that was cut short, or that became a truth value, is no longer a symbol and an addend.
      const isWhole = from.kind === "pointer" || (from.kind === "integer" && from.bits >= UNSIGNED_LONG.bits);
      return isWhole && (type.kind === "pointer" || (type.kind === "integer" && type.name !== "_Bool"))
        ? operand
        : undefined;
    }
    case "unary": {
      const operand = constant(expression.operand);
      return folded(operand && foldUnary({ ...expression, operand }));
    }
    case "binary": {
      const { operator } = expression;
      const [left, right] = [reduce(expression.left), reduce(expression.right)];
      if (!left || !right) return undefined;
      if (right.kind === "addressConstant") {
        return operator === "+" && left.kind === "integer" ? advance(right, Number(left.value)) : undefined;
      }
      if (left.kind !== "addressConstant") return folded(foldBinary({ ...expression, left, right }, report));
      return operator === "+" || operator === "-"
        ? advance(left, Number(operator === "+" ? right.value : -right.value))
        : undefined;
    }
    case "compare": {
      const [left, right] = [constant(expression.left), constant(expression.right)];
      return folded(left && right && foldCompare({ ...expression, left, right }));
    }
    case "logical": {
      const left = constant(expression.left);
      const decisive = left && (isTrue(left) === (expression.operator === "||") ? left : constant(expression.right));
      return decisive && truthConstant(isTrue(decisive), expression.place);
    }
    case "conditional": {
      const test = constant(expression.condition);
      return test && reduce(isTrue(test) ? expression.whenTrue : expression.whenFalse);
    }
    case "difference": {
      const [left, right] = [reduce(expression.left), reduce(expression.right)];
      if (left?.kind !== "addressConstant" || right?.kind !== "addressConstant" || left.symbol !== right.symbol) {
        return undefined;
      }
      const elements = Math.trunc((left.addend - right.addend) / expression.stride);
      return integerConstant(elements, expression.type, expression.place);
    }
    default:
      return undefined;
  }
}

function advance(address: StaticValue | undefined, words: number): StaticValue | undefined {
  if (address?.kind === "addressConstant") return { ...address, addend: (address.addend + words) | 0 };
  return address?.kind === "integer"
    ? integerConstant(address.value + BigInt(words), address.type, address.place)
    : undefined;
}

function staticAddress(target: Lvalue, report: Reporter): StaticValue | undefined {
  if (target.kind === "member") return advance(staticAddress(target.base, report), target.member.offset);
  if (target.kind === "dereference") return staticValue(target.pointer, report);
  if (target.kind !== "variable" || target.variable.kind !== "static") return undefined;
  return { kind: "addressConstant", symbol: target.variable, addend: 0 };
}

function valueOfConst(source: Lvalue): StaticValue | undefined {
  if (source.kind !== "variable" || source.variable.kind !== "static") return undefined;
  const { type, initialiser, literal } = source.variable;
  return isScalar(type) && (type.const || literal) && !type.volatile ? initialiser?.at(-1)?.value : undefined;
}
