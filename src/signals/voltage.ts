import type { Voltage } from "../core/index.ts";
import { Random, sinTurns } from "../core/index.ts";
import { type Periodic, type Recorded, rowAt, type Signal, type Term } from "./signal.ts";

export interface Playback {
  readonly seed: number;
  /** Tells the noise on one pin from that on another. */
  readonly channel: number;
  /** When recordings start to play: the first conversion. Until then they hold their first value. */
  readonly start: { readonly seconds: number };
}

function periodic({ kind, frequency, peak, offset, phase }: Periodic): Voltage {
  if (kind === "sine") return (seconds) => offset + peak * sinTurns(frequency * seconds + phase);
  const position = (turns: number): number => turns - Math.floor(turns);
  if (kind === "square") return (seconds) => offset + (position(frequency * seconds + phase) < 0.5 ? peak : -peak);
  return (seconds) => offset + peak * (1 - 4 * Math.abs(position(frequency * seconds + phase + 0.25) - 0.5));
}

/** Drawn from the time itself, so that plotting or exporting the voltage cannot change the codes. */
function noise(rms: number, seed: number, stream: number): Voltage {
  const random = new Random(seed, stream);
  const key = random.bits();
  const time = new DataView(new ArrayBuffer(8));
  return (seconds) => {
    time.setFloat64(0, seconds);
    random.restart(key ^ time.getInt32(0), time.getInt32(4));
    return rms * random.gaussian();
  };
}

function recording({ times, volts, facts: { logic } }: Recorded, start: Playback["start"]): Voltage {
  const last = times.length - 1;
  let i = 0;
  return (seconds) => {
    const t = seconds - start.seconds;
    if (t <= 0) return volts[0];
    if (t >= times[last]) return volts[last];
    // Time mostly moves on a little, so search only when the last interval and its neighbour both miss.
    if (t >= times[i + 1]) i++;
    if (t < times[i] || t >= times[i + 1]) i = rowAt(times, t);
    if (logic) return volts[i];
    return volts[i] + ((volts[i + 1] - volts[i]) * (t - times[i])) / (times[i + 1] - times[i]);
  };
}

const NOISE_STREAMS = 0x4e000000;

export function termVoltage(term: Term, index: number, { seed, channel, start }: Playback): Voltage {
  switch (term.kind) {
    case "level":
      return () => term.volts;
    case "ramp":
      return (seconds) =>
        seconds >= term.duration ? term.to : term.from + ((term.to - term.from) * seconds) / term.duration;
    case "step":
      return (seconds) => (seconds < term.at ? term.from : term.to);
    case "noise":
      return noise(term.rms, seed, NOISE_STREAMS + channel * 256 + index);
    case "recording":
      return recording(term, start);
    default:
      return periodic(term);
  }
}

/** The signal as a function of seconds from entry to `main`. */
export function toVoltage(signal: Signal, playback: Playback): Voltage {
  const parts = signal.terms.map((term, index) => termVoltage(term, index, playback));
  if (parts.length === 0) return () => 0;
  return parts.reduce((sum, part) => (seconds) => sum(seconds) + part(seconds));
}
