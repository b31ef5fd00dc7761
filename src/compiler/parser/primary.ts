/** Names, literals and bracketed forms (C99, 6.5.1). */
import type { Place } from "../../core/index.ts";
import {
  CHAR,
  type CType,
  DOUBLE,
  FLOAT,
  INT,
  type IntegerType,
  LONG_DOUBLE,
  pointerTo,
  sizeOf,
  UNSIGNED_INT,
  UNSIGNED_LONG,
  VOID,
} from "../../cpu/index.ts";
import { integerConstant, literalType } from "../checker/constants.ts";
import { type Operand, quoted } from "../checker/conversions.ts";
import { involvesUnknown, typesMatch, unqualified } from "../checker/type-rules.ts";
import { ABANDON } from "../diagnostics/reporter.ts";
import { readCharacter, readCharacters, readFloat, readInteger, widePrefix } from "../lexer/literals.ts";
import type { Token } from "../lexer/token.ts";
import type { Expression, LocalVariable, Lvalue, Variable } from "../tree.ts";
import { BUILT_INS } from "./built-ins.ts";
import { implicitCall } from "./calls.ts";
import { parameterType, typeName } from "./declarators.ts";
import { assignment, expression } from "./expressions.ts";
import { initialiseLocal, initialiseStatic } from "./initialisers.ts";
import type { Parser } from "./parser.ts";
import type { Binding } from "./scopes.ts";
import { block } from "./statements.ts";

/** The name of every string literal's variable. */
export const STRING = "string literal";

const FUNCTION_NAMES: ReadonlySet<string> = new Set(["__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"]);

export function primary(p: Parser): Operand {
  const { kind, place } = p.token;
  if (kind === "number") return numberLiteral(p, p.take());
  if (kind === "string") return stringLiteral(p);
  if (kind === "character") {
    p.countText(p.token);
    const prefix = widePrefix(p.token);
    return integerConstant(readCharacter(p.take(), p.report), prefix ? characterType(p, prefix) : INT, place);
  }
  if (p.accept("_Generic")) return p.nested(genericSelection);
  if (!p.accept("(")) return identifier(p, p.name("an expression"));
  const inner = p.nested(p.at("{") ? statementExpression : expression);
  p.expect(")");
  return inner;
}

function identifier(p: Parser, name: Token): Operand {
  const { text, place } = name;
  const binding = p.names.find(text);
  const builtIn = BUILT_INS.get(text);
  if (builtIn && p.at("(") && !(binding?.kind === "function" && binding.defined))
    return p.nested(() => builtIn(p, name));
  if (binding) return reference(p, binding, place);
  if (p.at("(")) return implicitCall(p, name);
  if (p.function && FUNCTION_NAMES.has(text)) {
    p.countValues(p.function.symbol.name.length, place);
    return stringOf(
      p,
      [...p.function.symbol.name].map((character) => character.charCodeAt(0)),
      CHAR,
      place,
    );
  }
  // An implicit declaration lasts for the rest of the file.
  const called = p.globals.get(text);
  if (called && p.implicit.has(called)) return reference(p, called, place);
  return p.report.fail(place, `'${text}' is not declared`, { missing: { kind: "identifier", name: text } });
}

export function reference(p: Parser, binding: Binding, place: Place): Operand {
  const { type } = binding;
  if (involvesUnknown(type)) throw ABANDON;
  switch (binding.kind) {
    case "typedef":
      return p.report.fail(place, `expected an expression, found the type ${quoted(type)}`);
    case "enumerator":
      return integerConstant(binding.value, binding.type, place);
    case "variable-length":
      return { kind: "dereference", type, place, pointer: loadLocal(binding.pointer, place) };
    case "function":
      p.use(binding, place);
      return {
        kind: "dereference",
        type,
        place,
        pointer: { kind: "function", type: pointerTo(type), place, symbol: binding },
      };
    case "static":
      p.use(binding, place);
      return access(binding, place);
    case "local":
      return access(binding, place);
  }
}

function access(variable: Variable, place: Place): Lvalue {
  return { kind: "variable", type: variable.type, place, variable };
}

