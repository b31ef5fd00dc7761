// Where a header comes from. The firmware's own copy wins, wherever in the project it is.

import { type IncludeResolver, standardHeader } from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import { builtInHeader } from "./built-in/headers.ts";
import type { Inventory } from "./inventory.ts";
import { nameOf, parentOf, relativePath, resolvePath, stepsOf } from "./paths.ts";
import type { Tree } from "./tree.ts";

/** A copy of a header of TI's compiler, which leans on that compiler's own run-time library. */
const TOOLCHAIN_HEADER = /<(linkage|_ti_config|sys\/_?\w+)\.h>|\b_CODE_ACCESS\b|\bTexas\s+Instruments\b/;

export class Includes {
  readonly notes: Set<string> = new Set();
  /** Whether the device headers are ours, and with them the PLL settings. */
  usedBuiltIns: boolean = false;
  private headers: string[] | undefined;
  private readonly known: Map<string, SourceFile | undefined> = new Map();

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {}

  readonly resolve: IncludeResolver = (name, from, angled) => {
    const includer = this.tree.pathOf(from);
    const folder = includer === undefined ? undefined : parentOf(includer);
    const key = `${folder}\0${name}\0${angled}`;
    if (!this.known.has(key)) this.known.set(key, this.search(name, folder, angled));
    return this.known.get(key);
  };

  private search(name: string, folder: string | undefined, angled: boolean): SourceFile | undefined {
    const { tree, inventory } = this;
    const standard = standardHeader(name);
    const isIso = standard !== undefined && !/iqmath/i.test(name);
    const local = folder === undefined || (angled && isIso) ? [] : [folder];
    for (const dir of angled ? [...inventory.includeDirs, ...local] : [...local, ...inventory.includeDirs]) {
      const path = tree.find(resolvePath(dir, name), "file");
      if (path && !(isIso && TOOLCHAIN_HEADER.test(tree.source(path).text))) return tree.source(path);
    }
    const elsewhere = isIso ? undefined : this.searchProject(name, folder);
    if (elsewhere) return tree.source(elsewhere);
    const ours = builtInHeader(nameOf(name));
    this.usedBuiltIns ||= ours?.path.endsWith("Examples.h") === true;
    return ours ?? standard ?? standardHeader(nameOf(name));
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
