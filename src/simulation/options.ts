import type { BuildCache, FileContents, FileSystem } from "../project/index.ts";
import type { RunSettings } from "../settings/index.ts";

export interface SimulationOptions extends RunSettings {
  /** Sources, project files and recordings: their contents by path, or a file system to read them from. */
  readonly files: FileContents | FileSystem;
  /** With the same one again, only the files that changed are compiled. */
  readonly cache?: BuildCache;
}
