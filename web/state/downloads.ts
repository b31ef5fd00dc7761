// What leaves the page as a file.

import { baseName } from "../names.ts";
import type { Changed } from "../worker/edited.ts";
import { editedPaths, message, openFile, originalOf, outcome, textOf, workspace } from "./bench.ts";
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

/** The file in the editor, and all that have been edited. */
export function fileDownloads(): Download[] {
  const changeOf = (path: string): Changed => ({ path, before: originalOf(path) ?? "", after: textOf(path) });
  const changes = editedPaths.value.map(changeOf);
  const singles = [...new Set([openFile.value, ...editedPaths.value])].filter(Boolean).map((path) => ({
    label: editedPaths.value.includes(path) ? `${baseName(path)}, edited` : baseName(path),
    file: baseName(path),
    make: () => engine.editedFile(changeOf(path)),
  }));
  if (changes.length === 0) return singles;
  const { cwd } = workspace.value;
  return [
    ...singles,
    { label: "Edited files (zip)", file: "edited.zip", make: () => engine.editedZip(changes, cwd) },
    { label: "Changes (patch)", file: "changes.patch", make: () => engine.editedPatch(changes, cwd) },
  ];
}

export async function download({ file, make }: Download): Promise<void> {
  const href = URL.createObjectURL(new Blob([(await make()) as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
