// The histogram and the spectrum.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { MOST_SAMPLES, rowAt, spectrumOf } from "../../src/analysis/index.ts";
import { formatQuantity, PINS } from "../../src/core/index.ts";
import { hueOfPin } from "../drawing/palette.ts";
import type { Scope } from "../timeline/scope.ts";
import { Figure } from "../views/Summary.tsx";
import { type Chart, Plot } from "./Plot.tsx";

const NO_CODES = <p class="empty">Nothing was converted.</p>;
const FLOOR_DB = -140;

function OfOnePin({
  scope,
  show,
}: {
  scope: Scope;
  show(pin: number): [figures: JSX.Element[], picture: JSX.Element];
}): JSX.Element {
  const chosen = useSignal(-1);
  const pins = [...scope.trace.samples.keys()];
  const pin = pins.includes(chosen.value) ? chosen.value : pins[0];
  const [figures, picture] = useMemo(() => (pin === undefined ? [[], NO_CODES] : show(pin)), [pin, scope.run.value]);
  if (pin === undefined) return NO_CODES;
  return (
    <div class="plot-view">
      <div class="legend">
        <select
          aria-label="Pin"
          value={pin}
          onChange={({ currentTarget }) => {
            chosen.value = Number(currentTarget.value);
          }}
        >
          {pins.map((each) => (
            <option key={each} value={each}>
              {PINS[each]}
            </option>
          ))}
        </select>
        <dl class="figures">{figures}</dl>
      </div>
      {picture}
    </div>
  );
}

function figuresOf(entries: Readonly<Record<string, string>>): JSX.Element[] {
  return Object.entries(entries).map(([name, value]) => <Figure key={name} name={name} value={value} />);
}

export function Histogram({ scope }: { scope: Scope }): JSX.Element {
  const show = (pin: number): [JSX.Element[], JSX.Element] => {
    const summary = scope.run.value.report.pins.find((each) => each.pin === PINS[pin]);
    if (!summary) return [[], NO_CODES];
    const { histogram, error, tolerance, rate, jitter } = summary;
    const { first, width, counts } = histogram;
    const margin = Math.max(width, (9 - counts.length) / 2);
    const chart: Chart = {
      description: `Histogram of the codes of ${PINS[pin]}`,
      title: "Samples",
      bounds: { from: first - 0.5 - margin, to: first - 0.5 + width * counts.length + margin },
      unit: "",
      shortest: 4,
      values: () => ({ from: 0, to: Math.max(4, 1.05 * Math.max(...counts)) }),
      read(at) {
        const bar = Math.floor((at + 0.5 - first) / width);
        const low = first + bar * width;
        return counts[bar] === undefined
          ? undefined
          : [width > 1 ? `Codes ${low} to ${low + width - 1}` : `Code ${low}`, `${counts[bar]} samples`];
      },
      draw(painter, y) {
        for (const [bar, count] of counts.entries()) {
          const [left, right] = [bar, bar + 1].map((edge) => painter.x(first - 0.5 + edge * width));
          painter.fill(
            left + 0.5,
            y(count),
            Math.max(1, right - left - 1),
            y(0) - y(count),
            painter.palette.hues[hueOfPin(pin)],
            0.8,
          );
        }
      },
    };
    const figures = {
      Rate: rate === null ? "once" : formatQuantity(rate, "Hz"),
      Jitter: jitter ? formatQuantity(jitter, "s", 3) : "0",
      Error: `${error.min} to ${error.max} codes`,
      "Datasheet band": `${tolerance.min} to ${tolerance.max}`,
    };
    return [figuresOf(figures), <Plot key={pin} chart={chart} />];
  };
  return <OfOnePin scope={scope} show={show} />;
}

export function Spectrum({ scope }: { scope: Scope }): JSX.Element {
  const show = (pin: number): [JSX.Element[], JSX.Element] => {
    const track = scope.trace.samples.get(pin);
    const summary = scope.run.value.report.pins.find((each) => each.pin === PINS[pin]);
    if (!track || !summary) return [[], NO_CODES];
    const first = rowAt(track.time, scope.trace.from) + 1;
    const codes = Uint16Array.from(track.code.subarray(first, first + MOST_SAMPLES));
    const rate = (codes.length - 1) / (track.time[first + codes.length - 1] - track.time[first]);
    const { levels, step, problem, frequency, snr, sinad, thd, sfdr, enob } = spectrumOf(
      codes,
      rate,
      (summary.jitter ?? 0) * rate,
    );
    const frequencies = Float64Array.from(levels, (_, i) => i * step);
    const floored = Float64Array.from(levels, (level) => Math.max(level, FLOOR_DB));
    const chart: Chart = {
      description: `Spectrum of ${PINS[pin]}`,
      title: "dBFS",
      unit: "Hz",
      shortest: 16 * step,
      bounds: { from: 0, to: levels.length * step },
      values: () => ({ from: FLOOR_DB, to: 0 }),
      read(at) {
        const bin = Math.min(levels.length - 1, Math.round(at / step));
        return [formatQuantity(bin * step, "Hz"), `${floored[bin].toFixed(1)} dBFS`];
      },
      draw: (painter, y) => painter.line(frequencies, floored, y, painter.palette.hues[hueOfPin(pin)]),
    };
    const figures =
      frequency === null
        ? []
        : figuresOf({
            Tone: formatQuantity(frequency, "Hz"),
            SNR: `${snr} dB`,
            SINAD: `${sinad} dB`,
            THD: `${thd} dB`,
            SFDR: `${sfdr} dB`,
            ENOB: `${enob}`,
          });
    const picture = (
      <>
        {problem && <p class="footnote">{problem}</p>}
        {levels.length > 0 && <Plot key={pin} chart={chart} />}
      </>
    );
    return [figures, picture];
  };
  return <OfOnePin scope={scope} show={show} />;
}
