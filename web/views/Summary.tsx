// The run in figures.

import type { JSX } from "preact";
import { hertz, PINS, seconds } from "../../src/core/index.ts";
import type { RecordedRun, Report } from "../../src/report/index.ts";
import { ENDINGS, percent, stateName } from "../../src/report/index.ts";
import { counted, sourceName } from "../names.ts";
import { Pin } from "../parts/Pin.tsx";

export function Figure({ name, value, detail }: { name: string; value: string; detail?: string }): JSX.Element {
  return (
    <div class="figure">
      <dt>{name}</dt>
      <dd>
        <b>{value}</b>
        {detail && <small title={detail}>{detail}</small>}
      </dd>
    </div>
  );
}

export function Summary({ report }: { report: Report }): JSX.Element {
  const { clocks, adc, triggers, interrupts, stop } = report;
  const [trigger] = triggers;
  const lost = triggers.reduce((sum, each) => sum + each.lost, 0);
  const sources = [...new Set(triggers.map(({ source }) => sourceName(source)))].join(", ");
  const mode = [
    adc.cascaded ? "cascaded" : "dual",
    adc.continuous ? `continuous${adc.override ? ", override" : ""}` : "start-stop",
  ];
  const ending = stop.reason === "compile-error" ? "" : `${ENDINGS[stop.reason]} ${seconds(stop.time)}`;
  return (
    <dl class="figures summary" aria-label="Summary">
      <Figure
        name="ADCCLK"
        value={hertz(clocks.adcclk)}
        detail={`${hertz(clocks.sysclk)} / ${Math.round(clocks.sysclk / clocks.adcclk)}`}
      />
      <Figure name="Window" value={seconds(adc.window)} detail={`ACQ_PS = ${adc.acqPs}`} />
      <Figure name="Mode" value={adc.simultaneous ? "Simultaneous" : "Sequential"} detail={mode.join(", ")} />
      <Figure
        name="Trigger"
        value={trigger?.period ? hertz(1 / trigger.period) : trigger ? "Once" : "None"}
        detail={lost > 0 ? `${lost} lost` : sources}
      />
      <Figure name="Conversions" value={report.conversions.toLocaleString("en-US")} detail={ending} />
      {interrupts.length > 0 && (
        <Figure
          name="Handler load"
          value={percent(interrupts.reduce((sum, { load }) => sum + load, 0))}
          detail="estimated"
        />
      )}
    </dl>
  );
}

/** Says so if the pictures hold only a part of the run. */
export function keptWindow({ trace }: RecordedRun): string | undefined {
  if (trace.from === 0 && trace.to >= trace.end) return undefined;
  return `The pictures hold ${counted(trace.conversions, "conversion")}, from ${seconds(trace.from)} to ${seconds(trace.to)} of ${seconds(trace.end)}. The figures and findings cover the whole run.`;
}

export function Results({ report }: { report: Report }): JSX.Element {
  if (report.results.length === 0) return <p class="empty">No result register was written.</p>;
  return (
    <div class="scrolls">
      <table aria-label="Results">
        <thead>
          <tr>
            {["State", "Pin", "Register"].map((name) => (
              <th key={name}>{name}</th>
            ))}
            {["Delay", "Rate", "Reads", "Min", "Mean", "Max", "Last"].map((name) => (
              <th key={name} class="number">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {report.results.map(({ state, pins, register, delay, rate, reads, min, mean, max, last }) => (
            <tr key={register}>
              <td>{stateName(state)}</td>
              <td>
                {pins.map((pin) => (
                  <Pin key={pin} pin={PINS.indexOf(pin)} />
                ))}
              </td>
              <th scope="row">ADCRESULT{register}</th>
              {Object.entries({
                delay: seconds(delay),
                rate: rate === null ? "once" : hertz(rate),
                reads,
                min,
                mean: mean.toFixed(1),
                max,
                last,
              }).map(([name, text]) => (
                <td key={name} class="number">
                  {text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** What the firmware printed, and what was assumed in running it. */
export function Notes({ report }: { report: Report }): JSX.Element {
  const { notes, stubs, compilerWarnings, output, interrupts } = report;
  const lines = [
    ...interrupts.map(
      ({ handler, vector, count, load, longest }) =>
        `${handler} on ${vector} ran ${counted(count, "time")}: ${percent(load)} load, longest ${seconds(longest)} (estimated).`,
    ),
    ...notes,
    ...(stubs.length > 0 ? [`Only stubbed: ${stubs.join(", ")}.`] : []),
    ...compilerWarnings.map(({ file, line, message }) => `${file}:${line}: warning: ${message}`),
  ];
  if (lines.length === 0 && output === "")
    return <p class="empty">Nothing was assumed, and the firmware printed nothing.</p>;
  return (
    <div class="scrolls notes">
      <ul>
        {[...new Set(lines)].map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      {output !== "" && <pre class="output">{output.slice(0, 100_000)}</pre>}
    </div>
  );
}
