/** Function definitions (C99, 6.9.1), in the new style and the old. */

import type { FunctionType } from "../../cpu/index.ts";
import type { FunctionSymbol, LocalVariable } from "../tree.ts";
import { type Declared, requireSize } from "./declarations.ts";
import { type Parameter, parameterType, readDeclarator } from "./declarators.ts";
import type { FunctionState, Parser } from "./parser.ts";
import { applyAttributes } from "./pragmas.ts";
import { readSpecifiers } from "./specifiers.ts";
import { blockItems } from "./statements.ts";
import { declareGlobal, declareName, earlierAt } from "./symbols.ts";

export function startsFunctionBody(p: Parser, { type, parameters }: Declared): boolean {
  if (type.kind !== "function" || !parameters) return false;
  return p.at("{") || (!type.prototyped && parameters.length > 0 && p.role() !== undefined);
}

export function newFunctionState(symbol: FunctionSymbol): FunctionState {
  return { symbol, locals: [], references: new Set(), labels: new Map(), gotos: [], enclosing: { regions: [] } };
}

export function functionDefinition(p: Parser, declared: Declared): void {
  const { name, specifiers, attributes } = declared;
  const type = declared.type as FunctionType;
  if (p.function) {
    p.report.fail(name.place, `a function cannot be defined inside '${p.function.symbol.name}'`, {
      fix: "Look for a missing '}' above.",
    });
  }
  const written = type.prototyped ? (declared.parameters ?? []) : oldStyleParameters(p, declared.parameters ?? []);
  const symbol = declareGlobal(p, name, type, specifiers.storage === "static", true) as FunctionSymbol;
  const repeated = symbol.defined;
  if (repeated) p.report.error(name.place, `'${name.text}' is already defined ${earlierAt(symbol.place)}`);
  Object.assign(symbol, { defined: true, place: name.place });
  // Every unit that includes a header has its own copy of the inline functions in it.
  applyAttributes(symbol, {
    ...attributes,
    weak: attributes.weak || (specifiers.inline && symbol.linkage === "external"),
  });
  p.placement.place(symbol);

  const state = newFunctionState(symbol);
  p.scoped(() => {
    const parameters = written.map((parameter) => declareParameter(p, parameter));
    const { place } = p.expect("{");
    const abandoned = p.abandoned;
    p.function = state;
    const body = blockItems(p, place);
    p.function = undefined;
    if (p.abandoned === abandoned) checkGotos(p, state);
    const { locals, references } = state;
    const end = p.tokens[p.position - 1].place;
    if (!repeated)
      p.functions.push({ symbol, parameters, locals, references, end, body: { kind: "block", place, body } });
  });
}

/** Reads the declarations between `f(a, b)` and `{`. */
function oldStyleParameters(p: Parser, listed: readonly Parameter[]): Parameter[] {
  const parameters = new Map(listed.map((parameter) => [parameter.name?.text, parameter]));
  while (p.role()) {
    const { type: base, attributes } = readSpecifiers(p);
    do {
      const { name, type } = readDeclarator(p, base, attributes);
      if (!name || !parameters.has(name.text))
        p.report.fail(name?.place ?? p.token.place, "expected the name of a parameter");
      parameters.set(name?.text, { name, type: parameterType(type) });
    } while (p.accept(","));
    p.semicolon();
  }
  return [...parameters.values()];
}

function declareParameter(p: Parser, { name, type }: Parameter): LocalVariable {
  const parameter = p.newLocal(name?.text ?? "parameter", type, name?.place ?? p.token.place);
  requireSize(p, parameter);
  if (name) declareName(p, name, parameter);
  return parameter;
}

export function checkGotos(p: Parser, { gotos, labels }: FunctionState): void {
  for (const { label, from } of gotos) {
    const target = labels.get(label.text);
    if (!target) p.report.error(label.place, `there is no label '${label.text}' in this function`);
    else if (!target.regions.every((region, index) => from.regions[index] === region)) {
      p.report.error(label.place, "a goto cannot enter a statement expression");
    }
  }
}
