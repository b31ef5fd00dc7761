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
import type { Register } from "../registers/index.ts";
import { ADC_REGS, SYS_CTRL_REGS } from "../registers/index.ts";
import { type Report, settingsFields } from "../report/index.ts";
import { type GivenValues, REGISTER_NAMES } from "./values.ts";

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
    fields: readonly { name: string; value: number; meaning: string }[];
  }[];
  /** Not given, so taken at their reset values. */
  readonly assumed: readonly string[];
  readonly sequencers: readonly DecodedSequencer[];
  /** `pin` is the one that the sequence puts there, if any. */
  readonly results: readonly { register: number; pin: PinName | null; code: number; volts: number }[];
  readonly notes: readonly string[];
  readonly findings: readonly Finding[];
}

const TABLES: Readonly<Record<string, Register>> = { HISPCP: SYS_CTRL_REGS.members.HISPCP, ...ADC_REGS.members };
const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, EXT_SOC_SEQ1 } = ADC_REGS.members.ADCTRL2.fields;
const isResult = (name: string): boolean => name.startsWith("ADCRESULT");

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

export function decode({ values, notes }: GivenValues, sysclk: number): Decoded {
  const registers: AdcRegisterValues = Object.fromEntries(values);
  const { HISPCP } = SYS_CTRL_REGS.members;
  const hispcp = HISPCP.fields.HSPCLK.get(values.get("HISPCP") ?? HISPCP.reset ?? 0);
  const settings = settingsOf(sysclk, hispcp, registers);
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
        fields: Object.entries(TABLES[name].fields).map(([field, bits]) => ({
          name: field,
          value: bits.get(value),
          meaning: meaningOf(field, bits.get(value), bits.meaning, settings),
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
    notes: [
      ...notes,
      ...(goesOn
        ? [
            "The table is for the first sequence after a sequencer reset. Without one, the next goes on with the following states.",
          ]
        : []),
    ],
    findings: registerFindings(values, sysclk, hispcp),
  };
}
