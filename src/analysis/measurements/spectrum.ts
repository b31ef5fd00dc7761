// SNR, SINAD, THD, SFDR and ENOB from a record of codes (SPRS439M, 6.15.5). The sine need not fit the record a whole
// number of times: the window's side lobes lie far below the converter's noise, and each tone's whole lobe is summed.

import FFT from "fft.js";
import { CODES, cosTurns } from "../../core/index.ts";

export const MOST_SAMPLES = 65536;

export interface Spectrum {
  readonly samples: number;
  /** Why there are no figures, or why they deserve less trust. */
  readonly problem: string | null;
  /** Of the strongest tone. It and the figures below are null if none could be measured. */
  readonly frequency: number | null;
  /** In dB: the tone against a full-scale sine, then ratios to the tone. */
  readonly level: number | null;
  readonly snr: number | null;
  readonly sinad: number | null;
  readonly thd: number | null;
  readonly sfdr: number | null;
  readonly enob: number | null;
  /** For a plot: the highest level, in dB of full scale, in each band of `step` hertz. */
  readonly step: number;
  readonly levels: readonly number[];
}

/** The 7-term Blackman-Harris window, whose side lobes are 180 dB down. Its main lobe is 7 bins wide on each side. */
const WINDOW = [
  0.27105140069342, -0.43329793923448, 0.21812299954311, -0.06592544638803, 0.01081174209837, -0.00077658482522,
  0.00001388721735,
];
const LOBE = WINDOW.length;
/** The datasheet counts nine harmonics. */
const LAST_HARMONIC = 10;
const FEWEST_SAMPLES = 128;
const PLOT_POINTS = 512;
const FULL_SCALE_POWER = (CODES / 2) ** 2 / 2;
const FLOOR = 1e-16;

const decibels = (ratio: number): number => Number((10 * Math.log10(Math.max(ratio, FLOOR))).toFixed(2));

/** The power in each bin, in codes squared, scaled so that the bins of a tone add up to its mean square. */
function powers(codes: Uint16Array): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(Math.max(codes.length, 4)));
  const mean = codes.reduce((sum, code) => sum + code, 0) / codes.length;
  const input = new Float64Array(size);
  let gain = 0;
  for (let i = 0; i < codes.length; i++) {
    const weight = WINDOW.reduce((sum, term, k) => sum + term * cosTurns((k * i) / codes.length), 0);
    input[i] = (codes[i] - mean) * weight;
    gain += weight * weight;
  }
  const output = new Float64Array(2 * size);
  new FFT(size).realTransform(output, input);
  return Float64Array.from(
    { length: size / 2 },
    (_, k) => (2 * (output[2 * k] ** 2 + output[2 * k + 1] ** 2)) / (size * gain),
  );
}

type Figures = Pick<Spectrum, "frequency" | "level" | "snr" | "sinad" | "thd" | "sfdr" | "enob">;

function measure(power: Float64Array, lobe: number, binWidth: number): Figures | string {
  const bins = power.length;
  const claimed = new Uint8Array(bins);
  const around = (centre: number): number[] =>
    Array.from({ length: 2 * lobe + 1 }, (_, i) => Math.round(centre) - lobe + i).filter((k) => k >= 0 && k < bins);
  const total = (list: readonly number[]): number => list.reduce((sum, k) => sum + power[k], 0);
  const claim = (centre: number): number[] => {
    const free = around(centre).filter((k) => !claimed[k]);
    for (const k of free) claimed[k] = 1;
    return free;
  };
  const strongest = (): number =>
    power.reduce((best, value, k) => (!claimed[k] && (best < 0 || value > power[best]) ? k : best), -1);

  const peak = strongest();
  if (power[peak] < FLOOR) return "The code never changes, so there is no tone to measure.";
  if (peak < 2 * lobe)
    return `The record holds fewer than ${2 * LOBE} cycles of the strongest tone: run for longer with --for.`;
  if (peak > bins - lobe) return "The strongest tone is too close to half the sample rate: run for longer, or move it.";
  claim(0);
  const tone = claim(peak);
  const signal = total(tone);
  const centre = tone.reduce((sum, k) => sum + k * power[k], 0) / signal;
  const spur = total(around(strongest()).filter((k) => !claimed[k]));
  const harmonics = Array.from({ length: LAST_HARMONIC - 1 }, (_, i) => {
    const folded = (centre * (i + 2)) % (2 * bins);
    return claim(folded > bins ? 2 * bins - folded : folded);
  }).flat();
  const rest = [...power.keys()].filter((k) => !claimed[k]);
  if (rest.length < bins / 8) return "The record is too short to tell noise from harmonics: run for longer with --for.";
  // Noise also lies under the tone and its harmonics.
  const density = total(rest) / rest.length;
  const noise = density * bins;
  if (signal < noise) return "No tone stands out from the noise.";
  const distortion = Math.max(total(harmonics) - density * harmonics.length, density);
  const sinad = decibels(signal / (noise + distortion));
  return {
    frequency: Number((centre * binWidth).toPrecision(7)),
    level: decibels(signal / FULL_SCALE_POWER),
    snr: decibels(signal / noise),
    sinad,
    thd: decibels(distortion / signal),
    sfdr: decibels(signal / spur),
    enob: Number(((sinad - 1.76) / 6.02).toFixed(2)),
  };
}

/** `unevenness` is the jitter as a share of the interval. */
export function spectrumOf(codes: Uint16Array, rate: number, unevenness: number): Spectrum {
  const none: Figures = { frequency: null, level: null, snr: null, sinad: null, thd: null, sfdr: null, enob: null };
  const samples = codes.length;
  if (samples < FEWEST_SAMPLES) {
    return {
      samples,
      problem: `A spectrum needs ${FEWEST_SAMPLES} samples: run for longer with --for.`,
      ...none,
      step: 0,
      levels: [],
    };
  }
  const power = powers(codes);
  const padding = (2 * power.length) / samples;
  const binWidth = rate / (2 * power.length);
  const figures = measure(power, Math.ceil(LOBE * padding), binWidth);
  const uneven =
    unevenness > 1e-6
      ? "The samples are not evenly spaced. Firmware that takes them to be sees that as noise and spurs, and so do these figures."
      : null;
  // The window's noise bandwidth, in bins, turns a bin's power into the level of a tone.
  const bandwidth =
    (padding * WINDOW.reduce((sum, term, k) => sum + (term * term) / (k === 0 ? 1 : 2), 0)) / WINDOW[0] ** 2;
  const band = Math.ceil(power.length / PLOT_POINTS);
  const levels = Array.from({ length: power.length / band }, (_, i) =>
    decibels((bandwidth * Math.max(...power.subarray(i * band, (i + 1) * band))) / FULL_SCALE_POWER),
  );
  const outcome = typeof figures === "string" ? { ...none, problem: figures } : { ...figures, problem: uneven };
  return { samples, ...outcome, step: band * binWidth, levels };
}
