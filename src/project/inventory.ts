// From what the user names to the files of a build, and its settings.

import picomatch from "picomatch";
import { InputError } from "../core/index.ts";
import type { Abi } from "../cpu/index.ts";
import { definesMain } from "./c-text.ts";
import type { BuildSettings } from "./firmware.ts";
import type { Description } from "./formats/description.ts";
import { readEclipseProject } from "./formats/eclipse.ts";
import { type CompilerOptions, NO_OPTIONS } from "./formats/options.ts";
import { buildsLibrary, readPjtProject } from "./formats/pjt.ts";
import { extensionOf, isInside, nameOf, parentOf, relativePath, resolvePath } from "./paths.ts";
import { TiPackages } from "./ti/packages.ts";
import { PROJECT_LIMITS, type Tree } from "./tree.ts";
import { listed } from "./wording.ts";

export interface Inventory {
  /** The folder of a project. Absent if only files were named. */
  readonly root?: string;
  /** C, C++, assembly, libraries, linker files and a kernel's configuration. */
  readonly files: readonly string[];
  /** Those that the user named one by one. */
  readonly named: ReadonlySet<string>;
  /** Those that `--exclude` took away. */
  readonly excluded: readonly string[];
  /** For one of `files`, or else the project's own. The include folders are those found on this machine. */
  readonly optionsOf: (file?: string) => CompilerOptions;
  readonly libraryDirs: readonly string[];
  readonly projectFile?: string;
  readonly description?: Description;
  readonly abi: Abi;
  /** The names of files that the project lists, and that are not on this machine. */
  readonly absent: readonly string[];
  /** Likewise its include folders, by their paths. */
  readonly absentDirs: readonly string[];
  readonly ti: TiPackages;
  readonly notes: readonly string[];
}

type Contents = Omit<Inventory, "named" | "excluded" | "ti">;

const PLAIN_FOLDER: Contents = {
  files: [],
  optionsOf: () => NO_OPTIONS,
  libraryDirs: [],
  abi: "coff",
  absent: [],
  absentDirs: [],
  notes: [],
};

const BUILT = /\.(c|cpp|cc|cxx|asm|cmd|lib|l28|tcf|cdb|cfg)$/i;
const PROJECT_FILE = /^\.cproject$|^\.cdtbuild$|\.pjt$/i;
/** Where builds leave their own assembly and linker files. */
const OUTPUT_FOLDER = /(^|\/)(debug|release)\//i;
const RANKS: Readonly<Record<string, number>> = { ".cproject": 0, ".cdtbuild": 1, ".pjt": 2 };

export function isCpp(file: string): boolean {
  return /\.(cpp|cc|cxx)$/i.test(file);
}

/** A file that the user names may have no extension, or that of plain text. */
export function isC(file: string): boolean {
  return extensionOf(file) === ".c" || !BUILT.test(file);
}

export function projectFileIn(tree: Tree, folder: string): boolean {
  return tree.list(folder).some(({ name }) => PROJECT_FILE.test(name) && tree.kind(resolvePath(folder, name)));
}

/** A folder's project file. One further down counts if the folder has no program of its own. */
function findProjectFile(tree: Tree, folder: string, main: string | undefined): string | undefined {
  const isLibrary = (file: string): boolean =>
    extensionOf(file) === ".pjt"
      ? buildsLibrary(tree.source(file).text)
      : /artifactExtension="(lib|l28|a)"/i.test(tree.source(file).text);
  const all = tree.filesUnder(folder, PROJECT_FILE).filter((file) => !isLibrary(file));
  const best = all.filter(
    (file) =>
      !all.some((other) => parentOf(other) === parentOf(file) && RANKS[extensionOf(other)] < RANKS[extensionOf(file)]),
  );
  const own = best.filter((file) => parentOf(file) === folder);
  let candidates = own.length > 0 ? own : best;
  const narrow = (test: (file: string) => boolean): void => {
    if (candidates.length > 1 && candidates.some(test)) candidates = candidates.filter(test);
  };
  if (main !== undefined)
    narrow((file) => [folder, tree.cwd].some((base) => isInside(resolvePath(base, main), parentOf(file))));
  narrow((file) => nameOf(file).toLowerCase() === `${nameOf(folder).toLowerCase()}.pjt`);
  if (candidates.length <= 1) return candidates[0];
  const topLevel = tree.list(folder).filter(({ name, kind }) => kind === "file" && extensionOf(name) === ".c");
  if (own.length === 0 && topLevel.some(({ name }) => definesMain(tree.source(resolvePath(folder, name)).text)))
    return undefined;
  const names = candidates.map((file) => tree.shown(extensionOf(file) === ".pjt" ? file : parentOf(file)));
  const more = names.length > 12 ? `, and ${names.length - 12} more` : "";
  throw new InputError(
    `this folder holds several projects. Name one of: ${names.slice(0, 12).join(", ")}${more}`,
    tree.shown(folder),
  );
}

