// A snippet's functions: which of them run, and calls to them that are not in its text.

import type { FunctionDefinition, Statement } from "../../compiler/index.ts";
import { isHandler } from "./handlers.ts";

/** `roots`, and every function that they call. */
export function reachedFrom(
  roots: readonly FunctionDefinition[],
  functions: readonly FunctionDefinition[],
): FunctionDefinition[] {
  const byName = new Map(functions.map((each) => [each.symbol.name, each]));
  const reached = new Set(roots);
  for (const { references } of reached) {
    for (const { name } of references) {
      const callee = byName.get(name);
      if (callee && !isHandler(callee)) reached.add(callee);
    }
  }
  return [...reached];
}

export function callTo({ symbol }: FunctionDefinition, { place }: Pick<Statement, "place">): Statement {
  const callee = { kind: "function", type: { kind: "pointer", target: symbol.type }, place, symbol } as const;
  return {
    kind: "evaluate",
    place,
    expression: { kind: "call", type: { kind: "void" }, place, callee, signature: symbol.type, arguments: [] },
  };
}
