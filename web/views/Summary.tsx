// The run in a line of figures.

import type { JSX } from "preact";
import { hertz, seconds } from "../../src/core/index.ts";
import type { RecordedRun, Report } from "../../src/report/index.ts";
import { ENDINGS, grouped, percent } from "../../src/report/index.ts";
import { sourceName, untilText } from "../names.ts";

export function Figure({ name, value, detail }: { name: string; value: string; detail?: string }): JSX.Element {
  return (
    <div class="figure" title={detail}>
      <dt>{name}</dt>
      <dd>
        <b>{value}</b>
        {detail && <small>{detail}</small>}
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
  const isExact = interrupts.every(({ timing }) => timing === "manual");
  const rate = trigger?.period ? hertz(1 / trigger.period) + untilText(trigger.until) : trigger ? "Once" : "None";
  return (
    <dl class="figures summary" aria-label="Summary">
      <Figure
        name="ADCCLK"
        value={hertz(clocks.adcclk)}
        detail={`${hertz(clocks.sysclk)} / ${Math.round(clocks.sysclk / clocks.adcclk)}`}
      />
      <Figure name="Window" value={seconds(adc.window)} detail={`ACQ_PS = ${adc.acqPs}`} />
      <Figure name="Mode" value={adc.simultaneous ? "Simultaneous" : "Sequential"} detail={mode.join(", ")} />
      <Figure name="Trigger" value={lost > 0 ? `${rate}, ${lost} lost` : rate} detail={sources} />
      <Figure name="Conversions" value={grouped(report.conversions)} />
      {interrupts.length > 0 && (
        <Figure
          name="Handler load"
          value={`${isExact ? "" : "≈ "}${percent(interrupts.reduce((sum, { load }) => sum + load, 0))}`}
          detail={isExact ? "by the manual" : "estimated"}
        />
      )}
      {stop.reason !== "time" && stop.reason !== "finished" && stop.reason !== "compile-error" && (
        <Figure name="Run" value={`${ENDINGS[stop.reason]} ${seconds(stop.time)}`} />
      )}
    </dl>
  );
}

/** Says so if the pictures hold only a part of the run. */
export function keptWindow({ trace }: RecordedRun): string | undefined {
  if (trace.from === 0 && trace.to >= trace.end) return undefined;
  return `The pictures hold ${seconds(trace.from)} to ${seconds(trace.to)} of ${seconds(trace.end)}. The figures and findings cover it all.`;
}
