// What a column's heading says: its name, its unit, and whether it is the time.

import { AMPERES, isTime, parseUnit, statedUnit, type Unit, VOLTS } from "./units.ts";

export interface Heading {
  /** As written, and again without its unit. Empty without a header. */
  readonly title: string;
  readonly name: string;
  readonly unit?: Unit;
  /** What the name alone suggests: amperes for `I(L1)`. */
  readonly implied?: Unit;
  readonly namesTime: boolean;
}

const TIME =
  /^(t|x|x axis)$|(^| )(time(stamps?)?|tout|elapsed|uptime|zeit|temps|tiempo|tempo|tijd|czas|zaman|время)( |$)|时间|時間|시간/;
const RUN_TOGETHER =
  /^(time(?:stamp)?|t|zeit)((?:[pnuμm]|milli|micro|nano)s(?:ec(?:onds?)?)?|sec(?:ond)?s?)$|^(ch\d+)([mk]?[va])$/i;
/** A time in these is a count, whose length the file does not give. */
const COUNTED = /^(ticks?|cycles?|samples?|clocks?|clks?|steps?|counts?|days?|\d+[pnuμm]?s)$/i;

const VOLTAGE = /(^| )(volt(age)?s?|spannung|tension|напряжение)( |$)|电压|電壓|電圧|전압|^[vu]( |$)/;
const CURRENT =
  /(^| )(currents?|curr|strom|courant|corriente|corrente|ток)( |$)|电流|電流|전류|^i ?([abcdlqsuvw]? ?\d*|in|out|load|[ad]c|bus|batt?|ref|grid|ph(ase)?( ?\w)?)( [a-c])?$/;
const OTHER =
  /(^| )(temp(erature?)?|speed|velocity|torque|angle|theta|position|pressure|power|duty|freq(uency)?|flux|drehzahl)( |$)|温度|转速|功率/;
const REMARK = /^[\p{L}\s_-]{4,}$|\p{L} ?\d+$(?<!\/.*)|^(\d+x?|[ad]c|avg|raw|ref|sim|out|in|red)$/iu;
/** Before a final `_A`, these make it a phase or a channel. */
const LETTERED = /(^| )(ch(an(nel)?)?|ph(ase)?|adc\w*|pin|in(put)?|out(put)?|gate|e?pwm\d*|enc\w*|hall|leg|sig(nal)?)$/;

/** `timeMs` and `time_ms` both give `time`, `ms`. The m of `mV` stays with its V. */
function wordsOf(text: string): string[] {
  return text
    .replace(RUN_TOGETHER, "$1$3 $2$4")
    .replace(/(?<=out|in|bus|ref|volt|age|dc|batt?|ent)(?=m[VA]$)/, " ")
    .replace(/(?<=\p{Ll}|\d)(?<!(?:^|[^a-z])[pnuμmkd])(?=\p{Lu})|(?<=\d)(?=[mk][VA]$)/gu, " ")
    .split(/[^\p{L}\d°%]+/u)
    .filter((word) => word !== "");
}

const phrase = (text: string): string => wordsOf(text).join(" ").toLowerCase();

