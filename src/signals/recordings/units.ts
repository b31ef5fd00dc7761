// Units, as recordings spell them.

export interface Unit {
  /** Without a prefix. Empty for what is no voltage, and has no unit given. */
  readonly symbol: string;
  /** What one of it is in that symbol: 0.001 for mA. */
  readonly scale: number;
  /** Only the name suggests it: a column headed Current may hold a sensor's volts. */
  readonly isGuess?: boolean;
}

export const VOLTS: Unit = { symbol: "V", scale: 1 };
export const AMPERES: Unit = { symbol: "A", scale: 1 };
export const SECONDS: Unit = { symbol: "s", scale: 1 };
export const CODES: Unit = { symbol: "codes", scale: 1 };

export const PREFIXES: ReadonlyMap<string, number> = new Map(
  (
    [
      [1e-15, "f femto"],
      [1e-12, "p pico"],
      [1e-9, "n nano н 纳"],
      [1e-6, "u μ micro mikro мк 微"],
      [1e-3, "m milli м 毫"],
      [1, ""],
      [1e3, "k kilo к 千"],
      [1e6, "meg mega"],
      [1e9, "g"],
    ] as const
  ).flatMap(([scale, spellings]) => spellings.split(" ").map((spelling) => [spelling, scale] as const)),
);

const WITH_PREFIX = new RegExp(
  `^(${[...PREFIXES.keys()].join("|")}) ?(?:${Object.entries({
    s: "s|secs?|seconds?|sek|sekunden?|с|сек|秒",
    V: "(?:v|volts?)[ _]?(?:dc|ac|rms|pp|pk)?|в|伏",
    A: "a|(?:a|amps?|amp[eè]res?) ?(?:dc|ac|rms)|amps|amp[eè]res?|а|安",
    W: "w|watts?|вт",
    Hz: "hz|hertz|гц",
  })
    .map(([symbol, spellings]) => `(?<${symbol}>${spellings})`)
    .join("|")})$`,
);

const PLAIN_UNITS: readonly (readonly [RegExp, Unit])[] = [
  [/^min(ute)?s?$/, { symbol: "s", scale: 60 }],
  [/^(h|hrs?|hours?)$/, { symbol: "s", scale: 3600 }],
  [/^(lsbs?|codes?|counts?|cnts?)$/, CODES],
  [/^amp$/, AMPERES],
];

/** These are kept as written, so a factor counts in them. */
const OTHER_UNITS =
  /^(%|percent|pct|°[cf]?|deg(ree)?s? ?[cf]?|celsius|fahrenheit|kelvin|rad(ian)?s?(\/s)?|rpm|r\/min|nm|newtons?|db\w{0,2}|[km]?ohms?|k?ω|m?bar|psi|[hkm]pa|pascals?|k?var|kva|k?wh|pu|p\.u\.|divs?|ppm|lux|gauss|[mμ]?tesla|inch(es)?|met(er|re)s?|grams?|joules?|rev(olution)?s?|turns|mm|cm|kg)$/;

/** `ms`, `(mV)`, `second`, `rpm`. Undefined for what is none that we know. */
export function parseUnit(text: string): Unit | undefined {
  const written = text
    .normalize("NFKC")
    .trim()
    .replace(/^[([]\s*|\s*[)\]]$/g, "")
    .replace(/^in /, "");
  const [, power, rest] = /^[x×*]? ?(?:1e|10\^)([-+]?\d\d?) ?(\D+)$/i.exec(written) ?? [];
  const multiple = rest === undefined ? undefined : parseUnit(rest);
  if (multiple) return { ...multiple, scale: multiple.scale * Number(`1e${power}`) };
  // Capitals do not make milli into mega where no recording has that: MS, MV and MA.
  const plain = written.replace(/^M(?=W|H[zZ])/, "mega").toLowerCase();
  const parts = WITH_PREFIX.exec(plain);
  const symbol = Object.entries(parts?.groups ?? {}).find(([, spelling]) => spelling)?.[0];
  if (parts && symbol) return { symbol, scale: PREFIXES.get(parts[1]) as number };
  return OTHER_UNITS.test(plain)
    ? { symbol: written, scale: 1 }
    : PLAIN_UNITS.find(([spelling]) => spelling.test(plain))?.[1];
}

/** For text that stands where only a unit can: one that we do not know is kept as written. */
export function statedUnit(text: string | undefined): Unit | undefined {
  const symbol = (text ?? "").replace(/[()[\]"]/g, "").trim();
  if (/^(-*|\?|value|logic|none|unknown|sequence)$/i.test(symbol)) return undefined;
  return parseUnit(symbol) ?? { symbol: symbol.slice(0, 40), scale: 1 };
}

export function isTime(unit: Unit | undefined): boolean {
  return unit?.symbol === "s";
}
