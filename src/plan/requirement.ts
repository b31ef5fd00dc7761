import { formatQuantity, InputError, PINS, parsePin, parsePositive, type SourceImpedance } from "../core/index.ts";
import { parseCrystal, parseImpedance, parseSysclk, type Quantity } from "../settings/index.ts";

export const WAYS_OF_READING = ["isr", "poll", "dma"] as const;
export type WayOfReading = (typeof WAYS_OF_READING)[number];

const COUNTS = ["up", "up-down"] as const;
const EVENTS = ["zero", "period"] as const;

/** The ePWM module that starts the ADC, how it counts, and at which end of its count. */
export interface Modulator {
  readonly epwm: number;
  readonly count: (typeof COUNTS)[number];
  readonly at: (typeof EVENTS)[number];
}

export const USUAL_MODULATOR: Modulator = { epwm: 1, count: "up", at: "zero" };

export interface PlanRequest {
  readonly pins: readonly string[];
  /** Samples a second, of each pin. */
  readonly rate: Quantity;
  /** Pairs to sample at one instant, as `A0+B0`. */
  readonly together?: readonly string[];
  /** By pin: `10k` or `10k,100pF`. */
  readonly impedances?: Readonly<Record<string, Quantity>>;
  /** `isr` unless given. */
  readonly read?: WayOfReading;
  /** The module that starts the ADC, from 1 to 6. With none of these three, it is ePWM1, or the ADC may run freely. */
  readonly epwm?: number | string;
  /** `up` unless given. */
  readonly count?: Modulator["count"];
  /** `zero` unless given. */
  readonly at?: Modulator["at"];
  /** 150 MHz unless given. */
  readonly sysclk?: Quantity;
  /** 30 MHz unless given, or 20 MHz where `sysclk` needs it. */
  readonly crystal?: Quantity;
}

/** A request with its values read. Pins are channel numbers. */
export interface Requirement {
  readonly pins: readonly number[];
  readonly rate: number;
  readonly together: readonly (readonly number[])[];
  readonly sources: ReadonlyMap<number, SourceImpedance>;
  readonly read: WayOfReading;
  /** Absent if any trigger will do. */
  readonly modulator?: Modulator;
  readonly sysclk: number;
  readonly crystal?: number;
}

function naming<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

function readModulator(given: Pick<PlanRequest, keyof Modulator>): Modulator | undefined {
  if ((given.epwm ?? given.count ?? given.at) === undefined) return undefined;
  const { epwm = USUAL_MODULATOR.epwm, count = USUAL_MODULATOR.count, at = USUAL_MODULATOR.at } = given;
  const module = /^(?:epwm)?([1-6])$/i.exec(String(epwm).trim());
  if (!module) throw new InputError(`epwm: "${epwm}" is no module; they are 1 to 6`);
  if (!COUNTS.includes(count)) throw new InputError(`count: the modes are ${COUNTS.join(", ")}`);
  if (!EVENTS.includes(at)) throw new InputError(`at: the events are ${EVENTS.join(", ")}`);
  return { epwm: Number(module[1]), count, at };
}

export function readRequest({
  pins,
  rate,
  together = [],
  impedances = {},
  read = "isr",
  sysclk = 150e6,
  crystal,
  ...modulator
}: PlanRequest): Requirement {
  const groups = together.map((text) =>
    naming("together", () => [...new Set(text.split("+").map(parsePin))].sort((a, b) => a - b)),
  );
  const lone = groups.findIndex((group) => group.length < 2);
  if (lone >= 0) throw new InputError(`together: "${together[lone]}" is no pair; write it like A0+B0`);
  const channels = [...new Set([...naming("pins", () => pins.map(parsePin)), ...groups.flat()])];
  if (channels.length === 0) throw new InputError("pins: name at least one");
  if (!WAYS_OF_READING.includes(read)) throw new InputError(`read: the ways are ${WAYS_OF_READING.join(", ")}`);
  const sources = Object.entries(impedances).map(([pin, given]) =>
    naming(`source ${pin}`, () => {
      if (!channels.includes(parsePin(pin))) throw new InputError("it is not among the pins to sample");
      return [parsePin(pin), parseImpedance(given)] as const;
    }),
  );
  return {
    pins: channels,
    rate: naming("rate", () => parsePositive(rate, "Hz")),
    together: groups,
    sources: new Map(sources),
    read,
    modulator: readModulator(modulator),
    sysclk: naming("sysclk", () => parseSysclk(sysclk)),
    crystal: crystal === undefined ? undefined : naming("crystal", () => parseCrystal(crystal)),
  };
}

function typed(value: number, unit: string): string {
  return formatQuantity(value, unit, 7).replace(" ", "").replace("µ", "u");
}

export function impedancesOf({ sources }: Requirement): Record<string, string> {
  const text = ({ resistance, capacitance }: SourceImpedance): string =>
    typed(resistance, "") + (capacitance > 0 ? `,${typed(capacitance, "F")}` : "");
  return Object.fromEntries([...sources].map(([pin, source]) => [PINS[pin], text(source)]));
}

export function toRequest(requirement: Requirement): PlanRequest {
  const { pins, rate, together, read, modulator, sysclk, crystal } = requirement;
  const groups = together.map((group) => group.map((pin) => PINS[pin]).join("+"));
  return {
    pins: pins.map((pin) => PINS[pin]),
    rate,
    together: groups,
    impedances: impedancesOf(requirement),
    read,
    ...modulator,
    sysclk,
    crystal,
  };
}

/** The command that asks for it. */
export function commandFor(requirement: Requirement): string {
  const { pins, together = [], impedances = {} } = toRequest(requirement);
  const { rate, read, modulator, sysclk, crystal } = requirement;
  return [
    `adc2833x plan --pins ${pins.join()} --rate ${typed(rate, "Hz")}`,
    ...together.map((group) => `--together ${group}`),
    ...Object.entries(impedances).map(([pin, text]) => `--source ${pin}=${text}`),
    ...(read === "isr" ? [] : [`--read ${read}`]),
    ...(modulator ? [`--epwm ${modulator.epwm} --count ${modulator.count} --at ${modulator.at}`] : []),
    ...(sysclk === 150e6 ? [] : [`--sysclk ${typed(sysclk, "Hz")}`]),
    ...(crystal === undefined ? [] : [`--crystal ${typed(crystal, "Hz")}`]),
  ].join(" ");
}
