/** Enters names into scopes, and joins the declarations of one variable or function (C99, 6.2.2). */
import type { Place } from "../../core/index.ts";
import type { CType } from "../../cpu/index.ts";
import { quoted } from "../checker/conversions.ts";
import { involvesUnknown, typesMatch } from "../checker/type-rules.ts";
import type { Token } from "../lexer/token.ts";
import type { Global, Linkage } from "../tree.ts";
import type { Parser } from "./parser.ts";
import type { Binding } from "./scopes.ts";

export function earlierAt({ file, line }: Place): string {
  return `at ${file}:${line}`;
}

export function declareName(p: Parser, name: Token, binding: Binding): void {
  const earlier = p.names.findInnermost(name.text);
  if (earlier && earlier !== binding && !p.report.isBuiltIn(earlier.place) && !involvesUnknown(earlier.type)) {
    if (p.report.isBuiltIn(name.place)) return;
    const repeats =
      earlier.kind === "typedef" && binding.kind === "typedef" && typesMatch(earlier.type, binding.type, "alike");
    if (!repeats) p.report.error(name.place, `'${name.text}' is already declared ${earlierAt(earlier.place)}`);
    else if (!typesMatch(earlier.type, binding.type, "compatible"))
      reportConflict(p, name, binding.type, earlier, "warning");
  }
  p.names.declare(name.text, binding);
}

export function newGlobal({ text: name, place }: Token, type: CType, linkage: Linkage): Global {
  return type.kind === "function"
    ? { kind: "function", name, place, type, linkage, addressTaken: false, defined: false, interrupt: false }
    : { kind: "static", name, place, type, linkage, addressTaken: false, defined: false };
}

/** Declares a name with linkage, and gives the one symbol that all its declarations share. */
export function declareGlobal(p: Parser, name: Token, type: CType, isStatic: boolean, defines: boolean): Global {
  const { report } = p;
  const fresh = (): Global => newGlobal(name, type, isStatic ? "internal" : "external");
  let symbol = p.globals.get(name.text);
  if (symbol && !typesMatch(symbol.type, type, "compatible")) {
    const sameKind = (symbol.kind === "function") === (type.kind === "function");
    if (report.isBuiltIn(name.place) && !defines) return fresh();
    if (!report.isBuiltIn(symbol.place) && !report.isBuiltIn(name.place)) {
      const tolerable = p.implicit.has(symbol) ? sameKind : typesMatch(symbol.type, type, "alike");
      reportConflict(p, name, type, symbol, tolerable ? "warning" : "error");
    }
    if (sameKind && !(symbol.defined && report.isBuiltIn(symbol.place))) {
      if (!symbol.defined) Object.assign(symbol, { type: composite(type, symbol.type), place: name.place });
    } else symbol = undefined;
  } else if (symbol) {
    const isOurs = p.implicit.has(symbol) || report.isBuiltIn(symbol.place);
    Object.assign(symbol, {
      type: composite(type, symbol.type),
      place: isOurs && !symbol.defined ? name.place : symbol.place,
    });
  }
  symbol ??= fresh();
  if (isStatic) symbol.linkage = "internal";
  p.implicit.delete(symbol);
  p.globals.set(name.text, symbol);
  const earlier = p.names.findInnermost(name.text);
  const isGlobal = earlier?.kind === "function" || (earlier?.kind === "static" && earlier.linkage !== "none");
  if (isGlobal) p.names.declare(name.text, symbol);
  else declareName(p, name, symbol);
  return symbol;
}

/** The newer type, with the length or the prototype that only the older one gave. */
function composite(newer: CType, older: CType): CType {
  if (newer.kind === "array" && older.kind === "array") return { ...newer, length: newer.length ?? older.length };
  if (newer.kind === "function" && older.kind === "function" && !newer.prototyped)
    return { ...older, result: newer.result };
  return newer;
}

function reportConflict(p: Parser, name: Token, type: CType, earlier: Binding, severity: "error" | "warning"): void {
  if (involvesUnknown(type) || involvesUnknown(earlier.type)) return;
  const was = earlier.kind === "function" && p.implicit.has(earlier) ? "was taken to be" : "is";
  const before = `${was} ${quoted(earlier.type)} ${earlierAt(earlier.place)}`;
  p.report[severity](name.place, `'${name.text}' is ${quoted(type)} here, but ${before}`);
}
