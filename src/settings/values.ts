// The types that one value of a setting can have.

import {
  formatQuantity,
  InputError,
  parseGpio,
  parsePositive,
  parseQuantity,
  type SourceImpedance,
} from "../core/index.ts";

/** A number in the base unit, or text such as `20ms`. */
export type Quantity = number | string;

/** How a value is written down. The flag, the scenario's schema and the workbench's control follow from it. */
export type Form =
  | "quantity"
  | "whole"
  | "text"
  | "path"
  | "switch"
  | "switch or path"
  | { readonly choices: readonly string[] }
  | { readonly fields: Readonly<Record<string, Form>> };

/** `Given` is what the library takes and a file holds. `Value` is what the run gets. */
export interface ValueType<Given, Value> {
  readonly form: Form;
  /** Throws an `InputError` that says what is wrong, but not where. */
  read(given: Given): Value;
}

function checked<T>(form: Form, fits: (given: T) => boolean, problem: string): ValueType<T, T> {
  const read = (given: T): T => {
    if (!fits(given)) throw new InputError(problem);
    return given;
  };
  return { form, read };
}

export const TEXT = checked<string>("text", (given) => typeof given === "string", "give a string");

/** In a scenario, it starts at the scenario's own folder. */
export const PATH: ValueType<string, string> = { ...TEXT, form: "path" };

export const SWITCH = checked<boolean>("switch", (given) => typeof given === "boolean", "give true or false");

/** For a flag whose file may be left out. */
export const SWITCH_OR_PATH = checked<boolean | string>(
  "switch or path",
  (given) => typeof given === "boolean" || typeof given === "string",
  "give true, false or a file's name",
);

export const SEED = checked<number>(
  "whole",
  (given) => Number.isInteger(given) && given >= 0 && given < 2 ** 32,
  "a seed is a whole number from 0 to 4294967295",
);

/** A number or a text, which `read` makes sense of. */
export function quantity<Value, Given = Quantity>(read: (given: Given) => Value): ValueType<Given, Value> {
  return { form: "quantity", read };
}

/** A text with a syntax of its own, such as `FROM=TO`. */
export function parsed<Value>(read: (text: string) => Value): ValueType<string, Value> {
  return { form: "text", read: (given) => read(TEXT.read(given)) };
}

export function choice<const Word extends string>(...choices: Word[]): ValueType<Word, Word> {
  return checked({ choices }, (given) => choices.includes(given), `the choices are ${choices.join(", ")}`);
}

/** For a value that only the run can make sense of, since that takes a file or the program. */
export function asGiven<Given = Quantity>(form: Form = "quantity"): ValueType<Given, Given> {
  return { form, read: (given) => given };
}

export const DURATION: ValueType<Quantity, number> = quantity((given) => parsePositive(given, "s"));

const COMMA = /,(?![^(]*\))/;
/** Between two values, and so not beside an operator, inside brackets, or between a number and its unit. */
const BLANK =
  /(?<=[\w)\]%Ω])(?!(?<=(?:^|[^\w.])[\d.]+)\s+(?:[pnuµμmkKM]|[pnuµμmkKM]?(?:[VAFHRΩs]|Hz|ohms?|rpm))(?![\w(]))\s+(?=-?\.?\w)(?![^([]*[)\]])/;

/** A list may be given by repeating the flag, with commas, or with the blanks that PowerShell makes of commas. */
export function commaList(texts: readonly string[] = []): string[] {
  return texts
    .flatMap((text) => text.split(COMMA.test(text) ? COMMA : BLANK))
    .map((text) => text.trim())
    .filter(Boolean);
}

/** What a debugger would take for a variable: `true`, `0x1F`, `0b11` or a quantity. */
export function parseNumber(given: Quantity): number {
  const text = String(given);
  const word = { true: 1, false: 0 }[text.toLowerCase()];
  if (typeof word === "number") return word;
  const [, sign, digits] = /^(-?)(0x[\da-f]+|0b[01]+)$/i.exec(text) ?? [];
  return digits ? Number(digits) * (sign ? -1 : 1) : parseQuantity(text, "");
}

/** `10k` or `10k,100pF`. */
export function parseImpedance(given: Quantity): SourceImpedance {
  const [ohms = "", farads = "0", ...rest] = commaList([String(given)]);
  if (rest.length > 0 || /^\s*,/.test(String(given)))
    throw new InputError("write a resistance, or a resistance and a capacitor: 10k,100pF");
  const source = { resistance: parseQuantity(ohms, "Ω"), capacitance: parseQuantity(farads, "F") };
  if (source.resistance < 0 || source.capacitance < 0) throw new InputError("neither value can be negative");
  if (source.capacitance >= 1)
    throw new InputError(`${farads.trim()} would be farads: give the capacitor a prefix, as in 100pF`);
  return source;
}

/** `0=24`. */
export function parseWire(text: string): readonly [from: number, to: number] {
  const ends = text.split("=");
  if (ends.length !== 2) throw new InputError("write it as FROM=TO, with two GPIO numbers: 0=24");
  const [from, to] = ends.map(parseGpio);
  if (from === to) throw new InputError(`both ends are GPIO${from}`);
  return [from, to];
}

/** What OSCCLK may be (SPRS439M, 6.6.1). */
const CRYSTAL = { min: 4e6, max: 150e6 };

export function parseCrystal(given: Quantity): number {
  const hertz = parsePositive(given, "Hz");
  if (hertz < CRYSTAL.min || hertz > CRYSTAL.max)
    throw new InputError(`OSCCLK is 4 MHz to 150 MHz, not ${formatQuantity(hertz, "Hz")}`);
  return hertz;
}

/** From a quarter of the slowest OSCCLK, to twice the rated 150 MHz. */
const SYSCLK = { min: CRYSTAL.min / 4, max: 300e6 };

export function parseSysclk(given: Quantity): number {
  const hertz = parsePositive(given, "Hz");
  if (hertz < SYSCLK.min || hertz > SYSCLK.max)
    throw new InputError(`SYSCLKOUT cannot be ${formatQuantity(hertz, "Hz")}; write it like 150MHz`);
  return hertz;
}
