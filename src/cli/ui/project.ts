// The files that the workbench is given: those that a build of the source reads, its linked program, and no others.

import { statSync } from "node:fs";
import { pack } from "../../analysis/index.ts";
import { InputError } from "../../core/index.ts";
import { BuildCache, buildFirmware, type FileSystem } from "../../project/index.ts";
import type { RunSettings } from "../../settings/index.ts";
import type { Workspace } from "../../simulation/index.ts";
import { Simulation } from "../../simulation/index.ts";
import { diskFileSystem } from "../disk.ts";

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

export class ServedProject {
  private readonly cache: BuildCache = new BuildCache();
  private packed: string = "";
  private stamps: Map<string, string> = new Map();
  private count: number = 0;

  /** Throws if the source or a setting cannot be used at all. */
  constructor(
    private readonly title: string,
    private readonly settings: RunSettings,
  ) {
    this.load(true);
  }

  /** Changes whenever a file does. */
  get version(): number {
    if ([...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp)) this.load(false);
    return this.count;
  }

  get workspace(): string {
    return `${this.version} ${this.packed}`;
  }

  private load(strictly: boolean): void {
    const disk = diskFileSystem();
    const files: Record<string, Uint8Array | string | null> = {};
    const stamps = new Map<string, string>();
    const watched: FileSystem = {
      cwd: disk.cwd,
      kind(path) {
        const kind = disk.kind(path);
        if (kind) files[kind === "folder" ? `${path}/` : path] ??= null;
        else stamps.set(path, stampOf(path));
        return kind;
      },
      list(folder) {
        stamps.set(folder, stampOf(folder));
        return disk.list(folder);
      },
      read(path, limit) {
        stamps.set(path, stampOf(path));
        files[path] = disk.read(path, limit);
        return files[path];
      },
    };
    try {
      new Simulation({ ...this.settings, files: watched, cache: this.cache });
    } catch (error) {
      // The page meets the same fault in the files read so far, and shows it.
      if (strictly || !(error instanceof InputError)) throw error;
    }
    try {
      // So that the page can switch to the project's linked program.
      if (!this.settings.binary) buildFirmware({ sources: this.settings.sources, binary: true, files: watched });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const workspace: Workspace = { format: 1, title: this.title, cwd: disk.cwd, files, settings: this.settings };
    const packed = pack(workspace);
    if (packed !== this.packed) this.count++;
    this.packed = packed;
    this.stamps = stamps;
  }
}
