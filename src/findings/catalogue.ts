// The list of rules, and from it every code that a finding can have.

import { InputError } from "../core/index.ts";
import type { Kind } from "./rule.ts";
import { AccessWidth } from "./rules/access-width.ts";
import { AdcUnused } from "./rules/adc-unused.ts";
import { BUILD_CODES } from "./rules/build.ts";
import { Calibration } from "./rules/calibration.ts";
import { Clock } from "./rules/clock.ts";
import { DmaFaults } from "./rules/dma.ts";
import { Execution } from "./rules/execution.ts";
import { FirstPair } from "./rules/first-pair.ts";
import { Inputs } from "./rules/inputs.ts";
import { InterruptPath } from "./rules/interrupt-path.ts";
import { Mixed } from "./rules/mixed.ts";
import { NearEdge } from "./rules/near-edge.ts";
import { Polling } from "./rules/polling.ts";
import { Power } from "./rules/power.ts";
import { PwmTripped } from "./rules/pwm-tripped.ts";
import { Reference } from "./rules/reference.ts";
import { RippleBias } from "./rules/ripple-bias.ts";
import { SerialOverrun } from "./rules/serial-overrun.ts";
import { Settling } from "./rules/settling.ts";
import { ShootThrough } from "./rules/shoot-through.ts";
import { ShuntBlind } from "./rules/shunt-blind.ts";
import { Stale } from "./rules/stale.ts";
import { StaleBinary } from "./rules/stale-binary.ts";
import { TriggerPath } from "./rules/trigger-path.ts";
import { Triggers } from "./rules/triggers.ts";
import { Unconverted } from "./rules/unconverted.ts";
import { Uninitialised } from "./rules/uninitialised.ts";
import { Writes } from "./rules/writes.ts";

export const RULES = [
  Clock,
  Calibration,
  Power,
  FirstPair,
  Inputs,
  Settling,
  Unconverted,
  Stale,
  Mixed,
  Reference,
  Triggers,
  TriggerPath,
  InterruptPath,
  Polling,
  DmaFaults,
  SerialOverrun,
  Writes,
  AccessWidth,
  PwmTripped,
  AdcUnused,
  Uninitialised,
  StaleBinary,
  Execution,
  ShootThrough,
  NearEdge,
  ShuntBlind,
  RippleBias,
] as const;

type CodesOf<Codes> = Codes extends unknown ? keyof Codes : never;

export type FindingCode = CodesOf<typeof BUILD_CODES | (typeof RULES)[number]["codes"]>;

export const CATALOGUE: Readonly<Record<FindingCode, Kind>> = Object.assign(
  { ...BUILD_CODES },
  ...RULES.map(({ codes }) => codes),
);

/** Reads a code as given to `--ignore`. */
export function parseFindingCode(text: string): FindingCode {
  const code = text.trim().toLowerCase();
  if (Object.hasOwn(CATALOGUE, code)) return code as FindingCode;
  throw new InputError(`unknown finding code "${text}": the codes are ${Object.keys(CATALOGUE).sort().join(", ")}`);
}
