// The value among what follows a register's name in a debugger's row: a type, an address, a description.

import { InputError } from "../core/index.ts";
import { addressOf, fieldOf, REGISTERS, type Subject } from "./names.ts";
import { type Base, type Numeral, readNumeral, valueIn } from "./numbers.ts";

const TYPE =
  /\b(?:(?:volatile|unsigned|u?int(?:16|32)?(?:_t)?|short|long)\b *)+(?:: ?\d\d?\b)?|\b(?:union|struct) +\w+/gi;
/** Numbers that are no value: `0x7100@Data`, `bit 8-11`, `[11:8]`, `offset 18h`, `16-bit`. */
const ASIDE =
  /\b\w+@\w+|(?:@|\b(?:at|addr|address|offset|reset(?: value)?)\b[ :=]*)(?:0x)?\d\w*|\bbits? \d\d?(?:[-:]\d\d?)?\b|\[\d+(?:[-:]\d+)?\]|\b\d+[- ]bits?\b/gi;
const RADIX = /\b(hex|dec|bin)(?:adecimal|imal|ary)?\b/i;
const BASES: Readonly<Record<string, Base>> = { hex: 16, dec: 10, bin: 2 };
/** In any groups, such as the fields. */
const SIXTEEN_BITS = /(?<![\w.])(?<![01] )(?:[01] ?){15}[01](?![\w.]| [01]\b)/;
const SPACED_BINARY = /(?<![\w.])(?:0b)?((?:[01]{4} ){1,3}[01]{4})b?(?![\w.])/i;
const LINKING = /^(is|was|to|as|are|reads?|shows?|holds?|equals?|value|val|all)$/i;

const mayBe = (numeral: Numeral, value: number): boolean =>
  valueIn(numeral, 16) === value || valueIn(numeral, 10) === value;

/** The numbers that stand by themselves, up to the prose that follows them. */
function numeralsIn(text: string): Numeral[] {
  const tokens = [...text.matchAll(/( ?)(-?(?:[$#&]|\d+')?\w+(?:\.\w+|\.\.\.)*)/g)];
  const read = tokens.map(([, , word]) => {
    // ADC, A0 and "a" are words, where F and FF00 are numbers.
    const isWord = /^[a-f]/i.test(word) && (/^adc$/i.test(word) || (word.length !== 4 && tokens.length > 1));
    return isWord ? undefined : readNumeral(word);
  });
  const isProse = (i: number): boolean => i in tokens && !read[i] && !LINKING.test(tokens[i][2]);
  const touches = (i: number): boolean =>
    tokens[i][1] === " " && tokens[i - 1].index + tokens[i - 1][0].length === tokens[i].index;
  const found: Numeral[] = [];
  for (const [i, numeral] of read.entries()) {
    if (isProse(i) && found.length > 0) break;
    if (!numeral) continue;
    // "Control Register 1", "4 conversions", "25 MHz".
    const isSmall = numeral.base === undefined && numeral.digits.length <= 2;
    const hasUnit =
      isProse(i + 1) && touches(i + 1) && (found.length > 0 || /^([kM]?Hz|[mun]s|m?V)$/.test(tokens[i + 1][2]));
    if (!(isSmall && isProse(i - 1) && touches(i)) && !(hasUnit && numeral.base === undefined)) found.push(numeral);
  }
  return found;
}

/** Undefined if there is none. Throws an `InputError` if there are several. */
export function findValue(rest: string, subject: Subject): Numeral | undefined {
  const address = addressOf(subject);
  const { offset } = REGISTERS[subject.register];
  const text = rest
    .replace(/\/\/.*|\/\*.*/, "")
    .replace(TYPE, "\t")
    .replace(ASIDE, "\t")
    .replace(SIXTEEN_BITS, (bits) => `0b${bits.replaceAll(" ", "")}`)
    .replace(SPACED_BINARY, (all, groups: string) =>
      groups.length === 9 && offset > 0 && Number.parseInt(groups, 16) === offset
        ? all
        : `0b${groups.replaceAll(" ", "")}`,
    );
  const numerals = numeralsIn(text.replace(new RegExp(RADIX, "gi"), "\t"));
  const isAssigned = numerals.length === 1 && /^\s*[=:]/.test(rest);
  const at = numerals.findIndex((each) => mayBe(each, address) && !isAssigned);
  if (at >= 0) numerals.splice(at, 1);
  else if (numerals.length > 1 && valueIn(numerals[0], 16) === offset && !mayBe(numerals[1], offset)) numerals.shift();
  if (numerals.length === 0) return undefined;

  // One value may be shown in several bases.
  const readings = numerals.flatMap((each) =>
    ([10, 16] as const).map((base) => ({ ...each, base: each.base ?? base })),
  );
  const agreed = readings.find((one) => numerals.every((each) => mayBe(each, valueIn(one, one.base))));
  if (!agreed) throw new InputError("it has several numbers, and nothing shows which is the value");
  const [first] = numerals;
  if (first.base || numerals.some(({ digits }) => digits !== first.digits))
    return { ...agreed, base: /[a-f]/i.test(agreed.digits) ? 16 : agreed.base };

  const width = fieldOf(subject)?.width;
  const areBits = /^[01]+$/.test(first.digits);
  const stated = BASES[RADIX.exec(text)?.[1].toLowerCase() ?? ""];
  // CCS shows a field in binary among the registers, and marks every base but decimal among the expressions.
  if (areBits && (stated === 2 || (first.digits.length === width && !stated))) return { ...first, base: 2 };
  if (/[a-f]/i.test(first.digits)) return first;
  if (stated && stated !== 2) return { ...first, base: stated };
  return width !== undefined || /\w@Data/i.test(rest) ? { ...first, base: 10 } : first;
}
