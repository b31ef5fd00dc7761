// The phrases that findings are made of.

export { hertz, seconds } from "../core/index.ts";

export function volts(value: number): string {
  return `${Number(value.toFixed(3))} V`;
}

/** `1 trigger`, `3 triggers`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const LONGEST_LIST = 6;

/** `a, b and c`. */
export function list(items: readonly string[]): string {
  const spare = items.length - LONGEST_LIST;
  const shown = spare > 1 ? [...items.slice(0, LONGEST_LIST), `${spare} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** The positions of the set bits among the low 16. */
export function bitsOf(mask: number): number[] {
  return Array.from({ length: 16 }, (_, bit) => bit).filter((bit) => (mask >> bit) & 1);
}

/** `ADCRESULT0-2 and 7`, from a mask with a bit for each register. */
export function results(mask: number): string {
  const bits = bitsOf(mask);
  const lasts = bits.filter((bit) => !bits.includes(bit + 1));
  const firsts = bits.filter((bit) => !bits.includes(bit - 1));
  return `ADCRESULT${list(firsts.map((first, i) => (first === lasts[i] ? `${first}` : `${first}-${lasts[i]}`)))}`;
}

/** Who read a result, to open a sentence. */
export function reader(dmaChannel: number): string {
  return dmaChannel === 0 ? "The firmware" : `DMA channel ${dmaChannel}`;
}

/** Joins the parts that are present. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n");
}
