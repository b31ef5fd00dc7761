/** TI's pragmas (SPRU514, 6.9). Those that matter here say where a symbol goes, or that it is a handler. */
import type { Place } from "../../core/index.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Pragma } from "../preprocessor/preprocessor.ts";
import type { Global } from "../tree.ts";
import { type Attributes, checkedAlignment } from "./attributes.ts";
import { integerExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { recover } from "./recovery.ts";

const HARMLESS =
  /^(?:DIAG_\w+|FUNC_\w+|FUNCTION_OPTIONS|CODE_ALIGN|CLINK|RETAIN|FAST_FUNC_CALL|MUST_ITERATE|PROB_ITERATE|UNROLL|NO_HOOKS|(?:CHECK|RESET)_(?:MISRA|ULP)|FORCEINLINE\w*|NOINLINE|NOINIT|PERSISTENT|CALLS|STDC|GCC|(?:END)?REGION|MESSAGE)$/;

const OF_A_SYMBOL: ReadonlySet<string> = new Set(
  "DATA_SECTION CODE_SECTION DATA_ALIGN LOCATION INTERRUPT WEAK".split(" "),
);

export class Placement {
  /** By the name of the symbol, until it has been applied. */
  private readonly requests: Map<string, { readonly place: Place; readonly attributes: Attributes }> = new Map();
  private readonly defaultSections: Map<Global["kind"], string | undefined> = new Map();
  private next: number = 0;

  constructor(
    private readonly pragmas: readonly Pragma[],
    private readonly report: Reporter,
  ) {}

  /** Reads the pragmas that stand before the parser's position. */
  catchUp(p: Parser): void {
    while (this.next < this.pragmas.length && this.pragmas[this.next].position <= p.position) {
      const { tokens } = this.pragmas[this.next++];
      p.detour(tokens, tokens[0].place, () =>
        recover(
          p,
          () => this.read(p),
          () => {},
        ),
      );
    }
  }

  /** Called for each definition. */
  place(symbol: Global): void {
    const section = symbol.section ?? this.defaultSections.get(symbol.kind);
    if (section !== undefined) symbol.section = section;
    this.apply(symbol);
  }

  /** A pragma may also come after the definition, or name something that another unit defines. */
  finish(globals: ReadonlyMap<string, Global>): void {
    for (const [name, { place }] of this.requests) {
      const symbol = globals.get(name);
      if (symbol) this.apply(symbol);
      else this.report.warning(place, `the pragma has no effect, since this file does not declare '${name}'`);
    }
  }

  private apply(symbol: Global): void {
    const request = this.requests.get(symbol.name);
    if (request) applyAttributes(symbol, request.attributes);
    this.requests.delete(symbol.name);
  }

  private read(p: Parser): void {
    const { text, place } = p.take();
    const name = text.toUpperCase();
    if (name === "SET_DATA_SECTION" || name === "SET_CODE_SECTION") {
      p.expect("(");
      this.defaultSections.set(name === "SET_DATA_SECTION" ? "static" : "function", p.at(")") ? undefined : p.text());
    } else if (OF_A_SYMBOL.has(name)) {
      p.expect("(");
      const symbol = p.name("the name of a variable or function").text;
      const attributes = { ...this.requests.get(symbol)?.attributes, ...readOperand(p, name) };
      this.requests.set(symbol, { place, attributes });
    } else if (!HARMLESS.test(name)) this.report.warning(place, `the pragma '${text}' is unknown, and is ignored`);
  }
}

function readOperand(p: Parser, pragma: string): Attributes {
  if (pragma === "INTERRUPT") return { interrupt: true };
  if (pragma === "WEAK") return { weak: true };
  p.expect(",");
  if (pragma === "DATA_ALIGN") return { alignment: checkedAlignment(p, Number(integerExpression(p))) };
  return pragma === "LOCATION" ? { location: Number(integerExpression(p)) } : { section: p.text() };
}

export function applyAttributes(symbol: Global, { section, weak, interrupt, alignment, location }: Attributes): void {
  if (section !== undefined) symbol.section = section;
  if (weak) symbol.weak = true;
  if (symbol.kind === "function") symbol.interrupt ||= interrupt === true;
  else {
    if (alignment !== undefined) symbol.alignment = alignment;
    if (location !== undefined) symbol.location = location;
  }
}
