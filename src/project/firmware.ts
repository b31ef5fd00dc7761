// What goes into a build and what comes out.

import type { Diagnostic, SourceFile } from "../core/index.ts";
import type { Program } from "../cpu/index.ts";
import type { BuildCache } from "./cache.ts";
import type { FileSystem, Snapshot } from "./file-system.ts";

/** Plain data, so that it can be sent to a worker together with a `Snapshot`. */
export interface BuildSettings {
  /** C files, or one folder, `.cproject`, `.pjt` or `.zip`. None means the whole of the file system's `cwd`. */
  readonly sources?: readonly string[];
  /** `-I` */
  readonly includeDirs?: readonly string[];
  /** `-D`: `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** `--exclude`: globs for files or folders, at any depth. */
  readonly exclude?: readonly string[];
  /** `--config`: a build configuration of the project file. */
  readonly config?: string;
  /** `--main`: the file whose `main` runs. */
  readonly main?: string;
  /** `--call`: the functions that a snippet calls, in order. */
  readonly call?: readonly string[];
  /** Texts that stand in for files, by the paths in `Firmware.sources`: an editor's changes, or standard input. */
  readonly edits?: Readonly<Record<string, string>>;
}

export interface BuildRequest extends BuildSettings {
  readonly files: FileSystem;
  /** With the same one again, only the files that changed are compiled. */
  readonly cache?: BuildCache;
}

export interface Firmware {
  /** Absent if any diagnostic is an error. */
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
  /** A sentence for each thing that was assumed or chosen. */
  readonly notes: readonly string[];
  /** The user's C files, headers and linker files that were used. The file that holds `main` is first. */
  readonly sources: readonly SourceFile[];
  /** The `main` is ours, around the user's statements or functions. Such a run needs `assumeStart`. */
  readonly snippet: boolean;
  readonly snapshot: Snapshot;
}
