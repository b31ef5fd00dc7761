import { formatQuantity, seconds } from "../core/index.ts";
import { labelled, labelledProse, percent, type Style, sections, settingsLines, table } from "../report/index.ts";
import type { Plan } from "./plan.ts";

/** `file` is where the code went. Without one, the code is part of the text. */
export function formatPlan(plan: Plan, style: Style, file?: string): string {
  if (!plan.possible) {
    const nearest = plan.nearest.flatMap(({ change, command }) => [`${change}:`, `  ${style.dim(command)}`]);
    return sections(
      [style.bold(style.red("Impossible"))],
      labelledProse("Limit", [plan.limit], style),
      labelled("Nearest", nearest, style),
    );
  }
  const load = plan.load > 0 ? `; the handler takes ${percent(plan.load)} of the CPU` : "";
  const crystal = plan.crystal === 30e6 ? "" : ` --crystal ${plan.crystal / 1e6}MHz`;
  const { trigger } = plan;
  const start = trigger
    ? [`ePWM${trigger.epwm} SOCA at ${trigger.at}, counting ${trigger.count} with TBPRD ${trigger.tbprd}`]
    : [];
  return sections(
    [`${style.bold(`${formatQuantity(plan.rate, "Hz", 6)} for each pin`)}, proved by a run with no findings`],
    [
      ...settingsLines(plan, style),
      ...labelled("Trigger", start, style),
      ...labelled(
        "Latency",
        [`${seconds(plan.latency)} from the trigger to the last read${load} ${style.dim("(estimated)")}`],
        style,
      ),
    ],
    table(
      ["Pin", "Register", ">Delay"],
      plan.results.map(({ pin, register, delay }) => [pin, `ADCRESULT${register}`, seconds(delay)]),
      style,
    ),
    file === undefined
      ? plan.code.trimEnd().split("\n")
      : [`Written to ${file}. Try it: adc2833x run ${file}${crystal}`],
  );
}
