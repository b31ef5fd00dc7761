/** The part of a declaration around the name (C99, 6.7.5): pointers, arrays and parameter lists. */
import type { Place } from "../../core/index.ts";
import { type CType, INT, pointerTo, type Qualifiers, sizeOf } from "../../cpu/index.ts";
import { quoted, rvalue } from "../checker/conversions.ts";
import { constantValue } from "../checker/static-values.ts";
import { exceedsParts, isComplete, qualified, unqualified } from "../checker/type-rules.ts";
import { LIMITS } from "../diagnostics/limits.ts";
import type { Token } from "../lexer/token.ts";
import type { Expression } from "../tree.ts";
import { type Attributes, readAttributes } from "./attributes.ts";
import { assignment } from "./expressions.ts";
import { isName } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { atUnknownType, readSpecifiers } from "./specifiers.ts";

export interface Parameter {
  readonly name: Token | undefined;
  readonly type: CType;
}

export interface Declarator {
  readonly name: Token | undefined;
  readonly type: CType;
  /** When it declares a function. In an old-style list of bare names, each is an int. */
  readonly parameters: readonly Parameter[] | undefined;
  /** When it declares a variable-length array. */
  readonly dynamicLength: Expression | undefined;
}

type Derivation =
  | { readonly kind: "pointer"; readonly qualifiers: Qualifiers }
  | { readonly kind: "array"; readonly length?: number; readonly dynamicLength?: Expression }
  | {
      readonly kind: "function";
      readonly parameters: Parameter[];
      readonly variadic: boolean;
      readonly prototyped: boolean;
    };

/** Reads a declarator, with or without a name, and adds the attributes in and after it to `attributes`. */
export function readDeclarator(p: Parser, base: CType, attributes: Attributes): Declarator {
  const start = p.token.place;
  const derivations: Derivation[] = [];
  const name = readDerivations(p, derivations, attributes);
  readAttributes(p, attributes);
  const place = name?.place ?? start;
  let type = base;
  for (let index = derivations.length - 1; index >= 0; index--) {
    const derivation = derivations[index];
    if (index > 0 && derivation.kind === "array" && derivation.dynamicLength) {
      p.report.fail(place, "a variable length is supported only for the first dimension of an array");
    }
    type = derive(p, type, derivation, place);
    if (exceedsParts(type, LIMITS.typeParts)) p.report.refuse(place, LIMITS.typeParts, "parts in one type");
  }
  const outermost: Derivation | undefined = derivations[0];
  return {
    name,
    type,
    parameters: outermost?.kind === "function" ? outermost.parameters : undefined,
    dynamicLength: outermost?.kind === "array" ? outermost.dynamicLength : undefined,
  };
}

/** The type in a cast, in `sizeof` and their like. */
export function typeName(p: Parser): CType {
  if (!p.role() && !atUnknownType(p)) p.unexpected("a type");
  const { type, storage, attributes, place } = readSpecifiers(p);
  if (storage) p.report.fail(place, `'${storage}' cannot be used here`);
  const declarator = readDeclarator(p, type, attributes);
  if (declarator.name) p.report.fail(declarator.name.place, `expected ')', found '${declarator.name.text}'`);
  return fixedType(p, declarator);
}

export function fixedType(p: Parser, { type, dynamicLength }: Declarator): CType {
  if (dynamicLength) p.report.fail(dynamicLength.place, "the length of this array must be a constant");
  return type;
}

/** Arrays and functions are passed as pointers. */
export function parameterType(type: CType): CType {
  if (type.kind === "array") return pointerTo(type.element);
  return type.kind === "function" ? pointerTo(type) : type;
}

export function checkSize(p: Parser, words: number, place: Place): void {
  if (words > LIMITS.objectWords) p.report.refuse(place, LIMITS.objectWords, "words in one object");
}

function derive(p: Parser, type: CType, derivation: Derivation, place: Place): CType {
  if (derivation.kind === "pointer") return qualified(pointerTo(type), derivation.qualifiers);
  if (derivation.kind === "array") {
    const { length } = derivation;
    // `extern float table[][];` is in use, and does no harm until the table is indexed.
    const isOnlyNamed =
      length === undefined && !derivation.dynamicLength && (type.kind === "array" || type.kind === "record");
    if (!isComplete(type) && !isOnlyNamed)
      p.report.fail(place, `an array cannot hold ${quoted(type)}, whose size is not known`);
    if (length === undefined) return { kind: "array", element: type };
    checkSize(p, length * Math.max(sizeOf(type), 1), place);
    return { kind: "array", element: type, length };
  }
  if (type.kind === "array" || type.kind === "function")
    p.report.fail(place, `a function cannot return ${quoted(type)}`);
  const { variadic, prototyped } = derivation;
  const parameters = prototyped ? derivation.parameters.map((parameter) => unqualified(parameter.type)) : [];
  return { kind: "function", result: unqualified(type), parameters, variadic, prototyped };
}

