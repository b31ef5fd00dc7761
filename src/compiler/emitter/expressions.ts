// Expressions as JavaScript. Each result is in brackets, or needs none. A record's value is its address.

import { alignmentOf, type CType, isPlainRam, isScalar, sizeOf } from "../../cpu/index.ts";
import type { Assign, BinaryOperator, Expression, Modify, VaArg } from "../tree.ts";
import { call } from "./calls.ts";
import { COST, conversionCost, operatorCost } from "./costs.ts";
import type { Frame } from "./frame.ts";
import { addressOf, fixedAddress, reference } from "./lvalues.ts";
import { convertType, isFloat, literal, operate, scalarOf, wrap } from "./scalars.ts";
import { statementExpression } from "./statements.ts";

/** As a JavaScript boolean. */
export function test(f: Frame, node: Expression): string {
  if (node.kind === "compare") {
    f.cost += COST.operation;
    const operator = node.operator === "==" || node.operator === "!=" ? `${node.operator}=` : node.operator;
    return `(${value(f, node.left)} ${operator} ${value(f, node.right)})`;
  }
  if (node.kind === "logical") {
    f.cost += COST.branch;
    return `(${test(f, node.left)}${node.operator}${f.branch(() => test(f, node.right))})`;
  }
  if (node.kind === "unary" && node.operator === "!") return `(!${test(f, node.operand)})`;
  return `(${value(f, node)}!==${literal(0, scalarOf(node.type))})`;
}

function converted(f: Frame, code: string, from: CType, to: CType): string {
  if (isScalar(from) && isScalar(to)) f.cost += conversionCost(scalarOf(from), scalarOf(to), f.linkage.request.floats);
  return convertType(code, from, to);
}

function binary(f: Frame, operator: BinaryOperator, left: string, right: Expression, type: CType): string {
  const scalar = scalarOf(type);
  const divides = (operator === "/" || operator === "%") && !isFloat(scalar);
  const constant = right.kind === "integer" ? right.value : 0n;
  const isShift = divides && constant > 0n && (constant & (constant - 1n)) === 0n;
  f.cost += isShift ? COST.operation : operatorCost(operator, scalar, f.linkage.request.floats);
  const operand = value(f, right);
  if (!divides || constant !== 0n) return operate(operator, left, operand, scalar);
  const [a, b] = [f.temporary(), f.temporary()];
  const zero = literal(0, scalar);
  const byZero = `(dividedByZero(${f.linkage.site(right.place)}),${zero})`;
  return `(${a}=${left},${b}=${operand},${b}===${zero}?${byZero}:${operate(operator, a, b, scalar)})`;
}

/** The value that an implicit conversion cuts down to 16 bits. */
function beforeNarrowing(f: Frame, node: Expression): [code: string, type: CType] | undefined {
  if (node.kind === "integer" && node.before !== undefined) return [`${node.before}`, node.type];
  if (node.kind !== "convert" || node.explicit || sizeOf(node.operand.type) !== 2) return undefined;
  return [value(f, node.operand), node.operand.type];
}

function assign(f: Frame, { target, value: source }: Assign): string {
  const object = reference(f, target);
  const address = fixedAddress(f.linkage, target);
  const isField = target.kind === "member" && target.member.bitField;
  const isRegister = address !== undefined && !isPlainRam(address) && !isField && sizeOf(target.type) === 1;
  const wide = isRegister ? beforeNarrowing(f, source) : undefined;
  if (!wide) return `(${object.setUp}${object.write(value(f, source), source.type)})`;
  const checked = `checkWidth(${address},${wide[0]},${f.linkage.site(target.place)})`;
  const narrowed =
    source.kind === "integer" ? `(${checked},${value(f, source)})` : converted(f, checked, wide[1], source.type);
  return object.write(narrowed, source.type);
}

function modify(f: Frame, { target, operator, operand, computation, type, yields }: Modify): string {
  const object = reference(f, target, true);
  const old = yields === "old" ? f.temporary() : undefined;
  const read = old ? `(${old}=${object.read()})` : object.read();
  const result = binary(f, operator, converted(f, read, type, computation), operand, computation);
  const written = object.write(converted(f, result, computation, type), type);
  return `(${object.setUp}${written}${old ? `,${old}` : ""})`;
}

function vaArg(f: Frame, { list, type, place }: VaArg): string {
  const pointer = reference(f, list, true);
  const at = f.temporary();
  const aligned = alignmentOf(type) > 1 ? `(${pointer.read()}+1&-2)` : pointer.read();
  const result = isScalar(type) ? `load_${scalarOf(type)}(${at},${f.linkage.site(place)})` : at;
  return `(${pointer.setUp}${at}=${aligned},${pointer.write(`${at}+${sizeOf(type)}`, list.type)},${result})`;
}

export function value(f: Frame, node: Expression): string {
  switch (node.kind) {
    case "integer":
    case "float":
      return literal(node.value, scalarOf(node.type));
    case "load": {
      const object = reference(f, node.source);
      return object.setUp ? `(${object.setUp}${object.read()})` : object.read();
    }
    case "address":
      return addressOf(f, node.target);
    case "function":
      return `${f.linkage.addressOf(node.symbol)}`;
    case "convert":
      return converted(f, value(f, node.operand), node.operand.type, node.type);
    case "unary":
      if (node.operator === "!") return `(${test(f, node)}?1:0)`;
      f.cost += COST.operation;
      return wrap(`${node.operator}${value(f, node.operand)}`, scalarOf(node.type));
    case "binary":
      return binary(f, node.operator, value(f, node.left), node.right, node.type);
    case "compare":
    case "logical":
      return `(${test(f, node)}?1:0)`;
    case "offset": {
      const [pointer, index] = [value(f, node.pointer), value(f, node.index)];
      if (node.index.kind !== "integer") f.cost += COST.operation;
      return `(${pointer}+${node.stride === 1 ? index : `Math.imul(${index},${node.stride})`}>>>0)`;
    }
    case "difference":
      f.cost += 2 * COST.operation;
      return `((${value(f, node.left)}-${value(f, node.right)}|0)/${node.stride}|0)`;
    case "conditional": {
      f.cost += COST.branch;
      const condition = test(f, node.condition);
      return `(${condition}?${f.branch(() => value(f, node.whenTrue))}:${f.branch(() => value(f, node.whenFalse))})`;
    }
    case "comma":
      return `(${value(f, node.left)},${value(f, node.right)})`;
    case "assign":
      return assign(f, node);
    case "modify":
      return modify(f, node);
    case "call":
      return call(f, node);
    case "statements":
      return statementExpression(f, node);
    case "vaStart":
      return "rest";
    case "vaArg":
      return vaArg(f, node);
  }
}
