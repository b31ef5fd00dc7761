// The notes that instruments write above or beside their rows: the time step, and the channels' units and names.

import { isBlank, readAmount } from "./cells.ts";
import { readHeading } from "./heading.ts";
import { isTime, parseUnit, statedUnit, type Unit } from "./units.ts";

/** Without blanks, signs and capitals. A new instrument is mostly a new spelling here. */
const KEYS = {
  step: /^(sampl(e|ing)(interval|period|time)|time(interval|step|increment)|hresolution|[tx]inc(rement)?|delta[tx]|dt|ts)$/,
  rate: /^((meta)?sampl(e|ing)(rate|freq(uency)?)|rate|fs)$/,
  timeUnit: /^(horizontal|h|x|time)units?(label)?$/,
  unit: /^(vertical|v|y)?units?(label)?$/,
  name: /^(tracename|channeldata|source|channels?|labels?)$/,
  // Hantek's volts a division, in microvolts.
  division: /^voltbase$/,
} as const;

type Key = keyof typeof KEYS;

interface Note {
  readonly key: Key;
  /** As written. */
  readonly word: string;
  /** The column of the key. */
  readonly index: number;
  /** The cells that follow it, up to the next key. */
  readonly values: string[];
}

function noteAt(cell: string, index: number): Note | undefined {
  const [word, ...rest] = cell
    .slice(0, 200)
    .replace(/^[\s#;%/]+/, "")
    .split(/[:=]/);
  const plain = readHeading(word)
    .name.replace(/\(.*\)|[^a-z]/gi, "")
    .toLowerCase();
  const key = (Object.keys(KEYS) as Key[]).find((each) => KEYS[each].test(plain));
  // "Channel 1" is a heading.
  if (!key || /\d\s*$/.test(word)) return undefined;
  const value = rest.join(":");
  return { key, word, index: isBlank(value) ? index : index - 1, values: isBlank(value) ? [] : [value] };
}

export class Preamble {
  private readonly notes: Note[] = [];

  /** `beside`: the notes stand beside the data, so that none is above the column that it speaks of. */
  constructor(
    rows: readonly (readonly string[])[],
    private readonly beside: boolean,
  ) {
    for (const [line, cells] of rows.entries()) {
      let last: Note | undefined;
      for (const [index, cell] of cells.entries()) {
        // Rigol writes the step under its key.
        const below = /^\s*increment\s*$/i.test(cell) ? rows[line + 1]?.[index] : undefined;
        const note = /[a-z]/i.test(cell) ? noteAt(below ? `dt=${below}` : cell, index) : undefined;
        if (note) this.notes.push(note);
        else last?.values.push(cell.trim());
        last = note ?? last;
      }
    }
  }

  /** Yokogawa names its traces among the notes, and has no row of headings. */
  get namesTraces(): boolean {
    return this.notes.some(({ word }) => /tracename/i.test(word));
  }

  /** Samples a second. */
  get rate(): number | undefined {
    for (const { key, word, values } of this.notes) {
      if (key !== "step" && key !== "rate") continue;
      const text = (values[0] ?? "").replace(/^\s*CH\d:(\S+).*/i, "$1").replace(/(Sa?\/s|sps)\s*$/i, "Hz");
      const amount = readAmount(text);
      const given = amount?.unit ?? parseUnit(values[1] ?? "") ?? readHeading(word).unit;
      const unit = given ?? (key === "step" ? this.timeUnit : undefined);
      if (!amount || (unit && unit.symbol !== (key === "step" ? "s" : "Hz"))) continue;
      const size = amount.value * (amount.prefix ?? unit?.scale ?? 1);
      if (size > 1e-18 && size < 1e18) return key === "step" ? 1 / size : size;
    }
    return undefined;
  }

  get timeUnit(): Unit | undefined {
    return statedUnit(this.notes.find(({ key }) => key === "timeUnit")?.values[0]);
  }

  get voltsPerDivision(): number | undefined {
    const text = this.notes.find(({ key }) => key === "division")?.values[0];
    return text === undefined ? undefined : Number.parseFloat(text) * 1e-6;
  }

  /** `ordinal` counts the columns of numbers from 0. */
  namesOf(column: number, ordinal: number): string[] {
    return this.nearest("name", column).flatMap(({ word, index, values }) => {
      // sigrok lists its channels: "Channels (2/8): D0, D1".
      const place = /\d\/\d/.test(word) ? ordinal : this.beside && index < column - 3 ? 0 : column - index - 1;
      return isBlank(values[place]) ? [] : [values[place].trim()];
    });
  }

  unitOf(column: number, names: readonly string[]): Unit | undefined {
    for (const { index, values } of this.nearest("unit", column)) {
      // Siglent tags each: "CH1:V CH2:A".
      const tagged = [...values.join(" ").matchAll(/\b(CH\d): ?([^\s:]+)/gi)];
      const own = tagged.find(([, channel]) => names.includes(channel)) ?? (tagged.length === 1 ? tagged[0] : []);
      const inRow = values.slice(0, this.beside ? 1 : Math.max(1, column - index)).findLast((value) => !isBlank(value));
      const first = values[0] && isTime(parseUnit(values[0])) && values.length > column - index;
      const unit = statedUnit(tagged.length > 0 ? own[2] : first ? values[column - index] : inRow);
      if (unit) return unit;
    }
    return undefined;
  }

  /** Tektronix repeats its notes for each channel, side by side: these are the last that begin left of the column. */
  private nearest(wanted: Key, column: number): Note[] {
    const before = this.notes.filter(({ key, index }) => key === wanted && index < Math.max(1, column));
    return before.filter(({ word, index }) => !before.some((other) => other.word === word && other.index > index));
  }
}
