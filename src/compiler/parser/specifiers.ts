/** The words that start a declaration (C99, 6.7.1 to 6.7.4), with TI's additions. */
import type { Place } from "../../core/index.ts";
import {
  alignmentOf,
  BOOL,
  CHAR,
  type CType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  LONG_DOUBLE,
  LONG_LONG,
  pointerTo,
  SHORT,
  SIGNED_CHAR,
  UNSIGNED_CHAR,
  UNSIGNED_INT,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
  VOID,
} from "../../cpu/index.ts";
import { qualified, UNKNOWN } from "../checker/type-rules.ts";
import { type Attributes, checkedAlignment, readAttributes } from "./attributes.ts";
import { typeName } from "./declarators.ts";
import { enumSpecifier } from "./enums.ts";
import { expression, integerExpression } from "./expressions.ts";
import { isName } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { recordSpecifier } from "./records.ts";

export interface Specifiers {
  readonly place: Place;
  readonly attributes: Attributes;
  type: CType;
  /** No type was given, so it is `int`. */
  implicitInt: boolean;
  storage?: string;
  inline?: boolean;
  cregister?: boolean;
}

/** By their words in alphabetical order. */
const BASIC_TYPES: ReadonlyMap<string, CType> = new Map(
  (
    [
      [VOID, "void"],
      [BOOL, "_Bool"],
      [CHAR, "char"],
      [SIGNED_CHAR, "char signed"],
      [UNSIGNED_CHAR, "char unsigned"],
      [SHORT, "short", "int short", "short signed", "int short signed"],
      [UNSIGNED_SHORT, "short unsigned", "int short unsigned"],
      [INT, "int", "signed", "int signed"],
      [UNSIGNED_INT, "unsigned", "int unsigned"],
      [LONG, "long", "int long", "long signed", "int long signed"],
      [UNSIGNED_LONG, "long unsigned", "int long unsigned"],
      [LONG_LONG, "long long", "int long long", "long long signed", "int long long signed"],
      [UNSIGNED_LONG_LONG, "long long unsigned", "int long long unsigned"],
      [FLOAT, "float"],
      [LONG_DOUBLE, "double long"],
      [pointerTo(CHAR), "__builtin_va_list"],
    ] as const
  ).flatMap(([type, ...spellings]) => spellings.map((spelling): [string, CType] => [spelling, type])),
);

/** Whether a name that means nothing stands where only a type could: `Foo x`, `Foo *x;` or `Foo *)`. */
export function atUnknownType(p: Parser): boolean {
  if (!isName(p.token) || p.names.find(p.token.text)) return false;
  let ahead = 1;
  while (p.peek(ahead).text === "*") ahead++;
  const next = p.peek(ahead);
  if (next.kind !== "word") return ahead > 1 && (next.text === ")" || next.text === ",");
  if (p.function && next.place.line !== p.token.place.line) return false;
  return ahead === 1 ? isName(next) || p.role(1) !== undefined : !p.function || !p.names.find(next.text);
}

export function readSpecifiers(p: Parser): Specifiers {
  const specifiers: Specifiers = { place: p.token.place, attributes: {}, type: INT, implicitInt: false };
  const qualifiers = { const: false, volatile: false };
  const words: string[] = [];
  let named: CType | undefined;
  for (;;) {
    const role = p.role();
    const hasType = words.length > 0 || (named !== undefined && named !== UNKNOWN);
    if (role === "attribute") readAttributes(p, specifiers.attributes);
    else if (role === "alignas") specifiers.attributes.alignment = alignas(p);
    else if (role === "record" || role === "enum" || role === "typeof" || role === "type") {
      if (hasType && (named || role !== "type")) twoTypes(p);
      if (role === "type") words.push(p.take().text.replace(/^__signed_*$/, "signed"));
      else named = p.nested(role === "record" ? recordSpecifier : role === "enum" ? enumSpecifier : typeofSpecifier);
    } else if (role === "typedef name") {
      if (hasType) break;
      named = p.names.find(p.take().text)?.type;
    } else if (role) {
      const { text, place } = p.take();
      if (role === "const" || role === "volatile") qualifiers[role] = true;
      else if (role === "inline" || role === "cregister") specifiers[role] = true;
      else if (role === "interrupt") specifiers.attributes.interrupt = true;
      else if (role === "unsupported") p.report.fail(place, `'${text}' is not supported`);
      else if (role === "storage") {
        if ((specifiers.storage ?? text) !== text)
          p.report.fail(place, `'${text}' cannot go with '${specifiers.storage}'`);
        specifiers.storage = text;
      }
    } else if (!hasType && !named && atUnknownType(p)) named = unknownType(p);
    else if (!p.accept("__extension__")) break;
  }
  specifiers.implicitInt = !named && words.length === 0;
  specifiers.type = qualified(words.length > 0 ? basicType(p, words, specifiers.place) : (named ?? INT), qualifiers);
  return specifiers;
}

function unknownType(p: Parser): CType {
  const { text, place } = p.take();
  p.report.error(place, `'${text}' is not a known type`, { missing: { kind: "identifier", name: text } });
  return UNKNOWN;
}

function twoTypes(p: Parser): void {
  const { text, place } = p.tokens[p.position - 1];
  if (text === "}") p.report.error(place, "expected ';' after this '}'");
  else p.report.fail(p.token.place, "a declaration can have only one type");
}

function basicType(p: Parser, words: readonly string[], place: Place): CType {
  const key = words.length === 1 ? words[0] : words.toSorted().join(" ");
  if (key === "double") return DOUBLE[p.abi];
  return BASIC_TYPES.get(key) ?? p.report.fail(place, `'${words.join(" ")}' is not a type`);
}

function typeofSpecifier(p: Parser): CType {
  p.take();
  p.expect("(");
  const { place } = p.token;
  const type = p.role() ? typeName(p) : p.unevaluated(true, expression).type;
  if (p.dynamicSizes.has(type)) p.report.fail(place, "typeof a variable-length array is not supported");
  p.expect(")");
  return type;
}

function alignas(p: Parser): number {
  p.take();
  p.expect("(");
  const words = p.role() ? alignmentOf(p.nested(typeName)) : Number(integerExpression(p));
  p.expect(")");
  return checkedAlignment(p, words || 1);
}
