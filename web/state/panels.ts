// Which tabs are open, and which line is in view.

import { signal } from "@preact/signals";
import type { Line } from "../../src/debugger/index.ts";
import { filePaths, openFile } from "./bench.ts";

export const PANELS = ["Code", "Inputs", "Settings", "Planner", "Decode"] as const;
export const VIEWS = ["Results", "Debugger", "Registers", "Sequencer", "Histogram", "Spectrum", "Notes"] as const;

export const panel = signal<(typeof PANELS)[number]>("Code");
/** None at first, so that the timeline is all there is to look at. */
export const view = signal<(typeof VIEWS)[number] | undefined>(undefined);
export const revealed = signal<Line | undefined>(undefined);

export function reveal(line: Line, opensTab: boolean = true): void {
  if (!filePaths.value.includes(line.file)) return;
  if (opensTab) panel.value = "Code";
  openFile.value = line.file;
  revealed.value = { ...line };
}
