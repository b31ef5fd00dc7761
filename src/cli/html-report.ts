import type { Report } from "../report/index.ts";
import { htmlReport, REPORT_CONVERSIONS } from "../report/index.ts";
import type { Simulation } from "../simulation/index.ts";
import { recordRun } from "../simulation/index.ts";
import { readWebFile } from "./web-files.ts";

/** Call it before the run, and the function returned after it. */
export function exportHtml(simulation: Simulation, write: (text: string) => void): (report: Report) => void {
  const [script, styles] = [readWebFile("report.js"), readWebFile("report.css")];
  const finish = recordRun(simulation, { conversions: REPORT_CONVERSIONS });
  const title = simulation.firmware.sources[0]?.path ?? "";
  return (report) => write(htmlReport({ title, run: finish(report) }, script, styles));
}
