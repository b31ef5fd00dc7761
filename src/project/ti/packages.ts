// TI's controlSUITE and C2000Ware, where the user has them. Nothing is looked at until a build lacks something.

import { InputError, partNamedIn } from "../../core/index.ts";
import { definitionLine } from "../c-text.ts";
import { isInside, nameOf, parentOf, resolvePath, stepsOf } from "../paths.ts";
import { PROJECT_LIMITS, type Tree } from "../tree.ts";
import { isTiPath, libraryWith } from "./libraries.ts";

type Kind = "file" | "folder";

const PACKAGE = /^(controlSUITE|C2000Ware|c2000$)/i;
/** Most of a package is manuals, examples and other chips' files. */
const UNSEARCHED = /^(\.|~?docs?$|debug$|release$|boards$|training$|cla(_|math|$))|example/i;
/** As the last step of a path, these say nothing of which library it is. */
const COMMON_FOLDER = /^(inc(lude)?|s(ou)?rce?|lib|cmd|v\d.*)$/i;

function usualFolders(cwd: string): string[] {
  if (/^[A-Za-z]:/.test(cwd)) return ["C:/ti", "D:/ti", "C:/tidcs"];
  const home = /^\/(home|Users)\/[^/]+/.exec(cwd)?.[0];
  return [...(home ? [`${home}/ti`] : []), "/opt/ti", "/Applications/ti"];
}

/** Sorts as versions do, however TI spelt them: `v4.3`, `v142`, `v1_50_00_00`, `C2000Ware_5_02`. */
function versionOf(path: string): string {
  return [...path.matchAll(/(?:[/_]v|ware_)(\d[\d._]*)/gi)].at(-1)?.[1].replace(/\D/g, "") ?? "";
}

function newestFirst(a: string, b: string): number {
  return Number(versionOf(a) < versionOf(b)) - Number(versionOf(a) > versionOf(b));
}

const lowerSteps = (path: string): string[] => stepsOf(path.toLowerCase());

export class TiPackages {
  private readonly given: readonly string[];
  private found: readonly string[] | undefined;
  private index: Map<string, string[]> | undefined;

  constructor(
    private readonly tree: Tree,
    given: readonly string[],
  ) {
    this.given = given.map((dir) => {
      const found = tree.find(resolvePath(tree.cwd, dir), "folder");
      if (!found) throw new InputError(`--ti ${dir}: there is no such folder`);
      return found;
    });
  }

  get roots(): readonly string[] {
    const { tree, given } = this;
    this.found ??=
      given.length > 0
        ? given.flatMap((dir) => (this.packagesIn(dir).length > 0 ? this.packagesIn(dir) : dir))
        : usualFolders(tree.cwd)
            .filter((dir) => tree.kind(dir))
            .flatMap((dir) => (dir.endsWith("tidcs") ? dir : this.packagesIn(dir)));
    return this.found;
  }

  holds(path: string): boolean {
    return this.found?.some((root) => isInside(path, root)) ?? false;
  }

  /** What a path on the author's machine stands for: whatever here has the most of its ending. */
  locate(path: string, kind: Kind): string | undefined {
    if (this.given.length === 0 && !isTiPath(path)) return undefined;
    const steps = lowerSteps(path);
    // A path that does not look like TI's may be the author's own, so more of it has to agree.
    const least = !isTiPath(path) ? 3 : COMMON_FOLDER.test(nameOf(path)) ? 2 : 1;
    for (let first = 0; first <= steps.length - Math.max(least, 2); first++) {
      for (const root of this.roots) {
        const found = this.tree.find(resolvePath(root, stepsOf(path).slice(first).join("/")), kind);
        if (found) return found;
      }
    }
    const ranked = this.named(nameOf(path)).flatMap((candidate) => {
      const theirs = lowerSteps(candidate);
      const differs = steps.findIndex((_, i) => steps.at(-1 - i) !== theirs.at(-1 - i));
      const shared = steps.filter((step) => theirs.includes(step)).length;
      return differs >= least ? [{ candidate, merit: 100 * differs + shared }] : [];
    });
    const [best] = ranked.sort((a, b) => b.merit - a.merit);
    return best && this.tree.find(best.candidate, kind);
  }

  /** A header of one of TI's libraries that no include path leads to. `beside` are folders that are already in use. */
  header(name: string, beside: readonly string[]): string | undefined {
    const all = libraryWith(name) ? this.named(nameOf(name)) : [];
    const best = all.find((path) => beside.includes(parentOf(path))) ?? all.at(0);
    return best && this.tree.find(best, "file");
  }

  /** Some libraries come with their C, in a folder beside that of their headers. */
  sourceDefining(name: string, headerFolders: readonly string[]): string | undefined {
    const { tree } = this;
    return headerFolders
      .flatMap((folder) => tree.find(resolvePath(folder, "../source"), "folder") ?? [])
      .flatMap((folder) => tree.filesUnder(folder, /\.c$/i))
      .find((file) => definitionLine(tree.source(file).text, name) !== undefined);
  }

  private packagesIn(folder: string): string[] {
    return this.tree
      .list(folder)
      .filter(({ name, kind, link }) => kind === "folder" && PACKAGE.test(name) && !(link && /^c2000$/i.test(name)))
      .flatMap(({ name }) => this.tree.find(resolvePath(folder, name)) ?? [])
      .flatMap((path) => (/\/c2000$/i.test(path) ? this.packagesIn(path) : path))
      .sort(newestFirst);
  }

  /** The files and folders of this name, newest first. */
  private named(name: string): string[] {
    this.index ??= this.takeIndex();
    return (this.index.get(name.toLowerCase()) ?? []).toSorted(newestFirst);
  }

  private takeIndex(): Map<string, string[]> {
    const index = new Map<string, string[]>();
    const folders = [...this.roots];
    let entries = 0;
    for (const folder of folders) {
      for (const { name, kind, link } of entries < PROJECT_LIMITS.entries ? this.tree.list(folder) : []) {
        entries++;
        const isKit = nameOf(folder) === "development_kits" && !name.startsWith("~");
        if (kind === "folder" && (link || isKit || UNSEARCHED.test(name) || partNamedIn(name)?.family)) continue;
        const [key, path] = [name.toLowerCase(), resolvePath(folder, name)];
        if (!index.has(key)) index.set(key, []);
        index.get(key)?.push(path);
        if (kind === "folder") folders.push(path);
      }
    }
    return index;
  }
}
