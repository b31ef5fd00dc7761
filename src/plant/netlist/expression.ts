// SPICE's numbers, and arithmetic on `.param`s.

import { cos, exp, InputError, log, sin } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import { type Origin, quoted, refuse } from "./netlist.ts";

const SCALES: Readonly<Record<string, number>> = {
  t: 12,
  g: 9,
  meg: 6,
  k: 3,
  m: -3,
  u: -6,
  µ: -6,
  μ: -6,
  n: -9,
  p: -12,
  f: -15,
};
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d{1,3}))?(meg|mil|[tgkmuµμnpfr])?(\d*)[a-zω°]*$/;

/** `1M` is milli and `1Meg` mega, a unit may follow, and `4k7` is 4700. NaN if it is no number. */
export function spiceNumber(text: string): number {
  const [, digits, power, scale = "", decimals] = NUMBER.exec(text.length > 64 ? "" : text.toLowerCase()) ?? [];
  if (digits === undefined || (decimals && (power || digits.includes(".")))) return Number.NaN;
  const value = Number(`${digits}${decimals ? `.${decimals}` : ""}e${Number(power ?? 0) + (SCALES[scale] ?? 0)}`);
  return scale === "mil" ? value * 25.4e-6 : value;
}

/** A value from a flag or a scenario, where `M` is mega and `F` is farads, though not in SPICE. */
export function givenNumber(given: number | string): number {
  const text = String(given).replace(/\s/g, "");
  if (/\dM$/.test(text)) throw new InputError(`"${given}" is ambiguous: write Meg for mega, or m for milli`);
  const value = spiceNumber(text.replace(/(?<=\d)M(?![Ee][Gg])/, "meg").replace(/(?<=\d)F$/, ""));
  if (!Number.isFinite(value)) throw new InputError(`"${given}" is not a number; write it like 48, 100u or 4.7k`);
  return value;
}

function power(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) return exp(exponent * log(base));
  let product = 1;
  for (let i = 0; i < Math.abs(exponent); i++) product *= base;
  return exponent < 0 ? 1 / product : product;
}

type Operation = (a: number, b: number, c: number) => number;

const FUNCTIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    ...{ sqrt: Math.sqrt, abs: Math.abs, floor: Math.floor, ceil: Math.ceil, round: Math.round, int: Math.trunc },
    ...{ sgn: Math.sign, exp, ln: log, log, sin, cos, pow: power },
    log10: (a) => log(a) / Math.LN10,
    tan: (a) => sin(a) / cos(a),
    pwr: (a, b) => power(Math.abs(a), b),
    min: (a, b) => Math.min(a, b),
    max: (a, b) => Math.max(a, b),
    if: (a, b, c) => (a > 0.5 ? b : c),
    limit: (a, b, c) => Math.max(b, Math.min(c, a)),
  }),
);

/** By how tightly they bind. */
const OPERATORS: ReadonlyMap<string, readonly [number, (a: number, b: number) => number]> = new Map([
  ["||", [1, (a, b) => Number(a !== 0 || b !== 0)]],
  ["&&", [2, (a, b) => Number(a !== 0 && b !== 0)]],
  ["==", [3, (a, b) => Number(a === b)]],
  ["!=", [3, (a, b) => Number(a !== b)]],
  ["<", [3, (a, b) => Number(a < b)]],
  [">", [3, (a, b) => Number(a > b)]],
  ["<=", [3, (a, b) => Number(a <= b)]],
  [">=", [3, (a, b) => Number(a >= b)]],
  ["+", [4, (a, b) => a + b]],
  ["-", [4, (a, b) => a - b]],
  ["*", [5, (a, b) => a * b]],
  ["/", [5, (a, b) => a / b]],
  ["**", [6, power]],
  ["^", [6, power]],
]);
const TIGHTEST = 6;
const TOKEN = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[\p{L}\d]*|[\p{L}_][\p{L}\d_]*|\*\*|[<>=!]=|&&|\|\||\S/gu;

export interface Definition {
  readonly at: Origin;
  readonly text: string;
  /** Of a `.func`. */
  readonly parameters?: readonly string[];
}

/** The names of one subcircuit, or of the whole. Each is worked out when first used, so their order does not matter. */
export class Scope {
  private readonly names: Map<string, Definition | number | "open"> = new Map();
  private readonly work: { steps: number; depth: number };

