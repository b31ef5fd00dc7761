// The list of rules, and from it every code that a finding can have.

import { InputError } from "../core/index.ts";
import type { Kind } from "./rule.ts";
import { AccessWidth } from "./rules/access-width.ts";
import { AdcInterrupt } from "./rules/adc-interrupt.ts";
import { AdcUnused } from "./rules/adc-unused.ts";
import { BUILD_CODES } from "./rules/build.ts";
import { Calibration } from "./rules/calibration.ts";
import { Clock } from "./rules/clock.ts";
import { DmaFaults } from "./rules/dma.ts";
import { DmaSetUp } from "./rules/dma-set-up.ts";
import { EarlyReads } from "./rules/early-reads.ts";
import { Execution } from "./rules/execution.ts";
import { FirstPair } from "./rules/first-pair.ts";
import { HandlerTime } from "./rules/handler-time.ts";
import { Inputs } from "./rules/inputs.ts";
import { Mixed } from "./rules/mixed.ts";
import { NearEdge } from "./rules/near-edge.ts";
import { NeedlessTriggers } from "./rules/needless-triggers.ts";
import { NoConversion } from "./rules/no-conversion.ts";
import { NotVolatile } from "./rules/not-volatile.ts";
import { OtherInterrupts } from "./rules/other-interrupts.ts";
import { Overflows } from "./rules/overflows.ts";
import { Polling } from "./rules/polling.ts";
import { Power } from "./rules/power.ts";
import { PwmTripped } from "./rules/pwm-tripped.ts";
import { Reference } from "./rules/reference.ts";
import { Resets } from "./rules/resets.ts";
import { RippleBias } from "./rules/ripple-bias.ts";
import { Scaling } from "./rules/scaling.ts";
import { SerialOverrun } from "./rules/serial-overrun.ts";
import { Settling } from "./rules/settling.ts";
import { ShootThrough } from "./rules/shoot-through.ts";
import { ShuntBlind } from "./rules/shunt-blind.ts";
import { Slots } from "./rules/slots.ts";
import { Stale } from "./rules/stale.ts";
import { StaleBinary } from "./rules/stale-binary.ts";
import { Triggers } from "./rules/triggers.ts";
import { TriggersStopped } from "./rules/triggers-stopped.ts";
import { Unconverted } from "./rules/unconverted.ts";
import { Uninitialised } from "./rules/uninitialised.ts";
import { UnusedTrigger } from "./rules/unused-trigger.ts";
import { Writes } from "./rules/writes.ts";

/** Notes are shown in this order, the most useful first. */
export const RULES = [
  Clock,
  Calibration,
  Power,
  FirstPair,
  ShootThrough,
  NearEdge,
  ShuntBlind,
  RippleBias,
  EarlyReads,
  Inputs,
  Slots,
  UnusedTrigger,
  Settling,
  Unconverted,
  Stale,
  Mixed,
  Reference,
  Triggers,
  NeedlessTriggers,
  TriggersStopped,
  Resets,
  NoConversion,
  AdcInterrupt,
  OtherInterrupts,
  Polling,
  DmaFaults,
  DmaSetUp,
  SerialOverrun,
  Writes,
  Overflows,
  Scaling,
  AccessWidth,
  PwmTripped,
  AdcUnused,
  NotVolatile,
  Uninitialised,
  HandlerTime,
  StaleBinary,
  Execution,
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
