// From an expression to what must be in memory for it to be true.

import { type Comparison, type Condition, isScalar, type Test } from "../../cpu/index.ts";
import type { Linkage } from "../emitter/linkage.ts";
import { fixedAddress } from "../emitter/lvalues.ts";
import { contains, rootOf } from "../emitter/walk.ts";
import type { Expression, Lvalue } from "../tree.ts";

type Comparisons = Readonly<Record<Comparison, Comparison>>;
const NEGATED: Comparisons = { "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" };
const MIRRORED: Comparisons = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

export function unconverted(node: Expression): Expression {
  return node.kind === "convert" ? unconverted(node.operand) : node;
}

export function constantOf(node: Expression): number | undefined {
  return node.kind === "integer" || node.kind === "float" ? Number(node.value) : undefined;
}

function pathOf(lvalue: Lvalue): string | undefined {
  if (lvalue.kind === "variable" && lvalue.variable.kind === "static") {
    const { owner, name } = lvalue.variable;
    return owner ? `${owner}::${name}` : name;
  }
  if (lvalue.kind === "member") {
    const [base, { name }] = [pathOf(lvalue.base), lvalue.member];
    return base && name ? `${base}.${name}` : base;
  }
  if (lvalue.kind !== "dereference") return undefined;
  const { pointer } = lvalue;
  const [array, index] = pointer.kind === "offset" ? [pointer.pointer, constantOf(pointer.index)] : [pointer, 0];
  const base = array.kind === "address" && array.target.type.kind === "array" && pathOf(array.target);
  return base && index !== undefined ? `${base}[${index}]` : undefined;
}

type Subject = Omit<Test, "operator" | "value">;

function subjectOf(linkage: Linkage, given: Expression): Subject | undefined {
  const node = unconverted(given);
  if (node.kind === "binary" && node.operator === "&") {
    const [subject, mask] = [subjectOf(linkage, node.left), constantOf(node.right)];
    return subject && mask !== undefined ? { ...subject, mask } : undefined;
  }
  const lvalue = node.kind === "load" ? node.source : node.kind === "modify" ? node.target : undefined;
  if (!lvalue || !isScalar(lvalue.type)) return undefined;
  const [address, path] = [fixedAddress(linkage, lvalue), pathOf(lvalue)];
  const bitField = lvalue.kind === "member" ? lvalue.member.bitField : undefined;
  return address !== undefined && path ? { kind: "test", address, type: lvalue.type, bitField, path } : undefined;
}

export function comparison(linkage: Linkage, node: Expression, operator: Comparison, value: number): Condition {
  const subject = subjectOf(linkage, node);
  return subject ? { ...subject, operator, value } : unknown(node);
}

export function unknown(node: Expression): Condition {
  const local = contains(node, (inner) => inner.kind === "load" && rootOf(inner.source)?.kind === "local");
  return { kind: "unknown", local };
}

/** What makes `node` have the truth `wanted`. */
export function conditionOf(linkage: Linkage, node: Expression, wanted: boolean): Condition {
  if (node.kind === "integer") return { kind: (node.value !== 0n) === wanted ? "all" : "any", of: [] };
  if (node.kind === "unary" && node.operator === "!") return conditionOf(linkage, node.operand, !wanted);
  if (node.kind === "logical") {
    const of = [node.left, node.right].map((side) => conditionOf(linkage, side, wanted));
    return { kind: (node.operator === "&&") === wanted ? "all" : "any", of };
  }
  if (node.kind !== "compare") return comparison(linkage, node, wanted ? "!=" : "==", 0);
  const operator = wanted ? node.operator : NEGATED[node.operator];
  const [left, right] = [constantOf(node.left), constantOf(node.right)];
  if (right !== undefined) return comparison(linkage, node.left, operator, right);
  return left === undefined ? unknown(node) : comparison(linkage, node.right, MIRRORED[operator], left);
}