/** Appends the derivations in the order in which one says them: `*a[3]` is an array of pointers. */
function readDerivations(p: Parser, derivations: Derivation[], attributes: Attributes): Token | undefined {
  const pointers: Derivation[] = [];
  readQualifiers(p, attributes);
  while (p.accept("*")) pointers.push({ kind: "pointer", qualifiers: readQualifiers(p, attributes) });
  let name: Token | undefined;
  if (isName(p.token)) name = p.take();
  else if (p.at("(") && opensDeclarator(p)) {
    p.take();
    name = p.nested(() => readDerivations(p, derivations, attributes));
    readAttributes(p, attributes);
    p.expect(")");
  }
  while (p.at("[") || p.at("(")) derivations.push(p.nested(p.at("[") ? arraySuffix : parameterList));
  for (const pointer of pointers.reverse()) derivations.push(pointer);
  return name;
}

/** Whether the `(` here groups a declarator, as in `(*f)`, and does not start parameters. */
function opensDeclarator(p: Parser): boolean {
  const role = p.role(1);
  if (role) return role === "attribute" || role === "interrupt" || role === "ignored";
  return p.peek().text !== ")" && p.peek().text !== "...";
}

function readQualifiers(p: Parser, attributes: Attributes): Qualifiers {
  const qualifiers = { const: false, volatile: false };
  for (;;) {
    // A declarator's own name is not looked up, so that a record's members depend on no other names.
    const role = isName(p.token) && p.peek().kind !== "word" && p.peek().text !== "*" ? undefined : p.role();
    if (role === "const" || role === "volatile") qualifiers[role] = true;
    else if (role === "interrupt") attributes.interrupt = true;
    else if (role !== "ignored" && role !== "attribute") return qualifiers;
    if (role === "attribute") readAttributes(p, attributes);
    else p.take();
  }
}

function arraySuffix(p: Parser): Derivation {
  p.expect("[");
  do readQualifiers(p, {});
  while (p.accept("static"));
  if (p.at("*") && p.peek().text === "]") p.take();
  if (p.accept("]")) return { kind: "array" };
  const size = rvalue(assignment(p), p.report);
  if (size.type.kind !== "integer") p.report.fail(size.place, "the length of an array must be an integer");
  p.expect("]");
  const length = constantValue(size, p.report)?.value;
  if (length === undefined) return { kind: "array", dynamicLength: size };
  if (length < 0) p.report.fail(size.place, `the length of an array cannot be ${length}`);
  return { kind: "array", length: Number(length) };
}

function parameterList(p: Parser): Derivation {
  p.expect("(");
  const parameters: Parameter[] = [];
  const prototyped = !p.at(")") && !(isName(p.token) && !p.role() && !atUnknownType(p));
  let variadic = false;
  // Tags get no scope of their own here, so a struct first named in a prototype is the one defined later.
  p.names.enter();
  if (!p.at(")")) {
    do {
      variadic = p.accept("...");
      if (!variadic) parameters.push(prototyped ? readParameter(p) : { name: p.name("a parameter"), type: INT });
    } while (!variadic && p.accept(","));
  }
  p.names.leaveTo(p.names.depth - 1);
  if (parameters.length === 1 && parameters[0].type.kind === "void" && !parameters[0].name) parameters.pop();
  if (parameters.some(({ type }) => type.kind === "void")) p.report.fail(p.token.place, "a parameter cannot be void");
  p.expect(")");
  return { kind: "function", parameters, variadic, prototyped };
}

function readParameter(p: Parser): Parameter {
  if (p.token.kind !== "word") p.unexpected("a parameter");
  const { type: base, attributes, implicitInt, place } = readSpecifiers(p);
  const { name, type: declared } = readDeclarator(p, base, attributes);
  if (implicitInt) p.report.warning(place, `parameter '${name?.text ?? ""}' has no type, and is taken as int`);
  const type = parameterType(declared);
  if (name)
    p.names.declare(name.text, { kind: "local", name: name.text, type, place: name.place, addressTaken: false });
  return { name, type };
}
