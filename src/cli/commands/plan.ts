import { formatPlan, isUneditedPlan, type PlanRequest, plan, type WayOfReading } from "../../plan/index.ts";
import { formatJson, printable } from "../../report/index.ts";
import { commaList, fromTexts, type RunSettings } from "../../settings/index.ts";
import { writeWholeFile } from "../output-file.ts";
import { blameFlag } from "../run-settings.ts";
import { print, terminalStyle } from "../terminal.ts";

interface PlanFlags extends Pick<PlanRequest, "epwm" | "count" | "at"> {
  readonly pins: string[];
  readonly rate: string;
  readonly together?: string[];
  readonly source?: string[];
  readonly read?: WayOfReading;
  readonly sysclk?: string;
  readonly crystal?: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly force?: boolean;
}

export function planCommand(flags: PlanFlags): number {
  const { pins, rate, together, source, read, epwm, count, at, sysclk, crystal, json, out, force } = flags;
  let impedances: RunSettings["impedances"];
  try {
    impedances = fromTexts("impedances", source ?? []);
  } catch (error) {
    throw blameFlag(error);
  }
  const result = plan({
    pins: commaList(pins),
    rate,
    together: commaList(together),
    impedances,
    read,
    epwm,
    count,
    at,
    sysclk,
    crystal,
  });
  if (result.possible && out !== undefined) writeWholeFile(out, result.code, { isEarlier: isUneditedPlan }, { force });
  print(json ? formatJson(result) : formatPlan(result, terminalStyle(), out && printable(out)));
  return result.possible ? 0 : 1;
}
