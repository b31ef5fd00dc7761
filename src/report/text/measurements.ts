import type { PinSummary } from "../../analysis/index.ts";
import { formatQuantity } from "../../core/index.ts";
import { grouped, labelledProse, type Style, table } from "./layout.ts";

export const BARS = "▁▂▃▄▅▆▇█";
const HISTOGRAM_WIDTH = 16;

function bars({ counts }: PinSummary["histogram"]): string {
  const group = Math.ceil(counts.length / HISTOGRAM_WIDTH);
  const sums = Array.from({ length: Math.ceil(counts.length / group) }, (_, i) =>
    counts.slice(i * group, (i + 1) * group).reduce((a, b) => a + b),
  );
  return sums
    .map((sum) => (sum === 0 ? " " : BARS[Math.round((sum / Math.max(...sums)) * (BARS.length - 1))]))
    .join("");
}

export function measurementTable(pins: readonly PinSummary[], style: Style): string[] {
  const signed = (value: number): string => (value > 0 ? `+${value}` : `${value}`);
  const rows = pins.map(({ pin, count, rate, jitter, error, tolerance, histogram }) => [
    pin,
    grouped(count),
    rate === null ? "once" : formatQuantity(rate, "Hz", 6),
    jitter ? formatQuantity(jitter, "s", 3) : "0",
    `${signed(error.min)} to ${signed(error.max)}`,
    error.rms.toFixed(2),
    `${tolerance.min} to ${tolerance.max}`,
    `${histogram.first} ${bars(histogram)} ${histogram.first + histogram.width * histogram.counts.length - 1}`,
  ]);
  return table(["Pin", ">Samples", ">Rate", ">Jitter", ">Error", ">RMS", ">Datasheet band", "Histogram"], rows, style);
}

export function spectrumLines(pins: readonly PinSummary[], style: Style): string[] {
  const sentences = pins.flatMap(({ pin, spectrum }) => {
    if (!spectrum) return [];
    const { frequency, level, snr, sinad, thd, sfdr, enob, samples, problem } = spectrum;
    if (frequency === null) return [`${pin}: ${problem}`];
    const figures = `SNR ${snr} dB, SINAD ${sinad} dB, THD ${thd} dB, SFDR ${sfdr} dB, ENOB ${enob}`;
    return [
      `${pin}: ${formatQuantity(frequency, "Hz")} at ${level} dBFS over ${grouped(samples)} samples. ${figures}. ${problem ?? ""}`.trim(),
    ];
  });
  return labelledProse("Spectrum", sentences, style);
}
