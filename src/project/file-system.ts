import { InputError } from "../core/index.ts";
import { nameOf, parentOf, resolvePath } from "./paths.ts";

export interface FolderEntry {
  readonly name: string;
  /** Of the target, for a link. */
  readonly kind: "file" | "folder";
  /** A symbolic link. A search follows only a few in a row, since they may form a loop. */
  readonly link?: boolean;
}

/** Synchronous and read-only. Every path handed to it is absolute and normalised, with forward slashes. */
export interface FileSystem {
  /** Where the user's relative paths start: `/home/me/work`, `C:/work`. */
  readonly cwd: string;
  /** Undefined if nothing is there. */
  kind(path: string): "file" | "folder" | undefined;
  /** In any order. Empty if the folder cannot be listed. */
  list(folder: string): readonly FolderEntry[];
  /** Throws an `InputError` if the file cannot be read, or is longer than `limit` bytes. */
  read(path: string, limit: number): Uint8Array | string;
}

/**
 * Contents by path. Null stands for a file that exists but was not copied, or for a folder if the path ends in `/`.
 */
export type FileContents = Readonly<Record<string, Uint8Array | string | null>>;

/** What a build saw. It survives `structuredClone`, and `memoryFileSystem(files, cwd)` builds the same again. */
export interface Snapshot {
  readonly cwd: string;
  readonly files: FileContents;
}

/** Relative paths in `files` start at `cwd`. */
export function memoryFileSystem(files: FileContents, cwd: string = "/"): FileSystem {
  const contents = new Map<string, Uint8Array | string | null>();
  const folders = new Map<string, Map<string, FolderEntry>>([[cwd, new Map()]]);

  const enter = (path: string, kind: FolderEntry["kind"]): void => {
    if (kind === "folder" && !folders.has(path)) folders.set(path, new Map());
    const [parent, name] = [parentOf(path), nameOf(path)];
    if (parent === path || folders.get(parent)?.has(name)) return;
    enter(parent, "folder");
    folders.get(parent)?.set(name, { name, kind });
  };
  for (const [given, content] of Object.entries(files)) {
    const path = resolvePath(cwd, given);
    const kind = given.endsWith("/") ? "folder" : "file";
    if (kind === "file") contents.set(path, content);
    enter(path, kind);
  }

  return {
    cwd,
    kind: (path) => (contents.has(path) ? "file" : folders.has(path) ? "folder" : undefined),
    list: (folder) => [...(folders.get(folder)?.values() ?? [])],
    read(path, limit) {
      const content = contents.get(path) ?? undefined;
      if (content === undefined) throw new InputError("this file is not among those that were loaded", path);
      if (content.length > limit) throw new InputError(`the file is larger than ${limit / 2 ** 20} MiB`, path);
      return content;
    },
  };
}

/** `base` with these texts in place of its files, or beside them. */
export function withTexts(base: FileSystem, texts: Readonly<Record<string, string>> = {}): FileSystem {
  if (Object.keys(texts).length === 0) return base;
  const top = memoryFileSystem(texts, base.cwd);
  return {
    cwd: base.cwd,
    kind: (path) => base.kind(path) ?? top.kind(path),
    list: (folder) => [
      ...new Map([...top.list(folder), ...base.list(folder)].map((entry) => [entry.name, entry])).values(),
    ],
    read: (path, limit) => (top.kind(path) === "file" ? top : base).read(path, limit),
  };
}

/** The kinds of file that a build may read. The rest of an archive or a dropped folder is left alone. */
export const USEFUL_FILE =
  /\.(c|h|cpp|cc|cxx|inc|inl|def|tab|dat|txt|asm|cmd|pjt|ini|opt|lib|cir|net|sp|sub|l28|out|cfg|tcf|cdb|ccxml|cproject|ccsproject|project|cdtbuild)$/i;
