import type { AdcEvents } from "../core/index.ts";
import { PINS } from "../core/index.ts";
import { decimal, whole } from "./digits.ts";

const HEADER = "trigger_s,sampled_s,stored_s,sequencer,state,pin,register,volts,code\n";

const seconds = (value: number): string => decimal(value, 4);

/** Writes a row for each conversion, as it is stored. */
export function streamCsv(events: AdcEvents, write: (text: string) => void): void {
  write(HEADER);
  events.conversion.on(({ triggered, sampled, stored, sequencer, state, pin, register, volts, code }) => {
    const times = `${seconds(triggered)},${seconds(sampled)},${seconds(stored)}`;
    write(`${times},${sequencer},${state},${PINS[pin]},${register},${decimal(volts, 3)},${whole(code)}\n`);
  });
}
