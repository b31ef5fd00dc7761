// Numbers as text, for exports of millions of rows. JavaScript's own conversion is slower, and keeps each result in
// long-lived memory.

const PLAIN: readonly string[] = Array.from({ length: 1000 }, (_, n) => `${n}`);
const PADDED: readonly string[] = PLAIN.map((text) => text.padStart(3, "0"));
const TRIMMED: readonly string[] = PADDED.map((text) => text.replace(/0+$/, ""));

/** A whole number from 0 up. */
export function whole(value: number): string {
  if (value < 1000) return PLAIN[value];
  const high = Math.floor(value / 1000);
  return whole(high) + PADDED[value > Number.MAX_SAFE_INTEGER ? 0 : value - 1000 * high];
}

/** To `groups` times three places, with no exponent and no trailing zeros. */
export function decimal(value: number, groups: number): string {
  const scale = groups === 4 ? 1e12 : groups === 3 ? 1e9 : 1000 ** groups;
  const size = Math.abs(value);
  const units = Math.floor(size);
  let fraction = Math.round((size - units) * scale);
  const sign = value < 0 && units + fraction > 0 ? "-" : "";
  if (fraction === 0 || fraction === scale) return sign + whole(fraction === 0 ? units : units + 1);
  let text = "";
  for (let group = 0; group < groups; group++) {
    const rest = Math.floor(fraction / 1000);
    text = (text === "" ? TRIMMED : PADDED)[fraction - 1000 * rest] + text;
    fraction = rest;
  }
  return `${sign}${whole(units)}.${text}`;
}
