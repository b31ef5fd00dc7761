// Choosing a linked program in place of the source, and finding the sources that it was built from.

import { BINARY_LIMITS, type Located, readBinary } from "../binary/index.ts";
import { InputError, partNamedIn, type SourceFile } from "../core/index.ts";
import type { BuildSettings, Firmware } from "./firmware.ts";
import { extensionOf, nameOf, parentOf, relativePath, resolvePath, stepsOf } from "./paths.ts";
import type { Tree } from "./tree.ts";
import { listed } from "./wording.ts";

const SOURCE_FILE = /\.(c|h|cpp|cc|cxx|hpp|asm|inl)$/i;
const PROJECT_FILE = /^\.(cproject|project|cdtbuild)$|\.pjt$/i;
/** A build's folder is at most this far below its project. */
const BUILD_DEPTH = 2;
/** They shape a build, and a binary has been built. */
const BUILD_FLAGS = { includeDirs: "-I", defines: "-D", exclude: "--exclude", main: "--main", call: "--call" } as const;

export const isBinary = (path: string): boolean => extensionOf(path) === ".out";

function existing(tree: Tree, given: string, ...bases: string[]): string {
  const [found] = [tree.cwd, ...bases].flatMap((base) => tree.find(resolvePath(base, given)) ?? []);
  if (found === undefined) throw new InputError("there is no such file or folder", given);
  return found;
}

/** The folder that a source stands for. A zip becomes one. */
function folderOf(tree: Tree, given: string | undefined): string {
  const path = given === undefined ? tree.cwd : existing(tree, given);
  if (extensionOf(path) === ".zip" && tree.kind(path) === "file") tree.mount(path);
  return tree.kind(path) === "folder" ? path : parentOf(path);
}

function binaryIn(tree: Tree, folder: string, config: string | undefined): string {
  let found = tree.filesUnder(folder, /\.out$/i);
  const narrow = (test: (path: string) => boolean): void => {
    if (found.some(test)) found = found.filter(test);
  };
  const builtFor = (name: string) => (path: string) => nameOf(parentOf(path)).toLowerCase() === name.toLowerCase();
  if (config !== undefined) found = found.filter(builtFor(config));
  narrow((path) => !partNamedIn(relativePath(folder, path))?.family);
  if (new Set(found.map((path) => parentOf(parentOf(path)))).size === 1) narrow(builtFor("Debug"));
  narrow((path) => nameOf(path).toLowerCase() === `${nameOf(folder).toLowerCase()}.out`);
  if (found.length === 1) return found[0];
  const reason =
    found.length === 0
      ? `there is no .out here${config === undefined ? "" : ` for ${config}`}. Build the project in Code Composer Studio, or leave out --binary`
      : `there are several linked programs. Name one of: ${listed(found.map((path) => tree.shown(path)))}`;
  throw new InputError(reason, tree.shown(folder) || ".");
}

/** The linked program that the user asked for, if any. */
export function chosenBinary(tree: Tree, { sources = [], binary, config }: BuildSettings): string | undefined {
  const named = sources.find(isBinary);
  if (named !== undefined && tree.kind(existing(tree, named)) === "file") {
    if (sources.length > 1 || typeof binary === "string")
      throw new InputError("give a .out alone: it holds the whole program", named);
    return existing(tree, named);
  }
  if (!binary) return undefined;
  const folder = folderOf(tree, sources[0]);
  const path = binary === true ? folder : existing(tree, binary, folder);
  return tree.kind(path) === "file" ? path : binaryIn(tree, path, config);
}

/** Finds the files that DWARF names by their paths on another machine: the one whose path ends most alike. */
class Sources {
  readonly used: SourceFile[] = [];
  private readonly root: string;
  private readonly located: Map<string, Located> = new Map();
  private all: string[] | undefined;

  constructor(
    private readonly tree: Tree,
    binary: string,
  ) {
    const folders = [parentOf(binary)];
    while (folders.length <= BUILD_DEPTH) folders.push(parentOf(folders.at(-1) as string));
    const project = folders.find((folder) => tree.list(folder).some(({ name }) => PROJECT_FILE.test(name)));
    this.root = project ?? folders[/debug|release|flash|ram/i.test(nameOf(folders[0])) ? 1 : 0];
  }

  locate(written: string): Located {
    const located = this.located.get(written) ?? this.read(written);
    this.located.set(written, located);
    return located;
  }

  private read(written: string): Located {
    const steps = stepsOf(resolvePath("/", written.replace(/^[a-z]:/i, "")));
    try {
      const path = SOURCE_FILE.test(written) ? this.find(steps) : undefined;
      const source = path === undefined ? undefined : this.tree.source(path);
      if (source && !this.used.includes(source)) this.used.push(source);
      if (source) return { path: source.path, lines: source.text.split("\n") };
    } catch (error) {
      // A binary runs without its sources.
      if (!(error instanceof InputError)) throw error;
    }
    return { path: steps.at(-1) ?? written };
  }

  private find(steps: readonly string[]): string | undefined {
    const { tree, root } = this;
    if (!this.all) {
      this.all = [];
      this.all = tree.filesUnder(root, SOURCE_FILE);
    }
    const wanted = steps.map((step) => step.toLowerCase()).reverse();
    const likeness = (path: string): number => {
      const differs = stepsOf(path.toLowerCase())
        .reverse()
        .findIndex((step, i) => step !== wanted[i]);
      return differs < 0 ? wanted.length : differs;
    };
    const named = this.all.filter((path) => nameOf(path).toLowerCase() === wanted[0]);
    return named.sort((a, b) => likeness(b) - likeness(a)).at(0) ?? tree.findNearby(steps.join("/"), root, "file");
  }
}

/** `why` says how it came to be chosen, if the user did not ask for it. */
export function binaryFirmware(tree: Tree, path: string, settings: BuildSettings, why?: string): Firmware {
  const shown = tree.shown(path);
  const sources = new Sources(tree, path);
  const read = readBinary(tree.bytes(path, BINARY_LIMITS.fileBytes), shown, (file) => sources.locate(file));
  const binary = { path: shown, why, moved: read.program ? read.moved : [] };
  if (!read.program)
    return { binary, diagnostics: [read.refusal], notes: [], sources: [], snippet: false, snapshot: tree.snapshot };
  const { program } = read;
  const main = program.functions.find(({ name }) => name === "main");
  const first = main && program.place(main.site)?.file;
  const unused = Object.entries(BUILD_FLAGS).flatMap(([name, flag]) =>
    settings[name as keyof typeof BUILD_FLAGS]?.length ? flag : [],
  );
  return {
    ...{ program, binary, diagnostics: [], snippet: false, snapshot: tree.snapshot },
    notes: [
      ...read.notes,
      ...(unused.length > 0 ? [`${listed(unused)} cannot change a program that is already linked.`] : []),
    ],
    sources: sources.used.toSorted((a, b) => Number(b.path === first) - Number(a.path === first)),
  };
}

/** The project's linked program, if the source needs what we cannot build and that program can run. */
export function withFallback(tree: Tree, built: Firmware, settings: BuildSettings): Firmware {
  const { binary, needs } = built.obstacle ?? {};
  if (binary === undefined) return built;
  try {
    return binaryFirmware(tree, binary, settings, needs);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...built, notes: [...built.notes, `The linked program cannot run either. ${error.message}.`] };
  }
}
