import { formatQuantity, PINS } from "../core/index.ts";
import { counted, grouped, labelledProse, percent, rounded, type Style, sections, table } from "../report/index.ts";
import type { RunKey, SweepReport } from "./summary.ts";

/** More runs or measures than this would not fit a screen. */
const LISTED_RUNS = 24;
const LISTED_MEASURES = 4;

function withUnit(value: number, unit: string): string {
  if (unit === "%") return percent(value);
  return /^(V|A|W|s|Hz)$/.test(unit) ? formatQuantity(value, unit) : `${rounded(value)} ${unit}`.trim();
}

/** As it would be typed for `run`. */
function setting([name, value]: [string, string]): string {
  return `${name}=${value}${PINS.some((pin) => pin === name) && Number.isFinite(Number(value)) ? "V" : ""}`;
}

export function formatSweep({ chip, total, runs, spreads, problems, worst }: SweepReport, style: Style): string {
  const varied = runs.some(({ values }) => Object.keys(values).length > 0);
  const seeded = chip !== "ideal" || !varied || runs.some(({ seed }) => seed !== runs[0].seed);
  const name = ({ seed, values }: RunKey): string =>
    [...Object.entries(values).map(setting), ...(seeded ? [`seed ${seed}`] : [])].join(", ");

  const count = runs.length === total ? counted(total, "run") : `${grouped(runs.length)} of ${counted(total, "run")}`;
  const spreadRows = spreads.map((spread) => [
    spread.runs < runs.length ? `${spread.name} (${counted(spread.runs, "run")})` : spread.name,
    ...[spread.min, spread.mean, spread.max, Number(spread.deviation.toPrecision(3))].map((value) =>
      withUnit(value, spread.unit),
    ),
    ...[spread.minAt, spread.maxAt].map((at) => (spread.min === spread.max ? "" : name(at))),
  ]);

  // One quantity's four statistics would take every column.
  const rank = ({ name: measure }: { name: string }): number => Number(/ (min|max|rms)$/.test(measure));
  const moving = spreads
    .filter(({ min, max }) => min < max)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, LISTED_MEASURES);
  const runRows = (varied && runs.length <= LISTED_RUNS ? runs : []).map((run) => {
    const measures = new Map(run.measures);
    const cells = moving.map(({ name: measure, unit }) => {
      const value = measures.get(measure);
      return value === undefined ? "" : withUnit(value, unit);
    });
    return [name(run), ...cells, run.problems.join(", ")];
  });

  const trouble = problems.map(
    ({ problem, runs: n, first }) => `${problem}, in ${counted(n, "run")}; first at ${name(first)}`,
  );
  const flaws = worst ? [...worst.problems, `up to ${counted(worst.codeError, "code")} from the ideal`] : [];
  const isFlat = varied && runs.length > 1 && moving.length === 0 && problems.length === 0;
  const flat =
    "No measure changes. Add --watch for what should. If the firmware overwrites a variable, give set: a later @TIME.";
  return sections(
    [`${style.bold(count)} ${style.dim(`(${chip} chip)`)}`],
    table(["Run", ...moving.map((spread) => `>${spread.name}`), "Problems"], runRows, style),
    table(["Measure", ">Min", ">Mean", ">Max", ">Deviation", "Lowest at", "Highest at"], spreadRows, style),
    [
      ...labelledProse("Problems", trouble.length > 0 ? trouble : ["none"], style),
      ...labelledProse("Notes", isFlat ? [flat] : [], style),
      ...labelledProse("Worst", worst ? [`${name(worst)}: ${flaws.join("; ")}`] : [], style),
    ],
  );
}
