import { hertz, type PwmOutput, seconds } from "../../core/index.ts";
import type { Report } from "../report.ts";
import { counted, labelledProse, percent, type Style } from "./layout.ts";

function dutyText({ min, mean, max }: NonNullable<PwmOutput["duty"]>): string {
  if (percent(min) === percent(max)) return `duty ${percent(mean)}`;
  return `duty ${percent(min)} to ${percent(max)}, mean ${percent(mean)}`;
}

function outputText({ output, frequency, duty, deadTime, trips }: PwmOutput): string {
  const facts = [
    frequency === null ? "not periodic" : hertz(frequency),
    duty && dutyText(duty),
    deadTime !== null && (deadTime === 0 ? "no dead time" : `dead time ${seconds(deadTime)}`),
    trips > 0 && counted(trips, "trip"),
  ];
  return `${output} ${facts.filter(Boolean).join(", ")}`;
}

/** The ePWM outputs, and how soon after one of their edges each pin is sampled. */
export function pwmLines({ pwm, pins }: Report, style: Style): string[] {
  const delays = pins.flatMap(({ pin, afterEdge }) => (afterEdge === null ? [] : [`${pin} ${seconds(afterEdge)}`]));
  const sampled = delays.length > 0 ? [`Shortest time from an edge to a sample: ${delays.join(", ")}`] : [];
  return labelledProse("PWM", [...pwm.map(outputText), ...sampled], style);
}
