import { integerExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";

/** What TI's keywords and GNU attributes say of a declaration. */
export interface Attributes {
  section?: string;
  alignment?: number;
  location?: number;
  weak?: boolean;
  interrupt?: boolean;
}

/** These help the optimiser or the linker, and change nothing that a program can see. */
const HARMLESS: ReadonlySet<string> = new Set(
  `always_inline noinline flatten used unused retain deprecated noreturn naked nonnull nothrow leaf pure const malloc
  format format_arg sentinel warn_unused_result visibility hot cold optimize fallthrough may_alias noinit persistent
  preserve update noblocked blocked calls no_instrument_function`.split(/\s+/),
);

/** To ignore one of these would change what the program does. */
const UNSUPPORTED: ReadonlySet<string> = new Set(
  "alias weakref mode vector_size cleanup constructor destructor transparent_union byte_peripheral".split(" "),
);

const LARGEST_ALIGNMENT = 0x8000;

function isAlignment(words: number): boolean {
  return words >= 1 && words <= LARGEST_ALIGNMENT && (words & (words - 1)) === 0;
}

export function checkedAlignment(p: Parser, words: number): number {
  if (!isAlignment(words)) p.report.fail(p.token.place, `an alignment must be a power of 2 up to ${LARGEST_ALIGNMENT}`);
  return words;
}

/** Reads any number of `__attribute__((...))`. */
export function readAttributes(p: Parser, into: Attributes): Attributes {
  while (p.accept("__attribute__") || p.accept("__attribute")) {
    p.expect("(");
    p.expect("(");
    do {
      if (p.token.kind === "word") readAttribute(p, into);
    } while (p.accept(","));
    p.expect(")");
    p.expect(")");
  }
  return into;
}

function readAttribute(p: Parser, into: Attributes): void {
  const { text, place } = p.take();
  const name = text.replace(/^__(.+)__$/, "$1");
  if ((name === "section" || name === "aligned" || name === "location") && p.accept("(")) {
    if (name === "section") into.section = p.text();
    else if (name === "location") into.location = Number(integerExpression(p));
    else into.alignment = checkedAlignment(p, Number(integerExpression(p)));
    p.expect(")");
    return;
  }
  if (name === "aligned") into.alignment = 2;
  else if (name === "ramfunc") into.section = ".TI.ramfunc";
  else if (name === "weak" || name === "interrupt") into[name] = true;
  else if (UNSUPPORTED.has(name)) p.report.error(place, `the attribute '${name}' is not supported`);
  else if (!HARMLESS.has(name)) p.report.warning(place, `the attribute '${name}' is ignored`);
  if (p.at("(")) p.skipBrackets();
}