function filesIn(tree: Tree, folder: string): string[] {
  const isOutput = (file: string): boolean =>
    extensionOf(file) !== ".c" && OUTPUT_FOLDER.test(relativePath(folder, file));
  return tree.filesUnder(folder, BUILT).filter((file) => !isOutput(file));
}

function fromProject(tree: Tree, ti: TiPackages, file: string, config: string | undefined): Contents {
  const folder = parentOf(file);
  const description = (extensionOf(file) === ".pjt" ? readPjtProject : readEclipseProject)(tree, file, config);
  const { builds, configuration, configurations, abi } = description;
  const locate = (path: string, kind: "file" | "folder"): string | undefined =>
    tree.find(path, kind) ?? tree.findNearby(path, folder, kind) ?? ti.locate(path, kind);
  /** Each file's path within the project. */
  const aliases = new Map<string, string>();
  const enter = (path: string, alias: string): void => {
    if (builds?.(alias) !== false) aliases.set(path, alias);
  };
  for (const path of builds ? filesIn(tree, folder) : []) enter(path, relativePath(folder, path));
  const absent: string[] = [];
  const movedFiles: string[] = [];
  /** A `.pjt` outlives a tidying of its folders. */
  const moved = (path: string): string | undefined => {
    const [only, ...rivals] = filesIn(tree, folder).filter(
      (each) => nameOf(each).toLowerCase() === nameOf(path).toLowerCase(),
    );
    if (only === undefined || rivals.length > 0) return undefined;
    movedFiles.push(tree.shown(only));
    return only;
  };
  for (const { path, alias, folder: isFolder } of description.listed) {
    if ((!isFolder && !BUILT.test(path)) || builds?.(alias) === false) continue;
    const found = locate(path, isFolder ? "folder" : "file") ?? (builds ? undefined : moved(path));
    if (!found) absent.push(nameOf(path));
    else if (!isFolder) enter(found, alias);
    else for (const inner of filesIn(tree, found)) enter(inner, `${alias}/${relativePath(found, inner)}`);
  }

  // What is nearby may only share the name `include`, so TI's folder comes after it, not in its place.
  const folders = new Map<string, string[]>();
  const foldersFor = (dir: string): string[] => {
    const exact = tree.find(dir, "folder");
    if (exact) return [exact];
    if (!folders.has(dir))
      folders.set(
        dir,
        [tree.findNearby(dir, folder, "folder"), ti.locate(dir, "folder")].flatMap((each) => each ?? []),
      );
    return folders.get(dir) ?? [];
  };
  const libraryDirs = [folder, ...description.libraryDirs.flatMap(foldersFor)];
  for (const library of description.libraries) {
    const onPath = libraryDirs.flatMap((dir) => tree.find(resolvePath(dir, nameOf(library)), "file") ?? []);
    const found = BUILT.test(library) ? (locate(library, "file") ?? onPath.at(0)) : undefined;
    if (found) aliases.set(found, "");
    else absent.push(nameOf(library));
  }
  const optionsOf = (path: string = ""): CompilerOptions => {
    const options = description.optionsOf(aliases.get(path) ?? "");
    return { ...options, includeDirs: options.includeDirs.flatMap(foldersFor) };
  };
  const absentDirs = description.optionsOf("").includeDirs.filter((dir) => foldersFor(dir).length === 0);

  const others = configurations.filter((each) => each !== configuration).map(({ name }) => name);
  const choice = config === undefined && others.length > 0 ? ` (--config chooses ${others.join(" or ")})` : "";
  const notes = [
    `Built as ${tree.shown(file)} says${configuration.name ? ` for ${configuration.name}` : ""}${choice}.`,
  ];
  if (movedFiles.length > 0)
    notes.push(`Found by name, as they are not where the project file says: ${listed(movedFiles)}.`);
  const files = [...aliases.keys()];
  return { files, optionsOf, libraryDirs, projectFile: file, description, abi, absent, absentDirs, notes };
}

/** The one folder that a zip's contents are wrapped in, as they usually are. */
function unwrapped(tree: Tree, folder: string): string {
  const entries = tree.list(folder).filter(({ name }) => name !== "__MACOSX");
  return entries.length === 1 && entries[0].kind === "folder"
    ? unwrapped(tree, resolvePath(folder, entries[0].name))
    : folder;
}

