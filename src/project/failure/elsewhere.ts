// What a build lacks is often close by: in a file that it leaves out, a header that it does not include, or the next
// folder of the workspace. Nothing is taken from there unasked, but the message says where it is.

import type { Diagnostic } from "../../core/index.ts";
import { declaresName, definitionLine } from "../c-text.ts";
import type { Inventory } from "../inventory.ts";
import { nameOf, parentOf, resolvePath } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { listed } from "../wording.ts";
import { type Cause, namesOf } from "./obstacles.ts";

/** The folder above may be a whole home folder, so the search is short. */
const NEIGHBOUR_DEPTH = 3;
const MOST_FOLDERS = 400;

const argument = (path: string): string => (path.includes(" ") ? `"${path}"` : path);

/** One error for all the headers that were not found. */
export function headersError(errors: readonly Diagnostic[]): Diagnostic | undefined {
  const lost = errors.filter(({ missing }) => missing?.kind === "header");
  return lost.length > 1 ? { ...lost[0], message: `cannot find the headers ${namesOf(lost)}` } : lost.at(0);
}

export class Elsewhere {
  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {}

  /** Names that are defined by C files that the build leaves out. */
  definitions(names: readonly string[], first?: Diagnostic): Cause | undefined {
    const { tree } = this;
    const { root, files, named, excluded, projectFile } = this.inventory;
    const others = this.near(/\.c$/i).filter((path) => !files.includes(path));
    const definers = names.map((name) => others.filter((path) => definitionLine(tree.source(path).text, name)));
    if (definers.some((paths) => paths.length === 0)) return undefined;
    const shown = (paths: readonly string[]): string[] => [...new Set(paths)].map((path) => tree.shown(path));
    const chosen = shown(definers.map(([path]) => path));
    const rivals = shown(definers.flat()).filter((path) => !chosen.includes(path));
    const isExcluded = definers.some(([path]) => excluded.includes(path));
    const who = isExcluded ? "--exclude" : projectFile ? nameOf(projectFile) : "the command";
    const message = `${listed(names)} ${names.length > 1 ? "are" : "is"} defined in ${listed(chosen)}, which ${who} leaves out of the build.`;
    const sources = [...shown([...(root ? [root] : []), ...named]), ...chosen].map(argument);
    const fix = isExcluded
      ? "Take back that --exclude."
      : `Name ${chosen.length > 1 ? "them" : "it"} too: adc2833x run ${sources.join(" ")}${rivals.length > 0 ? `\nAnother definition is in ${listed(rivals)}.` : ""}`;
    return { diagnostic: { severity: "error", message, fix, place: first?.place } };
  }

  /** Headers that no include path leads to. */
  headers(errors: readonly Diagnostic[]): Cause | undefined {
    const error = headersError(errors);
    const folders = errors.flatMap(({ missing }) =>
      missing?.kind === "header" ? [this.folderWith(missing.name)] : [],
    );
    if (!error || folders.includes(undefined)) return undefined;
    const known = [...new Set(folders.map((folder) => this.tree.shown(folder as string)))];
    const fix = `Try ${known.map((folder) => `-I ${argument(folder)}`).join(" ")}, or name ${known.length > 1 ? "those folders" : "that folder"} as a source too.`;
    return { diagnostic: { ...error, fix } };
  }

  /** With the header that declares it, if there is just one. */
  withHeader(error: Diagnostic): Diagnostic {
    if (error.missing?.kind !== "identifier" || error.fix) return error;
    const { name } = error.missing;
    const found = this.near(/\.h$/i).filter((path) => declaresName(this.tree.source(path).text, name));
    return found.length === 1 ? { ...error, fix: `#include "${nameOf(found[0])}" // it declares ${name}` } : error;
  }

  /** In the project's folder, and beside each file of the build. */
  private near(wanted: RegExp): string[] {
    const { tree } = this;
    const { root, files, ti } = this.inventory;
    const folders = new Set(files.filter((file) => !ti.holds(file)).map(parentOf));
    const beside = [...folders].flatMap((folder) =>
      tree
        .list(folder)
        .flatMap(({ name, kind }) => (kind === "file" && wanted.test(name) ? resolvePath(folder, name) : [])),
    );
    return [...new Set([...(root ? tree.filesUnder(root, wanted) : []), ...beside])].filter((path) =>
      tree.isReadable(path),
    );
  }

  /** The nearest one, in the project's folder or those beside it. */
  private folderWith(header: string): string | undefined {
    const { tree } = this;
    const own = this.inventory.root ?? parentOf(this.inventory.files[0]);
    const folders = new Map([
      [own, 0],
      [parentOf(own), 0],
    ]);
    for (const [folder, depth] of folders) {
      if (tree.find(resolvePath(folder, header), "file")) return folder;
      for (const { name, kind, link } of depth < NEIGHBOUR_DEPTH ? tree.list(folder) : []) {
        const path = resolvePath(folder, name);
        if (kind === "folder" && !link && !name.startsWith(".") && folders.size < MOST_FOLDERS && !folders.has(path))
          folders.set(path, depth + 1);
      }
    }
    return undefined;
  }
}
