// The user's files as a build sees them: names match in any letter case, and all that is looked at is remembered.

import type { Place, SourceFile } from "../core/index.ts";
import { decodeText, InputError } from "../core/index.ts";
import type { FileSystem, FolderEntry, Snapshot } from "./file-system.ts";
import { isInside, nameOf, parentOf, relativePath, resolvePath, stepsOf } from "./paths.ts";
import { mountZip } from "./zip.ts";

export const PROJECT_LIMITS = {
  fileBytes: 16 * 2 ** 20,
  zipBytes: 256 * 2 ** 20,
  /** Files and folders looked at in one project. */
  entries: 100_000,
  cFiles: 2_000,
  /** Symbolic links followed in a row. */
  links: 2,
} as const;

/** How far above a project a path from another machine is looked for. */
const NEARBY_LEVELS = 6;
const LONGEST_LINE = 500;

export class Tree {
  private files: FileSystem;
  private readonly seen: Record<string, Uint8Array | string | null> = {};
  private readonly listings: Map<string, readonly FolderEntry[]> = new Map();
  private readonly sources: Map<string, SourceFile> = new Map();
  private readonly edits: Map<string, string>;
  private readonly paths: Map<string, string> = new Map();

  /** With `showsAbsolute`, files outside the working folder keep their full paths in messages. */
  constructor(
    disk: FileSystem,
    edits: Readonly<Record<string, string>>,
    private readonly showsAbsolute: boolean,
  ) {
    const { seen } = this;
    const saw = (path: string, kind: FolderEntry["kind"] | undefined): void => {
      if (kind) seen[kind === "folder" ? `${path}/` : path] ??= null;
    };
    this.edits = new Map(Object.entries(edits).map(([path, text]) => [resolvePath(disk.cwd, path), text]));
    this.files = {
      cwd: disk.cwd,
      kind(path) {
        const kind = disk.kind(path);
        saw(path, kind);
        return kind;
      },
      list: (folder) => disk.list(folder),
      read(path, limit) {
        seen[path] = disk.read(path, limit);
        return seen[path];
      },
    };
  }

  get cwd(): string {
    return this.files.cwd;
  }

  get snapshot(): Snapshot {
    return { cwd: this.cwd, files: { ...this.seen } };
  }

  /** From now on the zip at `path` is a folder. */
  mount(path: string): void {
    this.files = mountZip(this.files, path, this.shown(path), this.bytes(path, PROJECT_LIMITS.zipBytes));
  }

  kind(path: string): FolderEntry["kind"] | undefined {
    return this.edits.has(path) ? "file" : this.files.kind(path);
  }

  /** The path as it is really spelt. */
  find(path: string, kind?: FolderEntry["kind"]): string | undefined {
    const exact = this.kind(path);
    if (exact) return !kind || exact === kind ? path : undefined;
    const parent = parentOf(path) === path || path.length > 1024 ? undefined : this.find(parentOf(path), "folder");
    const wanted = nameOf(path).toLowerCase().normalize();
    const entry = parent && this.list(parent).find(({ name }) => name.toLowerCase().normalize() === wanted);
    return parent && entry && (!kind || entry.kind === kind)
      ? this.confirmed(resolvePath(parent, entry.name))
      : undefined;
  }

  /** Looks for a path from another machine by its ending: in `root`, then in the folders above, as far as a repository's top. */
  findNearby(path: string, root: string, kind: FolderEntry["kind"]): string | undefined {
    const steps = stepsOf(path).filter((step) => step !== ".." && step !== ".");
    const bases = [root];
    for (let base = root; bases.length <= NEARBY_LEVELS && parentOf(base) !== base && !this.kind(`${base}/.git`); ) {
      base = parentOf(base);
      bases.push(base);
    }
    for (let first = 0; first < steps.length; first++) {
      // A lone name such as `include` says too little to be looked for outside the project.
      for (const base of first === steps.length - 1 ? [root] : bases) {
        const found = this.find(resolvePath(base, steps.slice(first).join("/")), kind);
        if (found) return found;
      }
    }
    return undefined;
  }

  /** In order of name, so that a build does not depend on the host. */
  list(folder: string): readonly FolderEntry[] {
    const entries = this.listings.get(folder) ?? this.files.list(folder).toSorted((a, b) => (a.name < b.name ? -1 : 1));
    this.listings.set(folder, entries);
    return entries;
  }

  /** The files for which `wanted` holds, shallowest first. Hidden folders hold an IDE's own files, and are left out. */
  filesUnder(root: string, wanted: RegExp): string[] {
    const found: string[] = [];
    const folders: [path: string, links: number][] = [[root, 0]];
    let entries = 0;
    for (const [folder, links] of folders) {
      for (const { name, kind, link } of this.list(folder)) {
        if (++entries > PROJECT_LIMITS.entries) {
          throw new InputError(
            `this folder holds more than ${PROJECT_LIMITS.entries} files: name one project`,
            this.shown(root),
          );
        }
        const path = resolvePath(folder, name);
        if (kind === "file" && wanted.test(name) && !name.startsWith("._")) found.push(this.confirmed(path));
        const skipped = /^(\.|__MACOSX$|node_modules$)/.test(name) || (link && links >= PROJECT_LIMITS.links);
        if (kind === "folder" && !skipped) folders.push([path, links + Number(link === true)]);
      }
    }
    return found;
  }

  shown(path: string): string {
    const isFar = stepsOf(path)[0] !== stepsOf(this.cwd)[0];
    return (this.showsAbsolute || isFar) && !isInside(path, this.cwd) ? path : relativePath(this.cwd, path);
  }

  /** Where a file that `source` gave really is. */
  pathOf(source: SourceFile): string | undefined {
    return this.paths.get(source.path);
  }

  /** Fit for a terminal. */
  lineAt({ file, line }: Place): string | undefined {
    const text = this.sources.get(this.paths.get(file) ?? "")?.text.split("\n", line)[line - 1];
    return text?.slice(0, LONGEST_LINE).replace(/(?!\t)\p{Cc}/gu, "\ufffd");
  }

  bytes(path: string, limit: number = PROJECT_LIMITS.fileBytes): Uint8Array | string {
    try {
      return this.edits.get(path) ?? this.files.read(path, limit);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, this.shown(path)) : error;
    }
  }

  source(path: string): SourceFile {
    const source = this.sources.get(path) ?? { path: this.shown(path), text: decodeText(this.bytes(path)) };
    this.sources.set(path, source);
    this.paths.set(source.path, path);
    return source;
  }

  /** For a file that is only searched, and so must not stop a build. */
  isReadable(path: string): boolean {
    try {
      return this.source(path) !== undefined;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Enters a path in the snapshot. */
  private confirmed(path: string): string {
    this.kind(path);
    return path;
  }
}
