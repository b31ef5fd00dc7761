// Which linker files count, as the linker's own preprocessor leaves them (SPRU513, 7.4).

import { type Placement, preprocess, STOCK_PLACEMENT } from "../compiler/index.ts";
import type { Diagnostic, SourceFile } from "../core/index.ts";
import { partNamedIn } from "../core/index.ts";
import { filesNamedIn, placesProgram, readPlacement } from "./formats/linker-file.ts";
import type { Inventory } from "./inventory.ts";
import { extensionOf, nameOf, parentOf, resolvePath } from "./paths.ts";
import type { Tree } from "./tree.ts";
import type { Units } from "./units.ts";

interface LinkerFile {
  readonly path: string;
  readonly text: string;
  readonly sources: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Linking {
  readonly placement: Placement;
  /** The files that were used, and their headers. */
  readonly sources: readonly SourceFile[];
  /** The libraries that only these files name: their paths, or just their names if they are not here. */
  readonly libraries: readonly string[];
  readonly absent: readonly string[];
  readonly warnings: readonly Diagnostic[];
  readonly notes: readonly string[];
}

export function readLinkerFiles(tree: Tree, inventory: Inventory, units: Units): Linking {
  const { linkerFile = "", stackWords, heapWords } = inventory.description ?? {};
  const read = (path: string): LinkerFile => {
    const source = tree.source(path);
    const { text, diagnostics, included } = preprocess(source, units.linkerSettings());
    return { path, text, diagnostics, sources: [source, ...included] };
  };
  const all = inventory.files.filter((file) => extensionOf(file) === ".cmd").map(read);

  // Of several that each lay out the whole program: the project's choice, or else the one for this device's RAM.
  const merit = ({ path }: LinkerFile): number =>
    4 * Number(nameOf(path).toLowerCase() === nameOf(linkerFile).toLowerCase()) +
    2 * Number(nameOf(path).includes("28335")) +
    Number(/ram/i.test(nameOf(path))) -
    8 * Number(partNamedIn(nameOf(path))?.family !== undefined);
  const [chosen, ...rivals] = all.filter(({ text }) => placesProgram(text)).sort((a, b) => merit(b) - merit(a));
  const used = all.filter((file) => !rivals.includes(file));

  const [libraries, absent]: string[][] = [[], []];
  for (const { path, text } of used) {
    const folders = [parentOf(path), ...inventory.libraryDirs];
    for (const name of filesNamedIn(text)) {
      const [found] = folders.flatMap((folder) => tree.find(resolvePath(folder, name), "file") ?? []);
      if (!found) absent.push(nameOf(name));
      else if (extensionOf(found) !== ".cmd") libraries.push(found);
      else if (!used.some((file) => file.path === found)) used.push(read(found));
    }
  }
  const text = used.map((file) => file.text).join(" ");
  const lost = used.flatMap(({ diagnostics }) => diagnostics.filter(({ missing }) => missing));
  return {
    placement: used.length > 0 ? readPlacement(text, { stackWords, heapWords }) : STOCK_PLACEMENT,
    sources: used.flatMap(({ sources }) => sources),
    libraries,
    absent,
    warnings: lost.map((each) => ({
      ...each,
      severity: "warning",
      message: `${each.message}, so memory may be laid out wrongly`,
    })),
    notes:
      rivals.length > 0
        ? [
            `Memory is laid out by ${tree.shown(chosen.path)}, of ${rivals.length + 1} linker files; --exclude changes that.`,
          ]
        : [],
  };
}
