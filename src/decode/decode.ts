// What a set of register values means, with no run.

import {
  type AdcRegisterValues,
  sequenceDuration,
  sequenceTable,
  settingsOf,
  stepPitch,
  triggerSpacing,
} from "../adc/index.ts";
import { tidy } from "../analysis/index.ts";
import type { AdcSettings } from "../core/index.ts";
import { CODES, FULL_SCALE_VOLTS, PINS, type PinName } from "../core/index.ts";
import { type Finding, registerFindings } from "../findings/index.ts";
import { ADC_REGS, SYS_CTRL_REGS } from "../registers/index.ts";
import { type Report, settingsFields } from "../report/index.ts";
import { isResult, REGISTER_NAMES, REGISTERS } from "./names.ts";
import { NO_REGISTER, type SkippedRow } from "./rows.ts";
import type { GivenValues } from "./values.ts";

export interface DecodedSequencer {
  readonly sequencer: number;
  readonly triggers: readonly string[];
  /** From the trigger to the last result. */
  readonly duration: number;
  /** Sequences a second: the most that triggers can ask for, or what a continuous run gives. */
  readonly rate: number;
  readonly states: readonly { state: number; pin: PinName; register: number; delay: number; stored: number }[];
}

export interface Decoded extends Pick<Report, "clocks" | "dividers" | "adc"> {
  readonly format: 1;
  readonly registers: readonly {
    name: string;
    value: number;
    fields: readonly { name: string; value: number; meaning: string; given: boolean }[];
  }[];
  /** Not given, so taken at their reset values. */
  readonly assumed: readonly string[];
  readonly sequencers: readonly DecodedSequencer[];
  /** `pin` is the one that the sequence puts there, if any. */
  readonly results: readonly { register: number; pin: PinName | null; code: number; volts: number }[];
  /** The rows of a paste that gave nothing. The notes name them too. */
  readonly skipped: readonly SkippedRow[];
  readonly notes: readonly string[];
  readonly findings: readonly Finding[];
}

const MOST_NAMED = 40;
const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, EXT_SOC_SEQ1 } = ADC_REGS.members.ADCTRL2.fields;

/** A field's meaning for the value that it has, where the table lists one for each value. */
function meaningOf(name: string, value: number, general: string, { simultaneous, window }: AdcSettings): string {
  if (name.startsWith("CONV")) return simultaneous ? `A${value % 8} and B${value % 8}` : PINS[value];
  if (name.startsWith("MAX_CONV"))
    return `${value + 1} ${simultaneous ? "pair" : "conversion"}${value > 0 ? "s" : ""} in a sequence`;
  if (name === "ACQ_PS") return `A window of ${value + 1} ADC clocks, ${Math.round(window * 1e9)} ns`;
  const [, zero, one] = /^0: (.*); 1: (.*)$/.exec(general) ?? /^()1: (.*)$/.exec(general) ?? [];
  if (one === undefined) return general;
  const text = value ? one : zero || `off (1: ${one})`;
  return text.startsWith("ePWM") ? text : text[0].toUpperCase() + text.slice(1);
}

function sequencerOf(registers: AdcRegisterValues, sequencer: 1 | 2, settings: AdcSettings): DecodedSequencer[] {
  const rows = sequenceTable(registers, sequencer);
  const control = registers.ADCTRL2 ?? 0;
  const enables =
    sequencer === 2
      ? { "ePWM SOCB": EPWM_SOCB_SEQ2.isSet(control) }
      : {
          "ePWM SOCA": EPWM_SOCA_SEQ1.isSet(control),
          "ePWM SOCB": settings.cascaded && EPWM_SOCB_SEQ.isSet(control),
          "the external pin": EXT_SOC_SEQ1.isSet(control),
        };
  const triggers = Object.entries(enables).flatMap(([name, on]) => (on ? [name] : []));
  const isUnused =
    sequencer === 2 &&
    triggers.length === 0 &&
    rows.length <= 1 + Number(settings.simultaneous) &&
    (rows[0]?.pin ?? 0) === 0;
  if (rows.length === 0 || isUnused) return [];
  const steps = rows[rows.length - 1].step + 1;
  const seconds = (periods: number): number => tidy(periods / settings.adcclk);
  const states = rows.map(({ state, pin, register, sampled, stored }) => ({
    state,
    pin: PINS[pin],
    register,
    delay: seconds(sampled),
    stored: seconds(stored),
  }));
  const pitch = settings.continuous ? steps * stepPitch(settings) : triggerSpacing(settings, steps);
  return [
    {
      sequencer,
      triggers: [...triggers, "software"],
      duration: seconds(sequenceDuration(settings, steps)),
      rate: tidy(settings.adcclk / pitch),
      states,
    },
  ];
}

