import { formatQuantity, hertz } from "../../core/index.ts";
import type { Report } from "../report.ts";
import { labelled, type Style } from "./layout.ts";

/** The clock chain and the mode, as `run` and `decode` both show them. */
export function settingsLines(
  { clocks, dividers, adc }: Pick<Report, "clocks" | "dividers" | "adc">,
  style: Style,
): string[] {
  const by = (divisor: number, name: string, value: number): string =>
    `/ ${Math.round(divisor)} ${style.dim(`(${name} ${value})`)}`;
  const chain = [
    `${hertz(clocks.sysclk)} SYSCLKOUT`,
    by(clocks.sysclk / clocks.hspclk, "HISPCP", dividers.hispcp),
    by(clocks.hspclk / clocks.adcclk / (dividers.cps + 1), "ADCCLKPS", dividers.adcclkps),
    by(dividers.cps + 1, "CPS", dividers.cps),
    `= ${style.bold(`${hertz(clocks.adcclk)} ADCCLK`)}`,
  ];
  const mode = [
    adc.cascaded ? "cascaded" : "dual sequencers",
    adc.simultaneous ? "simultaneous" : "sequential",
    adc.continuous ? `continuous${adc.override ? " with override" : ""}` : "start-stop",
    `${formatQuantity(adc.window, "s")} window ${style.dim(`(ACQ_PS ${adc.acqPs})`)}`,
  ];
  return [...labelled("Clock", [chain.join(" ")], style), ...labelled("Mode", [mode.join(", ")], style)];
}

export function stateName(state: number): string {
  return `CONV${String(state).padStart(2, "0")}`;
}
