// Where a header comes from. The firmware's own copy wins, wherever in the project it is.

import { type IncludeResolver, standardHeader } from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import { builtInHeader } from "./built-in/headers.ts";
import type { Inventory } from "./inventory.ts";
import { isAbsolute, isInside, nameOf, parentOf, relativePath, resolvePath, stepsOf } from "./paths.ts";
import type { Tree } from "./tree.ts";
import { listed } from "./wording.ts";

/** A copy of a header of TI's compiler, which leans on that compiler's own run-time library. */
const TOOLCHAIN_HEADER = /<(linkage|_ti_config|sys\/_?\w+)\.h>|\b_CODE_ACCESS\b|\bTexas\s+Instruments\b/;

export class Includes {
  readonly notes: Set<string> = new Set();
  /** Whether the device headers are ours, and with them the PLL settings. */
  usedBuiltIns: boolean = false;
  private headers: string[] | undefined;
  /** The folders of TI's packages that headers came from. */
  private readonly packageFolders: Set<string> = new Set();
  private readonly known: Map<string, SourceFile | undefined> = new Map();

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {}

  resolverFor(dirs: readonly string[]): IncludeResolver {
    const searchPath = dirs.join("\0");
    return (name, from, angled) => {
      const includer = this.tree.pathOf(from);
      const folder = includer === undefined ? undefined : parentOf(includer);
      const key = `${folder}\0${name}\0${angled}\0${searchPath}`;
      if (!this.known.has(key)) this.known.set(key, this.search(name, folder, angled, dirs));
      return this.known.get(key);
    };
  }

  /** The C file that defines a function, in a library of TI's whose headers are in use. */
  packageSource(name: string): SourceFile | undefined {
    const path = this.inventory.ti.sourceDefining(name, [...this.packageFolders]);
    return path === undefined ? undefined : this.tree.source(path);
  }

  /** The notes for a build that used these files. */
  remarks(sources: readonly SourceFile[]): string[] {
    const { tree, inventory } = this;
    const paths = sources.flatMap((source) => tree.pathOf(source) ?? []).filter((path) => inventory.ti.holds(path));
    const origins = paths.length === 0 ? [] : inventory.ti.roots;
    const taken = origins.flatMap((root) => {
      const folders = new Set(
        paths.filter((path) => isInside(path, root)).map((path) => relativePath(root, parentOf(path))),
      );
      return folders.size > 0 ? `TI's files were taken from ${tree.shown(root)}: ${listed([...folders], 8)}.` : [];
    });
    return [...this.notes, ...taken];
  }

  private take(path: string): SourceFile {
    if (this.inventory.ti.holds(path)) this.packageFolders.add(parentOf(path));
    return this.tree.source(path);
  }

  private search(
    name: string,
    folder: string | undefined,
    angled: boolean,
    dirs: readonly string[],
  ): SourceFile | undefined {
    const { tree, inventory } = this;
    const standard = standardHeader(name);
    const isIso = standard !== undefined && !/iqmath/i.test(name);
    const local = folder === undefined || (angled && isIso) ? [] : [folder];
    for (const dir of isAbsolute(name) ? [tree.cwd] : angled ? [...dirs, ...local] : [...local, ...dirs]) {
      const path = tree.find(resolvePath(dir, name), "file");
      if (path && !(isIso && TOOLCHAIN_HEADER.test(tree.source(path).text))) return this.take(path);
    }
    const elsewhere = isIso ? undefined : this.searchProject(name, folder);
    if (elsewhere) return tree.source(elsewhere);
    const ours = builtInHeader(nameOf(name));
    this.usedBuiltIns ||= ours?.path.endsWith("Examples.h") === true;
    const builtIn = ours ?? standard ?? standardHeader(nameOf(name));
    if (builtIn) return builtIn;
    const tis =
      inventory.ti.locate(resolvePath("/", name), "file") ?? inventory.ti.header(name, [...this.packageFolders]);
    return tis === undefined ? undefined : this.take(tis);
  }

  /** Of several files with the name, the one nearest to the file that includes it. */
  private searchProject(name: string, folder: string | undefined): string | undefined {
    const { tree } = this;
    const { root } = this.inventory;
    if (root === undefined) return undefined;
    this.headers ??= tree.filesUnder(root, /\.(h|c|inc|inl|def)$/i);
    const wanted = nameOf(name).toLowerCase();
    const distance = (path: string): number => stepsOf(relativePath(folder ?? root, path)).length;
    const found = this.headers
      .filter((path) => nameOf(path).toLowerCase() === wanted)
      .sort((a, b) => distance(a) - distance(b));
    const rival = found.find((path) => tree.source(path).text !== tree.source(found[0]).text);
    if (rival)
      this.notes.add(`${tree.shown(found[0])} was included, and not ${tree.shown(rival)}, which differs; -I chooses.`);
    return found[0] ?? (name.includes("/") ? tree.findNearby(name, root, "file") : undefined);
  }
}