function impliedBy(name: string): Unit | undefined {
  const words = phrase(name);
  if (VOLTAGE.test(words)) return VOLTS;
  // These are ngspice's and PLECS's own names.
  if (/#branch$|^@.*\[i\w?\]$|:Measured current$/.test(name)) return AMPERES;
  if (CURRENT.test(words)) return { ...AMPERES, isGuess: true };
  return OTHER.test(words) ? { symbol: "", scale: 1, isGuess: true } : undefined;
}

/** SPICE's `V(a)`, `I(L1)` and `V(a)*I(R1)`, whose brackets hold no unit. */
function spiceUnit(title: string): Unit | undefined {
  if (!/^[-(]*(V|I[a-z]?)\(/i.test(title) || /^(V\([mk]?V\)|I[a-z]?\([muμk]?A\))$/.test(title)) return undefined;
  const [volts, amperes] = [/\bV\(/i.test(title), /\bI[a-z]?\(/i.test(title)];
  return volts && amperes ? { symbol: "", scale: 1 } : volts ? VOLTS : AMPERES;
}

/** A unit among the words: `t_us`, `Current mA`, `C1 in V`, `U/mV`. */
function unitInWords(title: string, namesTime: boolean): [name: string, unit: Unit] | undefined {
  const words = wordsOf(title);
  for (let i = words.length - 1; i >= 0; i--) {
    const word = words[i];
    // In "ms time" the unit leads, but the V of V_out is a name.
    if (i === 0 && words.length > 1 && !/^[nuμm][sV]$/.test(word)) break;
    const isCount = namesTime && COUNTED.test(word);
    const unit = isCount ? { symbol: word, scale: 1 } : parseUnit(word);
    const before = title.slice(0, title.lastIndexOf(word));
    const name = before.replace(/( in)?[\s_/,:.-]*$/, "");
    // The s of V_s, the min of V_min and the A of Channel A are parts of names.
    const isSure = /( in |\/ ?|^ch\d+)$/i.test(before) || (words.length === 1 && /^[svV]$|../.test(word));
    if (!unit || (isTime(unit) ? !(namesTime || isSure || /^[nuμm]s/i.test(word)) : namesTime && !isCount && !isSure))
      continue;
    const isLetter = word.length === 1 && !/[vs%°]/i.test(word) && !isTime(unit);
    const isAmperes = word === "A" && before.endsWith("_") && !LETTERED.test(phrase(name)) && !/^[vu]/i.test(name);
    if (isLetter && !isSure && !isAmperes) continue;
    // In I_V the V is a phase.
    if (/^v$/i.test(word) && /^i$/i.test(name)) continue;
    return [name, unit];
  }
  return undefined;
}

export function readHeading(cell: string = ""): Heading {
  const title = cell
    .slice(0, 200)
    .normalize("NFKC")
    .trim()
    .replace(/^(#|%|\/\/)\s*(?=.)/, "")
    // Multisim heads both of a trace's columns with its name.
    .replace(/^([XY])--Trace \d+::\[(.*)\]$/, (_, axis, trace) => (axis === "X" ? "time" : trace));
  const spice = spiceUnit(title);
  if (spice) return { title, name: title, implied: spice, namesTime: false };

  const brackets = [...title.matchAll(/[([{<]([^()[\]{}<>]+)[)\]}>]/g)];
  const known = brackets.findLast(([, inside]) => parseUnit(inside));
  const bare = brackets.reduce((text, [whole]) => text.replace(whole, " "), title).trim();
  const isTimeName = TIME.test(
    phrase(bare).replace(/^t (?=\S+$)(.*)/, (all, unit) => (isTime(parseUnit(unit)) ? "t" : all)),
  );
  const inWords = known ? undefined : unitInWords(bare, isTimeName);
  // What else stands in brackets is a unit that we do not know, unless it reads as a remark: (filtered), (CH1).
  const last = brackets.at(-1)?.[1] ?? "";
  const implied = impliedBy(title.startsWith("@") ? title : bare) ?? (last.includes("/") ? undefined : impliedBy(last));
  const isRemark = !isTimeName && (implied === VOLTS || title.startsWith("@") || REMARK.test(last));
  const unit = known ? parseUnit(known[1]) : (inWords?.[1] ?? (isRemark ? undefined : statedUnit(last)));
  const name = known ? title.replace(known[0], "").trim() : (inWords?.[0] ?? bare);
  // T (°C) is no time, and Time (ticks) is one in a unit that we cannot use.
  const namesTime = isTimeName && (bare.length > 1 || !unit || isTime(unit) || COUNTED.test(unit.symbol));
  return { title, name, unit, implied, namesTime };
}
