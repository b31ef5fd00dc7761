// What the timeline shows until the user chooses: one subject, and little else.

import { clamp } from "../../src/core/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { palette } from "../drawing/palette.ts";
import type { Curve } from "./curves.ts";
import type { Lane } from "./lane.ts";

/** A power stage, the firmware's variables, or else the ADC itself. */
export type Subject = "plant" | "firmware" | "adc";

/** A view that the user has asked for, and that brings the lanes which it is about. */
export type CloseUp = "Sequence" | "Window";

const MOST_VARIABLES = 6;
const INNER = ["ADC clock", "Status flags", "Reads of results"];
const CONVERSION = ["Windows", "Results"];

export function subjectOf({ plant, trace }: RecordedRun): Subject {
  return plant ? "plant" : trace.variables.size > 0 ? "firmware" : "adc";
}

/** Of the ePWMs, those that trigger the ADC or else the first: their outputs, or the counter of one that has none. */
function epwmGroups({ trace }: RecordedRun, groups: readonly string[]): string[] {
  const modules = [...new Set(groups.flatMap((group) => /^ePWM\d/.exec(group) ?? []))];
  const sources = [...trace.triggers.keys()];
  const triggering = modules.filter((name) => sources.some((source) => source.startsWith(name.toLowerCase())));
  return (triggering.length > 0 ? triggering : modules.slice(0, 1)).map((name) =>
    groups.includes(`${name} outputs`) ? `${name} outputs` : `${name} counter`,
  );
}

/** The groups of lanes and the ids of curves. */
export function usuallyShown(
  run: RecordedRun,
  subject: Subject,
  closeUp: CloseUp | undefined,
  lanes: readonly Lane[],
  curves: readonly Curve[],
): Set<string> {
  const groups = lanes.map(({ group }) => group);
  const needed = closeUp ? [...CONVERSION, ...(closeUp === "Window" ? ["ADC clock"] : [])] : [];
  const beside = { plant: [...INNER, ...CONVERSION], firmware: INNER, adc: [] as string[] }[subject];
  const hidden = beside.filter((group) => !needed.includes(group));
  const of = (family: Curve["family"]): Curve[] => curves.filter((curve) => curve.family === family);
  // Of an array or a struct, only the first few.
  const rootOf = ({ name }: Curve): string => name.replace(/(\[\d+\]|\.\w+)$/, "");
  const variables = of("Variables").filter(
    (curve, i, all) => all.slice(0, i).filter((other) => rootOf(other) === rootOf(curve)).length < MOST_VARIABLES,
  );
  const probed = of("Plant").filter(({ name }) => run.plant?.quantities.find((each) => each.name === name)?.probed);
  const sampled = of("Plant").filter(({ moments }) => moments.length > 0);
  // At least one of the quantities that the ADC measures is shown, with its samples.
  const measured = sampled.some((curve) => probed.includes(curve)) ? [] : sampled.slice(0, probed.length > 0 ? 1 : 3);
  const shown = [...probed, ...measured, ...variables, ...(subject === "plant" ? [] : of("Pins"))];
  return new Set([
    ...epwmGroups(run, groups),
    ...groups.filter((group) => !group.startsWith("ePWM") && !hidden.includes(group)),
    ...shown.map(({ id }) => id),
  ]);
}

const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

/** Room for the longest name, and for a curve's marker and value. */
export function marginFor(lanes: readonly Lane[]): number {
  ruler.font = palette.value.font;
  const widths = lanes.flatMap(
    ({ label, curves }) =>
      curves?.map(({ name }) => ruler.measureText(name).width + 82) ?? ruler.measureText(label).width,
  );
  return Math.ceil(clamp(Math.max(...widths) + 22, 112, 250));
}
