// The values of the plant's settings.

import { InputError, parsePositive, parseQuantity } from "../core/index.ts";
import { parseTime } from "./shapes.ts";
import type { Quantity, ValueType } from "./values.ts";

/** A quantity or a variable, over a span of time. */
export interface Spanned {
  readonly name: string;
  readonly from: number;
  /** Infinite for the rest of the run. */
  readonly to: number;
  readonly entry: string;
}

/** `NAME`, `NAME@FROM..TO`, or that with either time left out. */
export function parseSpanned(entry: string): Spanned {
  const [, name, span] = /^([^@]*[^@\s])\s*(?:@(.*))?$/s.exec(entry.trim()) ?? [];
  const ends = span?.split("..") ?? ["", ""];
  if (name === undefined || ends.length !== 2) throw new InputError("write it as NAME, or as NAME@FROM..TO");
  const [from = 0, to = Number.POSITIVE_INFINITY] = ends.map((end) => (end.trim() === "" ? undefined : parseTime(end)));
  if (to <= from) throw new InputError("its span must end after it begins");
  return { name, from, to, entry };
}

/** What drives a gate: one of the chip's outputs, or nothing, which is low. */
export interface GateSource {
  /** `epwm4a` or `gpio32`. */
  readonly output: string | undefined;
  readonly inverted: boolean;
}

export function parseGateSource(given: Quantity): GateSource {
  const [, not, source] =
    /^(!?)\s*(epwm[1-6][ab]|gpio(?:[1-7]?\d|8[0-7])|0|1)$/.exec(String(given).trim().toLowerCase()) ?? [];
  if (source === undefined)
    throw new InputError(`"${given}" is not an output; write it like ePWM4A, "!ePWM4B" in quotes, GPIO32, 0 or 1`);
  return { output: source.length > 1 ? source : undefined, inverted: (not === "!") !== (source === "1") };
}

export interface GivenSense {
  readonly of: string;
  readonly gain?: Quantity;
  readonly offset?: Quantity;
  readonly bandwidth?: Quantity;
}

const SENSE_FIELDS = { of: "text", gain: "quantity", offset: "quantity", bandwidth: "quantity" } as const;

export const SENSE: ValueType<GivenSense, { of: string; gain: number; offset: number; bandwidth: number | undefined }> =
  {
    form: { fields: SENSE_FIELDS },
    read(given) {
      if (typeof given?.of !== "string") throw new InputError("say what it senses, as in { of: i(L1), gain: 0.25 }");
      const odd = Object.keys(given).find((key) => !Object.hasOwn(SENSE_FIELDS, key));
      if (odd !== undefined) throw new InputError(`there is no key "${odd}". There are of, gain, offset and bandwidth`);
      const { of, gain = 1, offset = 0, bandwidth } = given;
      return {
        of,
        gain: parseQuantity(String(gain).replace(/\/[a-z]+$/i, ""), "V"),
        offset: parseQuantity(offset, "V"),
        bandwidth: bandwidth === undefined ? undefined : parsePositive(bandwidth, "Hz"),
      };
    },
  };
