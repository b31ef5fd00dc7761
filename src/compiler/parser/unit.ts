/** A whole translation unit (C99, 6.9). */
import { isComplete } from "../checker/type-rules.ts";
import type { TranslationUnit } from "../tree.ts";
import { declaration, requireSize, skipDeclaration } from "./declarations.ts";
import { ASM } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { recover } from "./recovery.ts";
import { asm } from "./statements.ts";

const STATEMENTS: ReadonlySet<string> = new Set("if else for while do switch return break continue goto {".split(" "));

export function parseUnit(p: Parser): void {
  while (!p.atEnd()) {
    if (p.snippet) p.snippet.readItem();
    else recover(p, externalDeclaration, skipDeclaration);
  }
  p.snippet?.finish();
  p.placement.catchUp(p);
  p.placement.finish(p.globals);
  for (const variable of p.variables) {
    const { type, name, place } = variable;
    if (type.kind === "array" && type.length === undefined && isComplete(type.element)) {
      p.report.warning(place, `the array '${name}' has no length, so it gets one element`);
      variable.type = { ...type, length: 1 };
    }
    requireSize(p, variable);
  }
}

function externalDeclaration(p: Parser): void {
  const { text, place } = p.token;
  if (ASM.has(text)) {
    asm(p);
    p.report.warning(place, "assembly outside a function is ignored");
  } else if (text === "}") p.report.fail(place, "this '}' closes nothing");
  else if (STATEMENTS.has(text)) p.report.fail(place, "a statement cannot stand outside a function");
  else if (!p.accept(";")) declaration(p, []);
}

/** What has been parsed so far. */
export function unitOf(p: Parser, file: string): TranslationUnit {
  const imports = [...p.globals.values()].filter(
    (symbol) => symbol.firstUse && !symbol.defined && !(symbol.kind === "static" && symbol.cregister),
  );
  return { file, variables: [...p.variables], functions: p.functions, imports };
}