export function loadLocal(variable: LocalVariable, place: Place): Expression {
  return { kind: "load", type: variable.type, place, source: access(variable, place) };
}

function numberLiteral(p: Parser, token: Token): Expression {
  const { text, place } = token;
  const integer = readInteger(token, p.report);
  if (integer) return integerConstant(integer.value, literalType(integer), place);
  const { suffix, single, double } = readFloat(token) ?? p.report.fail(place, `'${text}' is not a valid number`);
  const type = suffix === "f" ? FLOAT : suffix === "l" ? LONG_DOUBLE : DOUBLE[p.abi];
  const value = type.bits === 32 ? single : double;
  if (!Number.isFinite(value)) p.report.warning(place, `${text} is too large for the ${type.bits}-bit '${type.name}'`);
  return { kind: "float", type, place, value };
}

function characterType(p: Parser, widePrefix: string): IntegerType {
  if (!widePrefix) return CHAR;
  return widePrefix === "U" || (widePrefix === "L" && p.abi === "eabi") ? UNSIGNED_LONG : UNSIGNED_INT;
}

function stringLiteral(p: Parser): Lvalue {
  const { place } = p.token;
  const pieces: Token[] = [];
  while (p.token.kind === "string") {
    p.countText(p.token);
    pieces.push(p.take());
  }
  const prefix = pieces.map(widePrefix).find(Boolean) ?? "";
  const codes = pieces.flatMap((piece) => readCharacters(piece, prefix !== "", p.report));
  return stringOf(p, codes, characterType(p, prefix), place);
}

function stringOf(p: Parser, codes: readonly number[], type: IntegerType, place: Place): Lvalue {
  const literal = p.newLiteral(STRING, { kind: "array", element: type, length: codes.length + 1 }, place);
  literal.initialiser = [...codes, 0].map((code, index) => ({
    offset: index * sizeOf(type),
    type,
    value: integerConstant(code, type, place),
  }));
  return access(literal, place);
}

export function compoundLiteral(p: Parser, type: CType, place: Place): Lvalue {
  const name = "compound literal";
  if (!p.function || p.inStaticInitialiser) {
    const literal = p.newLiteral(name, type, place);
    initialiseStatic(p, literal);
    return access(literal, place);
  }
  const variable = p.newLocal(name, type, place);
  const entries = initialiseLocal(p, variable);
  return { kind: "temporary", type: variable.type, place, variable, entries };
}

function statementExpression(p: Parser): Expression {
  const { place } = p.token;
  const state = p.function ?? p.report.fail(place, "a statement expression can be used only in a function");
  const { enclosing } = state;
  const { abandoned } = p;
  state.enclosing = { ...enclosing, switch: undefined, regions: [...enclosing.regions, p.position] };
  const { body } = block(p);
  state.enclosing = enclosing;
  if (p.abandoned !== abandoned) throw ABANDON;
  p.sideEffects++;
  const last = body.at(-1);
  if (last?.kind !== "evaluate") return { kind: "statements", type: VOID, place, body };
  return { kind: "statements", type: last.expression.type, place, body: body.slice(0, -1), result: last.expression };
}

function genericSelection(p: Parser): Operand {
  const { place } = p.expect("(");
  const type = unqualified(parameterType(p.unevaluated(true, assignment).type));
  let chosen: Operand | undefined;
  let fallback: number | undefined;
  while (p.accept(",")) {
    const association = p.accept("default") ? undefined : typeName(p);
    p.expect(":");
    if (!association) fallback = p.position;
    const matches = association !== undefined && typesMatch(type, association, "compatible");
    const operand = p.unevaluated(!matches, assignment);
    if (matches) chosen = operand;
  }
  p.expect(")");
  if (chosen) return chosen;
  if (fallback === undefined) return p.report.fail(place, `_Generic has no case for ${quoted(type)}`);
  // Only now is it known that the default runs, so it is read again as live code.
  p.countValues(p.position - fallback, place);
  const end = p.position;
  p.seek(fallback);
  chosen = assignment(p);
  p.seek(end);
  return chosen;
}
