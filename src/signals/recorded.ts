// From a recording in its own unit to volts, and what the report says of it.

import { formatQuantity, InputError, seconds } from "../core/index.ts";
import type { Recording } from "./recordings/index.ts";
import { isRecorded, type Recorded, type RecordingFacts, type Signal } from "./signal.ts";

export interface Factor {
  readonly value: number;
  /** The unit after the slash, in `100mV/A`. */
  readonly per?: string;
}

interface Use {
  readonly file: string;
  /** `FILE:COLUMN@RATE`, as the user wrote it. */
  readonly text: string;
  readonly sign: number;
  readonly factor: Factor | undefined;
  readonly onGpio: boolean;
}

export interface RecordingSummary extends RecordingFacts {
  /** `A0` or `GPIO12`. */
  readonly pin: string;
  /** When its last row was played. Null if the run ended first. */
  readonly ended: number | null;
}

/** A GPIO input is high above this. */
export const LOGIC_THRESHOLD = 1.5;
export const LOGIC_HIGH = 3.3;
/** What a pin can bear, and so what a sensor's output may be. */
const PLAUSIBLE = { min: -0.3, max: 3.6 };

function needsFactor({ channel, unit }: Recording, { file, text }: Use): InputError {
  const [what, cure] =
    unit === "codes"
      ? ["holds codes, not volts", `3/4096*${text} for ADC results, or 3/65536 if they are left-justified`]
      : [
          unit === "" ? "is not in volts, by its name" : `is in ${unit === "A" ? "amperes" : unit}, not in volts`,
          `1.5 + 0.1*${text} for a sensor that gives 1.5 V and 0.1 V per ${unit || "unit"}`,
        ];
  return new InputError(
    `${channel} ${what}: give a factor, as in ${cure}. If these are volts after all, write 1*${text}`,
    file,
  );
}

export function recordedTerm(recording: Recording, use: Use): { term: Recorded; notes: readonly string[] } {
  const { times, values, channel, unit } = recording;
  const { file, sign, factor, onGpio } = use;
  let [min, max] = [values[0], values[0]];
  for (let i = 1; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  const logic = onGpio && values.every((value) => value === min || value === max);
  const isOther = !factor && unit !== null && unit !== "V" && !(logic && unit === "codes");
  const mayBeVolts = isOther && recording.isUnitGuessed && min >= PLAUSIBLE.min && max <= PLAUSIBLE.max;
  if (isOther && !mayBeVolts) throw needsFactor(recording, use);
  const doubt = `${file}:${channel} gives no unit and is taken as volts, although its name suggests otherwise. If it is not, give a factor, as in 1.5 + 0.1*${use.text}.`;
  if (factor?.per !== undefined && unit && factor.per !== unit)
    throw new InputError(`the factor is per ${factor.per}, but ${channel} is in ${unit}`, file);
  // A logic analyser's 1 is a high level, not a volt.
  const areBits = logic && [min, max].every((level) => level === 0 || level === 1);
  const scale = sign * (factor?.value ?? (areBits ? LOGIC_HIGH : 1));
  if (!Number.isFinite(scale * (max - min)) || !Number.isFinite(scale * max))
    throw new InputError("the factor is too large", file);
  const span = times[times.length - 1];
  const term: Recorded = {
    kind: "recording",
    facts: {
      file,
      channel,
      unit: (!mayBeVolts && unit) || null,
      factor: scale,
      logic,
      rows: times.length,
      span,
      min,
      max,
    },
    times,
    volts: scale === 1 ? values : values.map((value) => scale * value),
  };
  return { term, notes: [...recording.notes, ...(mayBeVolts ? [doubt] : [])] };
}

/** The recordings in a signal that has played from `start` until `now`. */
export function summariseRecordings(pin: string, { terms }: Signal, start: number, now: number): RecordingSummary[] {
  return terms.filter(isRecorded).map(({ facts }) => {
    const end = start + facts.span;
    // A capture of the run's own length lacks just its last step.
    const step = facts.span / Math.max(1, facts.rows - 1);
    return { pin, ...facts, ended: end + Math.min(step, facts.span / 100) * 1.001 < now ? end : null };
  });
}

/** The summary in words. */
export function describeRecording(summary: RecordingSummary, now: number): string {
  const { pin, file, channel, unit, factor, logic, rows, span, min, max, ended } = summary;
  const amount = (value: number): string =>
    /^(V|A|W|Hz|s)$/.test(unit ?? "")
      ? formatQuantity(value, unit as string)
      : `${Number(value.toPrecision(5))} ${unit ?? ""}`.trim();
  const range = min === max ? `all ${amount(min)}` : `from ${amount(min)} to ${amount(max)}`;
  const volts = [factor * min, factor * max].sort((a, b) => a - b);
  const made = [...new Set(volts)].map((level) => formatQuantity(level, "V")).join(" to ");
  const scaling =
    factor !== 1 ? `, which times ${Number(factor.toPrecision(6))} is ${made}` : unit ? "" : ", taken as volts";
  const isOneSided = min !== max && volts[0] > LOGIC_THRESHOLD === volts[1] > LOGIC_THRESHOLD;
  return [
    `${pin} plays ${file}:${channel}: ${rows} row${rows === 1 ? "" : "s"} over ${seconds(span)}, ${range}${scaling}.`,
    ...(logic ? ["It is logic, so each row holds until the next."] : []),
    ...(logic && isOneSided
      ? [`Both levels are on one side of ${LOGIC_THRESHOLD} V: give a factor if they mean low and high.`]
      : []),
    ...(ended === null ? [] : [`It ends ${seconds(now - ended)} before the run does, and its last value holds.`]),
  ].join(" ");
}
