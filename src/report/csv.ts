import type { AdcEvents } from "../core/events/adc.ts";
import { PINS } from "../core/pins.ts";

const HEADER = "trigger_s,sampled_s,stored_s,sequencer,state,pin,register,volts,code\n";

/** With no exponent and no trailing zeros. Whole numbers print several times faster than `toFixed` does. */
function decimal(value: number, digits: number, scale: number): string {
  const size = Math.abs(value);
  let whole = Math.floor(size);
  let fraction = Math.round((size - whole) * scale);
  if (fraction === scale) [whole, fraction] = [whole + 1, 0];
  const sign = value < 0 && whole + fraction > 0 ? "-" : "";
  if (fraction === 0) return `${sign}${BigInt(whole)}`;
  let places = digits;
  for (; fraction % 10 === 0; places--) fraction /= 10;
  return `${sign}${whole}.${String(fraction).padStart(places, "0")}`;
}

const seconds = (value: number): string => decimal(value, 12, 1e12);

/** Writes a row for each conversion, as it is stored. */
export function streamCsv(events: AdcEvents, write: (text: string) => void): void {
  write(HEADER);
  events.conversion.on(({ triggered, sampled, stored, sequencer, state, pin, register, volts, code }) => {
    const times = `${seconds(triggered)},${seconds(sampled)},${seconds(stored)}`;
    write(`${times},${sequencer},${state},${PINS[pin]},${register},${decimal(volts, 9, 1e9)},${code}\n`);
  });
}
