/** Declarations (C99, 6.7), at file scope and in blocks. */

import { type ArrayType, type CType, pointerTo, sizeOf, UNSIGNED_LONG } from "../../cpu/index.ts";
import { integerConstant } from "../checker/constants.ts";
import { convert, quoted } from "../checker/conversions.ts";
import { assign, binary } from "../checker/operators.ts";
import { involvesUnknown, isComplete, UNKNOWN } from "../checker/type-rules.ts";
import type { Token } from "../lexer/token.ts";
import type { Expression, Statement, StaticVariable } from "../tree.ts";
import type { Attributes } from "./attributes.ts";
import { type Declarator, fixedType, readDeclarator } from "./declarators.ts";
import { integerExpression } from "./expressions.ts";
import { functionDefinition, startsFunctionBody } from "./functions.ts";
import { initialiseLocal, initialiseStatic } from "./initialisers.ts";
import { ASM, isName } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { applyAttributes } from "./pragmas.ts";
import { recover, skipStatement, skipTo } from "./recovery.ts";
import { readSpecifiers, type Specifiers } from "./specifiers.ts";
import { declareGlobal, declareName, earlierAt, newGlobal } from "./symbols.ts";

/** One name of a declaration, with all that is said of it. */
export interface Declared extends Declarator {
  readonly name: Token;
  readonly specifiers: Specifiers;
  readonly attributes: Attributes;
}

export function staticAssertion(p: Parser): void {
  const { place } = p.take();
  p.expect("(");
  const holds = integerExpression(p) !== 0n;
  const message = p.accept(",") ? `: ${p.text()}` : "";
  p.expect(")");
  p.semicolon();
  if (!holds) p.report.error(place, `static assertion failed${message}`);
}

/** Appends what the declaration does at run time to `body`. */
export function declaration(p: Parser, body: Statement[]): void {
  p.placement.catchUp(p);
  if (p.at("_Static_assert")) {
    staticAssertion(p);
    return;
  }
  const specifiers = readSpecifiers(p);
  if (p.accept(";")) return;
  do {
    const attributes = { ...specifiers.attributes };
    const declarator = readDeclarator(p, specifiers.type, attributes);
    const name = declarator.name ?? p.unexpected(specifiers.implicitInt ? "a declaration" : "a name");
    const declared = { ...declarator, name, specifiers, attributes };
    const defines = startsFunctionBody(p, declared);
    if (specifiers.implicitInt) takeAsInt(p, declared, defines);
    if (defines) {
      functionDefinition(p, declared);
      return;
    }
    if (ASM.has(p.token.text) && p.token.place.line === name.place.line) {
      p.report.fail(p.token.place, "an assembly name for a variable or function is not supported");
    }
    declare(p, declared, body);
  } while (p.accept(","));
  p.semicolon();
}

