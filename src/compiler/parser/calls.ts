/** Calls (C99, 6.5.2.2), with C89's implicit declarations. */

import { type CType, DOUBLE, type FunctionType, INT } from "../../cpu/index.ts";
import { convert, convertForAssignment, type Operand, promote, quoted, rvalue } from "../checker/conversions.ts";
import { involvesUnknown, isComplete } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import { lexLine } from "../lexer/lexer.ts";
import type { Token } from "../lexer/token.ts";
import type { Expression } from "../tree.ts";
import { readDeclarator } from "./declarators.ts";
import { assignment } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { reference } from "./primary.ts";
import { readSpecifiers } from "./specifiers.ts";
import { newGlobal } from "./symbols.ts";

const IMPLICIT: FunctionType = { kind: "function", result: INT, parameters: [], variadic: false, prototyped: false };

export function readArguments(p: Parser): Expression[] {
  const values: Expression[] = [];
  p.expect("(");
  if (p.accept(")")) return values;
  do values.push(rvalue(p.nested(assignment), p.report));
  while (p.accept(","));
  if (!p.accept(")")) p.unexpected("',' or ')'");
  return values;
}

function takes({ prototyped, variadic, parameters }: FunctionType, count: number): boolean {
  return !prototyped || count === parameters.length || (variadic && count > parameters.length);
}

export function call(p: Parser, operand: Operand, values: readonly Expression[]): Expression {
  const { report } = p;
  const { place } = operand;
  // Not by way of `rvalue`, which would count a direct call as taking the address.
  const callee =
    operand.kind === "dereference" && operand.type.kind === "function" ? operand.pointer : rvalue(operand, report);
  const signature = callee.type.kind === "pointer" ? callee.type.target : callee.type;
  if (signature.kind !== "function") return report.fail(place, `${quoted(callee.type)} is not a function`);
  const { parameters, result } = signature;
  const name = callee.kind === "function" ? `'${callee.symbol.name}'` : "the function";
  if (!takes(signature, values.length)) {
    const wanted = `${signature.variadic ? "at least " : ""}${parameters.length}`;
    report.fail(place, `${name} takes ${wanted} argument(s), but is given ${values.length}`);
  }
  if (result.kind !== "void" && !isComplete(result))
    report.fail(place, `${quoted(result)} is declared but not defined`);

  const converted = values.map((value, index) => {
    const what = `argument ${index + 1} of ${name}`;
    if (index < parameters.length) return convertForAssignment(value, parameters[index], what, report);
    if (value.type.kind === "void") report.fail(value.place, `${what} has no value`);
    if (value.type.kind === "record" && !signature.prototyped) {
      report.warning(value.place, `${what} is a whole ${quoted(value.type)}, but the function has no prototype`);
    }
    return value.type.kind === "float" && value.type.name === "float"
      ? convert(value, DOUBLE[p.abi], report)
      : promote(value, report);
  });
  p.sideEffects++;
  return { kind: "call", type: result, place, callee, signature, arguments: converted };
}

/** A call of a name that is not declared. A library function gets its true prototype, and any other returns int. */
export function implicitCall(p: Parser, name: Token, values: readonly Expression[] = readArguments(p)): Expression {
  let symbol = p.globals.get(name.text);
  if (!symbol) {
    const known = p.knownFunction?.(name.text);
    const type = known && parsePrototype(p, known.prototype, name);
    const isKnown = type?.kind === "function" && (!known?.header || takes(type, values.length));
    symbol = newGlobal(name, isKnown ? type : IMPLICIT, "external");
    if (!isKnown) {
      p.report.warning(name.place, `'${name.text}' is called without a declaration, so it is taken to return int`, {
        fix: "Declare it before the call, or include its header.",
      });
    } else if (known?.header) {
      const caution = type.result.kind === "float" ? " On the chip, such a call gives a wrong result." : "";
      p.report.warning(
        name.place,
        `'${name.text}' is called without a declaration, so it is taken as ${known.prototype}`,
        {
          fix: `Add #include <${known.header}>.${caution}`,
        },
      );
    }
    p.globals.set(name.text, symbol);
    p.implicit.add(symbol);
  }
  if (involvesUnknown(symbol.type)) throw ABANDON;
  return call(p, reference(p, symbol, name.place), values);
}

function parsePrototype(p: Parser, prototype: string, { place }: Token): CType {
  return p.detour(lexLine(prototype, place), place, () => {
    const { type, attributes } = readSpecifiers(p);
    return readDeclarator(p, type, attributes).type;
  });
}
