import type { Place } from "../../core/index.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import { spell, type Token } from "../lexer/token.ts";

export interface Macro {
  readonly name: string;
  readonly place: Place;
  /** The position of each parameter. Absent for an object-like macro. */
  readonly parameters: ReadonlyMap<string, number> | undefined;
  /** The last parameter takes all remaining arguments. */
  readonly variadic: boolean;
  readonly body: readonly Token[];
  /** Gives the replacement of `__LINE__` and its like. */
  readonly compute?: (at: Place) => Token;
}

/** Reads what follows `#define`. */
export function parseMacro(tokens: readonly Token[], place: Place, report: Reporter): Macro {
  const name = macroName(tokens, place, report);
  if (name === "defined") report.fail(place, "'defined' cannot be the name of a macro");
  const functionLike = tokens[1]?.text === "(" && !tokens[1].spaceBefore;
  const close = functionLike ? tokens.findIndex((token) => token.text === ")") : 0;
  if (close < 0) report.fail(place, `the parameter list of macro '${name}' has no ')'`);
  const parameters = functionLike ? parseParameters(tokens.slice(2, close), report) : undefined;
  const body = tokens.slice(close + 1);

  body.forEach((token, index) => {
    if (token.text === "##" && (index === 0 || index === body.length - 1)) {
      report.fail(token.place, "'##' needs a token on each side");
    }
    if (token.text === "#" && parameters && !parameters.has(body[index + 1]?.text)) {
      report.fail(token.place, "'#' must be followed by a parameter of the macro");
    }
    if (token.text === "__VA_OPT__") report.fail(token.place, "__VA_OPT__ is not supported");
  });
  return { name, place, parameters, variadic: functionLike && tokens[close - 1].text === "...", body };
}

function parseParameters(tokens: readonly Token[], report: Reporter): Map<string, number> {
  const parameters = new Map<string, number>();
  for (let index = 0; index < tokens.length; index += 2) {
    const { kind, text, place } = tokens[index];
    const isLast = index === tokens.length - 1;
    const name = text === "..." && isLast ? "__VA_ARGS__" : text;
    if (kind !== "word" && name === text) report.fail(place, `expected the name of a parameter, found '${text}'`);
    if (parameters.has(name)) report.fail(place, `the macro has two parameters named '${name}'`);
    parameters.set(name, parameters.size);
    const separator = index + 2 === tokens.length ? "..." : ",";
    if (!isLast && tokens[index + 1].text !== separator) report.fail(place, "the macro's parameter list is malformed");
  }
  return parameters;
}

/** The name that starts the operands of `#define`, `#undef` or `#ifdef`. */
export function macroName(tokens: readonly Token[], place: Place, report: Reporter): string {
  if (tokens[0]?.kind !== "word") report.fail(tokens[0]?.place ?? place, "expected the name of a macro");
  return tokens[0].text;
}

export function sameDefinition(a: Macro, b: Macro): boolean {
  const signature = (macro: Macro): string | undefined => macro.parameters && [...macro.parameters.keys()].join();
  return a === b || (signature(a) === signature(b) && spell(a.body) === spell(b.body));
}