/** Skips a faulty declaration, and marks the names that it seems to declare so that their uses draw no errors. */
export function skipDeclaration(p: Parser, fault: number): void {
  const start = p.position;
  skipStatement(p, fault);
  const kind = p.tokens[start].text === "typedef" ? "typedef" : "local";
  for (let index = start; index < p.position; index++) {
    const token = p.tokens[index];
    if (!isName(token) || p.names.find(token.text) || !/^[;,=[(]$/.test(p.tokens[index + 1].text)) continue;
    p.names.declare(token.text, { kind, name: token.text, type: UNKNOWN, place: token.place, addressTaken: false });
  }
}

function takeAsInt(p: Parser, { name, type }: Declared, defines: boolean): void {
  if (!defines && (p.at(".") || p.at("->"))) {
    p.report.fail(name.place, "a statement cannot stand outside a function", {
      fix: "Look for a '}' too many above, or move the statement into a function.",
    });
  }
  const subject = type.kind === "function" ? `the result of '${name.text}'` : `'${name.text}'`;
  p.report.warning(name.place, `${subject} has no type, and is taken as int`);
}

function declare(p: Parser, declared: Declared, body: Statement[]): void {
  const { name, type, specifiers, attributes } = declared;
  const { storage } = specifiers;
  if (storage === "typedef") {
    if (attributes.alignment) p.report.error(name.place, "an alignment on a typedef is not supported");
    declareName(p, name, { kind: "typedef", place: name.place, type: fixedType(p, declared) });
  } else if (type.kind === "function") {
    applyAttributes(declareGlobal(p, name, type, storage === "static", false), attributes);
  } else if (!p.function || storage === "static" || storage === "extern") declareStatic(p, declared);
  else if (declared.dynamicLength && type.kind === "array")
    declareVariableLength(p, name, type, declared.dynamicLength, body);
  else declareLocal(p, declared, body);
}

function declareStatic(p: Parser, declared: Declared): void {
  const { name, specifiers } = declared;
  const { storage, cregister } = specifiers;
  const type = fixedType(p, declared);
  const owner = storage === "static" ? p.function?.symbol.name : undefined;
  const initialised = p.accept("=");
  const defines = !cregister && (storage !== "extern" || initialised);
  const symbol = owner
    ? { ...newGlobal(name, type, "none"), owner }
    : declareGlobal(p, name, type, storage === "static", defines);
  if (symbol.kind !== "static") return;
  if (owner) declareName(p, name, symbol);
  applyAttributes(symbol, declared.attributes);
  if (cregister) {
    if (name.text !== "IER" && name.text !== "IFR") p.report.fail(name.place, "only IER and IFR can be 'cregister'");
    symbol.cregister = true;
  }
  if (defines && !symbol.cregister) define(p, symbol, name, initialised);
}

function define(p: Parser, symbol: StaticVariable, name: Token, initialised: boolean): void {
  if (initialised && symbol.initialiser) {
    p.report.error(name.place, `'${name.text}' is already defined ${earlierAt(symbol.place)}`);
  }
  if (initialised || !symbol.defined) symbol.place = name.place;
  symbol.defined = true;
  p.variables.add(symbol);
  p.placement.place(symbol);
  if (initialised)
    recover(
      p,
      () => p.snippet?.initialiseLate(symbol) || initialiseStatic(p, symbol),
      () => skipInitialiser(p, symbol),
    );
}

function declareLocal(p: Parser, { name, type, attributes }: Declared, body: Statement[]): void {
  if ((attributes.alignment ?? 1) > 2) p.report.error(name.place, "an alignment on a local variable is not supported");
  const variable = p.newLocal(name.text, type, name.place);
  declareName(p, name, variable);
  if (p.accept("=")) {
    const entries = recover(
      p,
      () => initialiseLocal(p, variable),
      () => skipInitialiser(p, variable),
    );
    if (entries) body.push({ kind: "initialise", place: name.place, variable, entries });
  }
  requireSize(p, variable);
}

function skipInitialiser(p: Parser, variable: { type: CType }): void {
  if (!isComplete(variable.type)) variable.type = UNKNOWN;
  skipTo(p, ",");
}

export function requireSize(p: Parser, variable: Pick<StaticVariable, "name" | "type" | "place">): void {
  const { name, type, place } = variable;
  if (isComplete(type)) return;
  if (!involvesUnknown(type))
    p.report.error(place, `'${name}' cannot be of type ${quoted(type)}, whose size is not known`);
  variable.type = UNKNOWN;
}

/** The array becomes two hidden locals: its address and its size. */
function declareVariableLength(p: Parser, name: Token, type: ArrayType, length: Expression, body: Statement[]): void {
  const { report } = p;
  const { text, place } = name;
  if (p.at("=")) report.fail(place, "a variable-length array cannot have an initialiser");
  const pointer = p.newLocal(text, pointerTo(type.element), place);
  const size = p.newLocal(`sizeof ${text}`, UNSIGNED_LONG, place);
  const stride = integerConstant(sizeOf(type.element), UNSIGNED_LONG, place);
  const total = binary("*", convert(length, UNSIGNED_LONG, report), stride, place, report);
  const words = assign({ kind: "variable", type: UNSIGNED_LONG, place, variable: size }, total, report);
  body.push({ kind: "allocate", place, pointer, words });
  p.dynamicSizes.set(type, size);
  declareName(p, name, { kind: "variable-length", place, type, pointer });
}
