// Constant expressions of C, such as 0x00E0 | (3 << 1).

import { InputError } from "../core/index.ts";

/** By name. Null for one that is defined in two ways. */
export type Macros = ReadonlyMap<string, string | null>;

type Operation = (a: number, b: number) => number;

/** From the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "<<": (a, b) => a * 2 ** b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => Math.trunc(a / b), "%": (a, b) => a % b },
];
const CAST = /\(\s*(?:(?:u?int(?:16|32)(?:_t)?|unsigned|int|long|short)\s*)+\)/gi;
const MOST_TOKENS = 400;

function tokensOf(text: string, macros: Macros): string[] {
  const split = (part: string): string[] => part.replace(CAST, " ").match(/[\w.]+|<<|>>|\S/g) ?? [];
  const tokens = split(text);
  for (let [i, steps] = [0, 0]; i < tokens.length; steps++) {
    if (steps > MOST_TOKENS) throw new InputError("its value is too long an expression");
    const body = macros.get(tokens[i]);
    if (body === null) throw new InputError(`${tokens[i]} is defined twice, in different ways`);
    if (body === undefined) i++;
    else tokens.splice(i, 1, ...split(body));
  }
  return tokens;
}

/** Throws an `InputError` that says what stands in the way. */
export function evaluate(text: string, macros: Macros): number {
  const tokens = tokensOf(text, macros);
  const unreadable = (): InputError => new InputError("its value is not a number or a constant expression");

  function operand(): number {
    const token = tokens.shift() ?? "";
    if (token === "~") return ~operand();
    if (token === "-") return -operand();
    if (token === "(") {
      const value = level(0);
      if (tokens.shift() !== ")") throw unreadable();
      return value;
    }
    const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l?$/i.exec(token)?.[1];
    if (digits) return Number(digits.replace(/^0(?=\d)/, "0o"));
    throw /^[a-z_]/i.test(token) ? new InputError(`the value of ${token.slice(0, 40)} is not given`) : unreadable();
  }

  function level(n: number): number {
    if (n === LEVELS.length) return operand();
    let value = level(n + 1);
    while (Object.hasOwn(LEVELS[n], tokens[0])) value = LEVELS[n][tokens.shift() as string](value, level(n + 1));
    return value;
  }

  const value = level(0);
  if (tokens.length > 0 || !Number.isSafeInteger(value)) throw unreadable();
  return value;
}