function hispcpOf(values: GivenValues["values"]): number {
  const { HISPCP } = SYS_CTRL_REGS.members;
  return HISPCP.fields.HSPCLK.get(values.get("HISPCP") ?? HISPCP.reset ?? 0);
}

/** An error must hold whatever the bits are that were not given. One that does not becomes a note. */
function judge({ values, known }: GivenValues, sysclk: number): { findings: Finding[]; doubts: string[] } {
  const findingsOf = (given: GivenValues["values"]): Finding[] => registerFindings(given, sysclk, hispcpOf(given));
  const others = [0, 0xffff].map((rest) => {
    const filled = (name: string, mask: number = 0): number => ((values.get(name) ?? 0) & mask) | (rest & ~mask);
    return findingsOf(new Map(REGISTER_NAMES.map((name) => [name, filled(name, known.get(name))])));
  });
  const all = findingsOf(values);
  const open = all.filter(
    ({ code, severity }) => severity === "error" && !others.every((found) => found.some((each) => each.code === code)),
  );
  return {
    findings: all.filter((finding) => !open.includes(finding)),
    doubts: open.map(
      ({ message }) => `This is an error only if what was not given is still as after reset: ${message}`,
    ),
  };
}

/** Rows that came close go first, since a whole view of the chip has thousands of others. */
function describeSkipped(skipped: readonly SkippedRow[]): string[] {
  const named = skipped.toSorted((a, b) => Number(a.reason === NO_REGISTER) - Number(b.reason === NO_REGISTER));
  const more = named.splice(MOST_NAMED).length;
  return [
    ...named.map(
      ({ line, text, reason }) => `Line ${line}, "${text.replace(/\s+/g, " ").slice(0, 60)}", is skipped: ${reason}.`,
    ),
    ...(more > 0 ? [`So are ${more} more rows, which --json lists.`] : []),
  ];
}

export function decode(input: GivenValues, sysclk: number): Decoded {
  const { values, known, skipped, notes } = input;
  const registers: AdcRegisterValues = Object.fromEntries(values);
  const settings = settingsOf(sysclk, hispcpOf(values), registers);
  const { findings, doubts } = judge(input, sysclk);
  const sequencers = [...sequencerOf(registers, 1, settings), ...sequencerOf(registers, 2, settings)];
  const given = REGISTER_NAMES.filter((name) => values.has(name)).map((name) => ({
    name,
    value: values.get(name) as number,
  }));
  const goesOn = settings.continuous ? settings.override : true;
  return {
    format: 1,
    ...settingsFields(settings),
    registers: given
      .filter(({ name }) => !isResult(name))
      .map(({ name, value }) => ({
        name,
        value,
        fields: Object.entries(REGISTERS[name].fields).map(([field, bits]) => ({
          name: field,
          value: bits.get(value),
          meaning: meaningOf(field, bits.get(value), bits.meaning, settings),
          given: (bits.mask & ~(known.get(name) ?? 0)) === 0,
        })),
      })),
    assumed: REGISTER_NAMES.filter((name) => !values.has(name) && !isResult(name)),
    sequencers,
    results: given
      .filter(({ name }) => isResult(name))
      .map(({ name, value }) => {
        const register = Number(name.slice("ADCRESULT".length));
        const pin =
          sequencers.flatMap(({ states }) => states).findLast((state) => state.register === register)?.pin ?? null;
        return { register, pin, code: value >> 4, volts: ((value >> 4) * FULL_SCALE_VOLTS) / CODES };
      }),
    skipped,
    notes: [
      ...notes,
      ...describeSkipped(skipped),
      ...doubts,
      ...(goesOn
        ? [
            "The table is for the first sequence after a sequencer reset. Without one, the next goes on with the following states.",
          ]
        : []),
    ],
    findings,
  };
}
