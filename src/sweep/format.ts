import { counted, grouped, labelledProse, rounded, type Style, sections, table } from "../report/index.ts";
import type { RunKey, SweepReport } from "./summary.ts";

/** More runs or measures than this would not fit a screen. */
const LISTED_RUNS = 24;
const LISTED_MEASURES = 4;

export function formatSweep({ chip, total, runs, spreads, problems, worst }: SweepReport, style: Style): string {
  const varied = runs.some(({ values }) => Object.keys(values).length > 0);
  const seeded = chip !== "ideal" || !varied || runs.some(({ seed }) => seed !== runs[0].seed);
  const name = ({ seed, values }: RunKey): string =>
    [...Object.entries(values).map(([key, value]) => `${key}=${value}`), ...(seeded ? [`seed ${seed}`] : [])].join(
      ", ",
    );

  const count = runs.length === total ? counted(total, "run") : `${grouped(runs.length)} of ${counted(total, "run")}`;
  const spreadRows = spreads.map((spread) => [
    spread.runs < runs.length ? `${spread.name} (${counted(spread.runs, "run")})` : spread.name,
    ...[spread.min, spread.mean, spread.max, Number(spread.deviation.toPrecision(3))].map(rounded),
    ...[spread.minAt, spread.maxAt].map((at) => (spread.min === spread.max ? "" : name(at))),
  ]);

  const moving = spreads.filter(({ min, max }) => min < max).slice(0, LISTED_MEASURES);
  const runRows = (varied && runs.length <= LISTED_RUNS ? runs : []).map((run) => {
    const measures = new Map(run.measures);
    const cells = moving
      .map((spread) => measures.get(spread.name))
      .map((value) => (value === undefined ? "" : rounded(value)));
    return [name(run), ...cells, run.problems.join(", ")];
  });

  const trouble = problems.map(
    ({ problem, runs: n, first }) => `${problem}, in ${counted(n, "run")}; first at ${name(first)}`,
  );
  const flaws = worst ? [...worst.problems, `up to ${counted(worst.codeError, "code")} from the ideal`] : [];
  return sections(
    [`${style.bold(count)} ${style.dim(`(${chip} chip)`)}`],
    table(["Run", ...moving.map((spread) => `>${spread.name}`), "Problems"], runRows, style),
    table(["Measure", ">Min", ">Mean", ">Max", ">Deviation", "Lowest at", "Highest at"], spreadRows, style),
    [
      ...labelledProse("Problems", trouble.length > 0 ? trouble : ["none"], style),
      ...labelledProse("Worst", worst ? [`${name(worst)}: ${flaws.join("; ")}`] : [], style),
    ],
  );
}
