// What leaves the page as a file.

import { baseName } from "../names.ts";
import { message, openFile, outcome, textOf, workspace } from "./bench.ts";
import { engine } from "./engine.ts";

export interface Download {
  readonly label: string;
  readonly file: string;
  make(): Promise<Blob | Uint8Array | string>;
}

async function fetched(name: string): Promise<string> {
  return (await fetch(name)).text();
}

async function scenarioText(): Promise<string> {
  const { text, omitted } = await engine.toScenario(workspace.value);
  if (omitted.length > 0) message.value = `Keep ${omitted.join(", ")} beside the scenario: it can hold only text.`;
  return text;
}

/** An export repeats the run, and ends where the user stopped it. */
function stoppedAt(): number | undefined {
  const stop = outcome.value?.run.report.stop;
  return stop?.reason === "interrupted" ? stop.time : undefined;
}

export const EXPORTS: readonly Download[] = [
  {
    label: "Conversions (CSV)",
    file: "conversions.csv",
    make: () => engine.exportText(workspace.value, "csv", stoppedAt()),
  },
  {
    label: "Waveforms (VCD)",
    file: "waveforms.vcd",
    make: () => engine.exportText(workspace.value, "vcd", stoppedAt()),
  },
  { label: "Scenario (YAML)", file: "scenario.yaml", make: scenarioText },
  {
    label: "Report (HTML)",
    file: "report.html",
    make: async () =>
      engine.exportReport(workspace.value, await fetched("report.js"), await fetched("report.css"), stoppedAt()),
  },
];

/** The file in the editor. */
export function fileDownloads(): Download[] {
  const path = openFile.value;
  return path ? [{ label: baseName(path), file: baseName(path), make: async () => textOf(path) }] : [];
}

export async function download({ file, make }: Download): Promise<void> {
  const href = URL.createObjectURL(new Blob([(await make()) as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
