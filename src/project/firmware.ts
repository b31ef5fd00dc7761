// What goes into a build and what comes out.

import type { Diagnostic, Place, SourceFile } from "../core/index.ts";
import type { Program } from "../cpu/index.ts";
import type { BuildCache } from "./cache.ts";
import type { FileSystem, Snapshot } from "./file-system.ts";

/** Plain data, so that it can be sent to a worker together with a `Snapshot`. */
export interface BuildSettings {
  /** C files, or one folder, `.cproject`, `.pjt` or `.zip`. None means the whole of the file system's `cwd`. */
  readonly sources?: readonly string[];
  /** `-I` */
  readonly includeDirs?: readonly string[];
  /** `--ti`: where TI's controlSUITE or C2000Ware is. None means the usual install folders. */
  readonly ti?: readonly string[];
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
  /** `--binary`: run this linked program, or with `true` the project's own. `false` never runs one in place of the source. */
  readonly binary?: boolean | string;
  /** Texts that stand in for files, by the paths in `Firmware.sources`: an editor's changes, or standard input. */
  readonly edits?: Readonly<Record<string, string>>;
}

export interface BuildRequest extends BuildSettings {
  readonly files: FileSystem;
  /** With the same one again, only the files that changed are compiled. */
  readonly cache?: BuildCache;
}

/** Why sources that TI's tools may well build cannot be built here. The program that those tools linked lacks nothing. */
export interface Obstacle {
  readonly kind: "c++" | "bios" | "simulink" | "assembly" | "ti-package" | "absent" | "library";
  /** To follow "The source needs": `SYS/BIOS`, `a C++ compiler, for main.cpp`. */
  readonly needs: string;
  /** The absolute path of the project's linked `.out`, if it has one for this chip. */
  readonly binary?: string;
}

export interface LinkedFile {
  readonly path: string;
  /** What the source needs, if that is why this runs in its place. */
  readonly why?: string;
  /** The functions that the sources no longer have where it says, which makes it stale. */
  readonly moved: readonly { readonly name: string; readonly place: Place }[];
}

export interface Firmware {
  /** Absent if any diagnostic is an error. */
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
  /** Given if the build failed, or is of no use, for want of something that the simulator lacks. */
  readonly obstacle?: Obstacle;
  /** Given if the program is a linked `.out`. */
  readonly binary?: LinkedFile;
  /** A sentence for each thing that was assumed or chosen. */
  readonly notes: readonly string[];
  /** The user's C files, headers and linker files that were used. The file that holds `main` is first. */
  readonly sources: readonly SourceFile[];
  /** The `main` is ours, around the user's statements or functions. Such a run needs an `AssumedStart`. */
  readonly snippet: boolean;
  /** The codes of findings that would be about what a snippet leaves out, and not about what it has. */
  readonly unjudged?: readonly string[];
  /** One of `sources` as it is stored, in its own encoding and with no repair. Absent where a binary runs. */
  stored?(path: string): Uint8Array | string;
  readonly snapshot: Snapshot;
}