  constructor(private readonly outer?: Scope) {
    this.work = outer?.work ?? { steps: 0, depth: 0 };
  }

  define(name: string, meaning: Definition | number): void {
    this.names.set(name.toLowerCase(), meaning);
  }

  /** A number, a name, or arithmetic with or without its braces. */
  evaluate(text: string, at: Origin): number {
    const plain = spiceNumber(text);
    const value = Number.isNaN(plain) ? this.calculate(text, at) : plain;
    if (!Number.isFinite(value))
      refuse(at, `${quoted(text)} comes to ${Number.isNaN(value) ? "no number" : "infinity"}`);
    return value;
  }

  private owner(name: string): Scope | undefined {
    return this.names.has(name) ? this : this.outer?.owner(name);
  }

  private lookUp(name: string, at: Origin): number {
    const scope = this.owner(name);
    const meaning = scope?.names.get(name);
    if (typeof meaning === "number") return meaning;
    if (meaning === "open") refuse(at, `${name} is defined by itself`);
    if (name === "pi" && !meaning) return Math.PI;
    if (!scope || !meaning || meaning.parameters) refuse(at, `${quoted(name)} is neither a number nor a .param`);
    scope.names.set(name, "open");
    const value = scope.evaluate(meaning.text, meaning.at);
    scope.names.set(name, value);
    return value;
  }

  private call(name: string, values: readonly number[], at: Origin): number {
    const scope = this.owner(name);
    const own = scope?.names.get(name);
    const parameters = typeof own === "object" ? own.parameters : undefined;
    const wanted = parameters?.length ?? FUNCTIONS.get(name)?.length;
    if (wanted === undefined) refuse(at, `there is no function ${quoted(name)}. An expression is of constants only`);
    if (values.length !== wanted) refuse(at, `${name} takes ${wanted} value${wanted === 1 ? "" : "s"}`);
    if (!parameters) return (FUNCTIONS.get(name) as Operation)(values[0], values[1], values[2]);
    const inner = new Scope(scope);
    for (const [i, parameter] of parameters.entries()) inner.define(parameter, values[i]);
    return inner.evaluate((own as Definition).text, at);
  }

  private calculate(text: string, at: Origin): number {
    const { work } = this;
    const tokens = text.toLowerCase().replaceAll("'", " ").replaceAll("{", "(").replaceAll("}", ")").match(TOKEN) ?? [];
    let next = 0;
    const wrong = (): never => refuse(at, `${quoted(text)} is neither a number nor arithmetic`);
    const takes = (token: string): boolean => tokens[next] === token && ++next > 0;

    const operand = (): number => {
      const token = tokens[next++] ?? wrong();
      if (token === "-" || token === "+") return (token === "-" ? -1 : 1) * operation(TIGHTEST);
      if (token === "(") {
        const value = operation(0);
        return takes(")") ? value : wrong();
      }
      if (!/^[\p{L}_]/u.test(token)) return Number.isNaN(spiceNumber(token)) ? wrong() : spiceNumber(token);
      if (!takes("(")) return this.lookUp(token, at);
      if (/^[vi]$/.test(token))
        refuse(at, "an expression is of constants only, so it cannot hold a voltage or current");
      const values = [operation(0)];
      while (takes(",")) values.push(operation(0));
      return takes(")") ? this.call(token, values, at) : wrong();
    };

    const operation = (loosest: number): number => {
      if (++work.depth > 8 * LIMITS.nesting) refuse(at, "the arithmetic is nested too deeply");
      if (++work.steps > LIMITS.arithmetic)
        refuse(at, `a netlist has at most ${LIMITS.arithmetic} steps of arithmetic`);
      let value = operand();
      for (let found = OPERATORS.get(tokens[next]); found && found[0] >= loosest; found = OPERATORS.get(tokens[next])) {
        next++;
        value = found[1](value, operation(found[0] + 1));
      }
      if (loosest === 0 && takes("?")) {
        const [yes, no] = [operation(0), takes(":") ? operation(0) : wrong()];
        value = value !== 0 ? yes : no;
      }
      work.depth--;
      return value;
    };

    const value = operation(0);
    return next < tokens.length ? wrong() : value;
  }
}
