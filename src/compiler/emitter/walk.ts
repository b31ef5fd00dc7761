import type { Expression, Lvalue, Statement, Variable } from "../tree.ts";

export type Node = Statement | Expression | Lvalue;

function childrenOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "block":
      return node.body;
    case "statements":
      return [...node.body, node.result];
    case "evaluate":
      return [node.expression];
    case "initialise":
    case "temporary":
      return node.entries.map(({ value }) => value);
    case "allocate":
      return [node.words];
    case "if":
    case "conditional":
      return [node.condition, node.whenTrue, node.whenFalse];
    case "loop":
      return [node.condition, node.step, node.body];
    case "switch":
      return [node.value, node.body];
    case "return":
      return [node.value];
    case "dereference":
      return [node.pointer];
    case "member":
      return [node.base];
    case "byte":
    case "offset":
      return [node.pointer, node.index];
    case "load":
      return [node.source];
    case "address":
      return [node.target];
    case "convert":
    case "unary":
      return [node.operand];
    case "binary":
    case "compare":
    case "logical":
    case "difference":
    case "comma":
      return [node.left, node.right];
    case "assign":
      return [node.target, node.value];
    case "modify":
      return [node.target, node.operand];
    case "call":
      return [node.callee, ...node.arguments];
    case "vaArg":
      return [node.list];
    default:
      return [];
  }
}

/** Visits a node and all below it, except below one for which `visit` returns false. */
export function walk(node: Node | undefined, visit: (node: Node) => unknown): void {
  if (node && visit(node) !== false) for (const child of childrenOf(node)) walk(child, visit);
}

export function contains(node: Node | undefined, test: (node: Node) => boolean): boolean {
  return node !== undefined && (test(node) || childrenOf(node).some((child) => contains(child, test)));
}

/** The variable that an lvalue is, or is a member of. */
export function rootOf(lvalue: Lvalue): Variable | undefined {
  if (lvalue.kind === "member") return rootOf(lvalue.base);
  return lvalue.kind === "variable" || lvalue.kind === "temporary" ? lvalue.variable : undefined;
}
