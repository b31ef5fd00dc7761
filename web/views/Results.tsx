// The run in tables.

import type { ComponentChildren, JSX } from "preact";
import { hertz, PINS, seconds } from "../../src/core/index.ts";
import { grouped, percent, type Report, stateName } from "../../src/report/index.ts";
import { formatValue, untilText } from "../names.ts";
import { Pin } from "../parts/Pin.tsx";

interface TableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  /** By heading. The first `words` hold words, and the others numbers. */
  readonly columns: Readonly<Record<string, (row: Row) => ComponentChildren>>;
  readonly words?: number;
  readonly hints?: Readonly<Record<string, string>>;
}

function Table<Row>({ label, rows, columns, words = 1, hints = {} }: TableProps<Row>): JSX.Element | null {
  if (rows.length === 0) return null;
  const look = (column: number): string | undefined => (column < words ? undefined : "number");
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {Object.keys(columns).map((name, column) => (
            <th key={name} class={look(column)} title={hints[name]}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...rows.entries()].map(([number, row]) => (
          <tr key={number}>
            {Object.entries(columns).map(([name, cell], column) => (
              <td key={name} class={look(column)}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const time = (value: number | null): string => (value === null ? "–" : seconds(value));
const amount = (value: number | null, unit: string): string => (value === null ? "–" : formatValue(value, unit));

export function Results({ report }: { report: Report }): JSX.Element {
  return (
    <div class="scrolls results">
      <Table
        label="Probes"
        rows={[...report.plant, ...report.over]}
        words={2}
        columns={{
          Quantity: ({ name }) => name,
          Span: ({ from, to }) => `${seconds(from)} to ${seconds(to)}`,
          Min: ({ min, unit }) => amount(min, unit),
          Mean: ({ mean, unit }) => amount(mean, unit),
          Max: ({ max, unit }) => amount(max, unit),
          RMS: ({ rms, unit }) => amount(rms, unit),
          Last: ({ last, unit }) => amount(last, unit),
        }}
      />
      {report.results.length === 0 && <p class="empty">No result register was written.</p>}
      <Table<Report["results"][number]>
        label="Results"
        rows={report.results}
        words={3}
        hints={{
          Delay: "From the trigger to the sampling instant",
          Age: "The longest time from a sampling instant to the first read of that result",
          "After edge": "The shortest time from an edge of any PWM output to a sample of this pin",
        }}
        columns={{
          Pin: ({ pins }) => pins.map((pin) => <Pin key={pin} pin={PINS.indexOf(pin)} />),
          State: ({ state }) => stateName(state),
          Register: ({ register }) => `ADCRESULT${register}`,
          Delay: ({ delay }) => seconds(delay),
          ...(report.pwm.length > 0 && {
            "After edge": ({ pin }) => time(report.pins.find((each) => each.pin === pin)?.afterEdge ?? null),
          }),
          Age: ({ age }) => time(age),
          Rate: ({ rate, until }) => (rate === null ? "once" : `${hertz(rate)}${untilText(until)}`),
          Reads: ({ reads }) => grouped(reads),
          Min: ({ min }) => min,
          Mean: ({ mean }) => mean.toFixed(1),
          Max: ({ max }) => max,
          Last: ({ last }) => last,
        }}
      />
      <Table
        label="Handlers"
        rows={report.interrupts}
        words={3}
        hints={{
          Latency: "The longest time from a request to the handler",
          Margin: "The least time from the end of a pass to the next request",
        }}
        columns={{
          Handler: ({ handler }) => `${handler}()`,
          Vector: ({ vector }) => vector,
          Times: ({ timing }) => (timing === "manual" ? "by the manual" : "estimated"),
          Passes: ({ count, until }) => `${grouped(count)}${untilText(until)}`,
          Latency: ({ latency }) => time(latency),
          Longest: ({ longest }) => seconds(longest),
          Margin: ({ margin }) => time(margin),
          Load: ({ load }) => percent(load),
        }}
      />
      <Table
        label="PWM"
        rows={report.pwm}
        columns={{
          Output: ({ output }) => output,
          Frequency: ({ frequency }) => (frequency === null ? "not periodic" : hertz(frequency)),
          "Least duty": ({ duty }) => duty && percent(duty.min),
          Mean: ({ duty }) => duty && percent(duty.mean),
          Greatest: ({ duty }) => duty && percent(duty.max),
          "Dead time": ({ deadTime }) => time(deadTime),
          Trips: ({ trips }) => trips,
        }}
      />
      <Table
        label="Serial ports"
        rows={report.serial}
        columns={{
          Port: ({ port }) => `SCI-${port}`,
          Baud: ({ baud }) => grouped(Math.round(baud)),
          Sent: ({ sent }) => grouped(sent.length),
          Received: ({ received }) => grouped(received),
          Lost: ({ lost }) => grouped(lost),
        }}
      />
      <Table
        label="Encoders"
        rows={report.eqep}
        columns={{
          Encoder: ({ module }) => `eQEP${module}`,
          QPOSCNT: ({ position }) => position,
          Moved: ({ moved }) => moved,
          Indexes: ({ indexes }) => indexes,
        }}
      />
      <Table
        label="Profile"
        rows={report.profile}
        columns={{
          Function: (row) => row.function,
          Calls: ({ calls }) => (calls === null ? "–" : grouped(calls)),
          Cycles: ({ cycles }) => grouped(cycles),
          Share: ({ share }) => percent(share),
        }}
      />
    </div>
  );
}
