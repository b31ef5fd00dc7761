import type { FileContents } from "../project/index.ts";
import type { RunSettings } from "../settings/index.ts";

/** All that a run needs, as plain data. The workbench is given one, and stores it in the browser. */
export interface Workspace {
  readonly format: 1;
  readonly title: string;
  readonly cwd: string;
  /** As they were opened. Changes made in the editor are among the settings' `edits`. */
  readonly files: FileContents;
  readonly settings: RunSettings;
}
