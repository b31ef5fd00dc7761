/** Goes on after an error, at a point from which the rest of the source makes sense. */
import { ABANDON } from "../diagnostics/reporter.ts";
import { bracketStep } from "./cursor.ts";
import type { Parser } from "./parser.ts";

/** Runs `rule`. If it is abandoned, returns to where it began and lets `skip` step over the construct. */
export function recover<T>(p: Parser, rule: (p: Parser) => T, skip: (p: Parser, fault: number) => void): T | undefined {
  const { position, depth, height, report, inStaticInitialiser, function: state } = p;
  const { unevaluated } = report;
  const enclosing = state?.enclosing;
  const nameDepth = p.names.depth;
  const tagDepth = p.tags.depth;
  try {
    return rule(p);
  } catch (error) {
    if (error !== ABANDON) throw error;
    const fault = p.position;
    p.abandoned++;
    Object.assign(p, { depth, height, inStaticInitialiser, function: state });
    if (state && enclosing) state.enclosing = enclosing;
    report.unevaluated = unevaluated;
    p.names.leaveTo(nameDepth);
    p.tags.leaveTo(tagDepth);
    p.seek(position);
    skip(p, fault);
    return undefined;
  }
}

/** Skips a statement or a declaration: to its semicolon, to the end of its block, or up to the enclosing `}`. */
export function skipStatement(p: Parser, fault: number): void {
  const start = p.position;
  let braces = 0;
  let isBlock = false;
  let inHeader = 0;
  while (!p.atEnd()) {
    if (p.at("}") && braces === 0 && p.position > start) return;
    const previous: string | undefined = p.tokens[p.position - 1]?.text;
    const { text } = p.take();
    if (text === "{" && braces++ === 0) isBlock = previous === ")" || previous === "else" || p.position === start + 1;
    if (text === "}" && --braces < 0) return;
    if (text === "(" && (inHeader > 0 || previous === "for")) inHeader++;
    if ((text === ")" && inHeader > 0) || text === "{") inHeader = text === "{" ? 0 : inHeader - 1;
    const ends = braces === 0 && ((text === ";" && inHeader === 0) || (text === "}" && isBlock));
    if (ends && p.position >= fault && !p.at("else")) return;
  }
}

/** Skips up to the comma, semicolon or closing bracket that ends an initialiser or a clause of `for`. */
export function skipTo(p: Parser, ...stops: readonly string[]): void {
  let open = 0;
  let braces = 0;
  for (; !p.atEnd(); p.take()) {
    if ((open === 0 && stops.includes(p.token.text)) || (braces === 0 && p.at(";"))) return;
    if (p.at("{") || p.at("}")) braces += bracketStep(p.token);
    open += bracketStep(p.token);
    if (open < 0 || braces < 0) return;
  }
}

/** Skips the bracketed condition of a statement. If its `)` is missing, stops where the body seems to start. */
export function skipCondition(p: Parser, fault: number): void {
  for (let open = 0; !p.atEnd() && !(p.position >= fault && (p.at("{") || p.at("}") || p.at(";"))); ) {
    open += bracketStep(p.take());
    if (open <= 0 && p.position >= fault) return;
  }
}