function fromFolder(tree: Tree, ti: TiPackages, path: string, { config, main }: BuildSettings): Contents {
  const isZip = extensionOf(path) === ".zip" && tree.kind(path) === "file";
  if (isZip) tree.mount(path);
  const root = isZip ? unwrapped(tree, path) : tree.kind(path) === "folder" ? path : parentOf(path);
  const file = PROJECT_FILE.test(nameOf(path)) ? path : findProjectFile(tree, root, main);
  const project = file === undefined ? undefined : fromProject(tree, ti, file, config);
  if (project?.files.some((each) => (isC(each) || isCpp(each)) && !ti.holds(each))) return { ...project, root };
  const notes =
    file === undefined ? [] : [`${tree.shown(file)} leads to no C file here, so the folder's own were built.`];
  return { ...PLAIN_FOLDER, ...project, root, files: filesIn(tree, root), notes };
}

function excluder(tree: Tree, globs: readonly string[]): (file: string) => boolean {
  const patterns = globs.flatMap((glob) => {
    const plain = glob.replaceAll("\\", "/").replace(/^\.\/|\/+$/g, "");
    if (plain === "") throw new InputError("--exclude needs a name or a pattern");
    return [plain, `**/${plain}`, `**/${plain}/**`];
  });
  const matches = picomatch(patterns, { dot: true, nocase: true });
  const literal = globs.map((glob) => resolvePath(tree.cwd, glob));
  return (file) => matches(file.replace(/^[^/]*\//, "")) || literal.some((path) => isInside(file, path));
}

function existing(tree: Tree, given: string): string {
  const found = tree.find(resolvePath(tree.cwd, given));
  if (found === undefined) throw new InputError("there is no such file or folder", given);
  return found;
}

export function takeInventory(tree: Tree, settings: BuildSettings): Inventory {
  const { sources = [], includeDirs = [], exclude = [], config } = settings;
  const paths = sources.length > 0 ? sources.map((given) => existing(tree, given)) : [tree.cwd];
  const isWhole = (path: string): boolean =>
    tree.kind(path) === "folder" || extensionOf(path) === ".zip" || PROJECT_FILE.test(nameOf(path));
  const [first, ...moreFolders] = paths.filter(isWhole);
  const loose = paths.filter((path) => !isWhole(path));
  const stray = [
    ...loose.filter((path) => !BUILT.test(path) && !["", ".h", ".txt"].includes(extensionOf(path))),
    ...moreFolders.filter((path) => tree.kind(path) !== "folder"),
  ][0];
  if (stray)
    throw new InputError("a source is a C file, a folder, or one .cproject, .pjt, .zip or .yaml", tree.shown(stray));

  const ti = new TiPackages(tree, settings.ti ?? []);
  const base = first === undefined ? PLAIN_FOLDER : fromFolder(tree, ti, first, settings);
  if (config !== undefined && !base.description)
    throw new InputError("--config needs a project file, and there is none");
  const dirs = includeDirs.map((dir) => {
    const found =
      tree.find(resolvePath(tree.cwd, dir), "folder") ??
      (base.root && tree.find(resolvePath(base.root, dir), "folder"));
    if (!found) throw new InputError(`-I ${dir}: there is no such folder`);
    return found;
  });
  const isExcluded = exclude.length > 0 ? excluder(tree, exclude) : (): boolean => false;
  const headers = loose.filter((path) => extensionOf(path) === ".h");
  const named = loose.filter((path) => !headers.includes(path));
  const all = [...new Set([...named, ...base.files, ...moreFolders.flatMap((folder) => filesIn(tree, folder))])];
  const files = all.filter((file) => !isExcluded(file));
  if (files.length > PROJECT_LIMITS.cFiles) {
    throw new InputError(
      `there are more than ${PROJECT_LIMITS.cFiles} source files: name one project, or use --exclude`,
    );
  }
  const unused = exclude.filter((glob) => !all.some(excluder(tree, [glob])));
  return {
    ...base,
    files,
    named: new Set(named),
    excluded: all.filter(isExcluded),
    optionsOf(file) {
      const options = base.optionsOf(file);
      return { ...options, includeDirs: [...dirs, ...options.includeDirs, ...headers.map(parentOf), ...moreFolders] };
    },
    ti,
    notes: [...base.notes, ...unused.map((glob) => `--exclude ${glob} matches no source.`)],
  };
}
