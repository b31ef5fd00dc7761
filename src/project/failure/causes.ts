// From the errors of a failed build to their one cause, where there is one.

import type { Diagnostic } from "../../core/index.ts";
import { FRAMES } from "../../registers/index.ts";
import { definitionLine } from "../c-text.ts";
import type { Compiled } from "../choices.ts";
import type { Inventory } from "../inventory.ts";
import { nameOf } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { listed } from "../wording.ts";
import { type Cause, namesOf, Obstacles } from "./obstacles.ts";
import { foreignName } from "./other-chip.ts";

const DEVICE_NAME = /^(U?int(16|32|64)|float(32|64)|E(ALLOW|DIS|INT|RTM)|DINT|IER|IFR)$/;

/** Whether only the device header would declare what this error misses. */
export function needsDeviceHeader({ missing }: Diagnostic): boolean {
  return missing?.kind === "identifier" && (Object.hasOwn(FRAMES, missing.name) || DEVICE_NAME.test(missing.name));
}

export class Causes {
  readonly obstacles: Obstacles;

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {
    this.obstacles = new Obstacles(tree, inventory);
  }

  /** The cause of all the errors, if they have one. */
  of(errors: readonly Diagnostic[]): Cause | undefined {
    const { obstacles } = this;
    const [foreign] = errors.flatMap((error) => foreignName(error) ?? []);
    const lacking = errors.filter(({ missing }) => missing?.kind === "definition");
    const names = lacking.flatMap(({ missing }) => missing?.name ?? []);
    return (
      (foreign && { diagnostic: foreign }) ??
      obstacles.kernel(errors) ??
      obstacles.simulink(errors) ??
      obstacles.tiPackage(errors) ??
      obstacles.inlineAssembly(errors) ??
      obstacles.inCpp(names) ??
      (lacking.length === errors.length ? (this.unbuilt(names, errors[0]) ?? this.absent(errors)) : undefined)
    );
  }

  /** A project whose `main` is nowhere in its build. */
  noMain(): Cause {
    const { absent, projectFile = "" } = this.inventory;
    const lost = absent.filter((name) => /\.(c|cpp)$/i.test(name) && !/^DSP2833x_/i.test(name));
    const message = `No file that ${this.tree.shown(projectFile)} builds has a main${lost.length > 0 ? `, and it lists files that are not here: ${listed(lost)}` : ""}.`;
    const fix = "Name the file with main beside the project, or run some of its functions with --call NAME.";
    return this.unbuilt(["main"]) ?? { diagnostic: { severity: "error", message, fix } };
  }

  /** Names that are defined in the project's folder, by files that the build leaves out. */
  private unbuilt(names: readonly string[], first?: Diagnostic): Cause | undefined {
    const { tree } = this;
    const { root, files, projectFile } = this.inventory;
    const folders = root === undefined ? [] : [root];
    const others = folders
      .flatMap((folder) => tree.filesUnder(folder, /\.c$/i))
      .filter((path) => !files.includes(path));
    const definers = names.map((name) => others.filter((path) => definitionLine(tree.source(path).text, name)));
    if (definers.some((paths) => paths.length === 0)) return undefined;
    const shown = (paths: readonly string[]): string[] => [...new Set(paths)].map((path) => tree.shown(path));
    const chosen = shown(definers.map(([path]) => path));
    const rivals = shown(definers.flat()).filter((path) => !chosen.includes(path));
    const isExcluded = definers.some(([path]) => this.inventory.excluded.includes(path));
    const who = isExcluded ? "--exclude leaves" : `${nameOf(projectFile ?? "the project")} leaves`;
    const message = `${listed(names)} ${names.length > 1 ? "are" : "is"} defined in ${listed(chosen)}, which ${who} out of the build.`;
    const sources = [tree.shown(root as string), ...chosen].map((path) => (path.includes(" ") ? `"${path}"` : path));
    const fix = isExcluded
      ? "Take back that --exclude."
      : `Name ${chosen.length > 1 ? "them" : "it"} beside the project: adc2833x run ${sources.join(" ")}${rivals.length > 0 ? `\nAnother definition is in ${listed(rivals)}.` : ""}`;
    return { diagnostic: { severity: "error", message, fix, place: first?.place } };
  }

  /** Names that are defined nowhere, in a project that lists files that are not here. */
  private absent(errors: readonly Diagnostic[]): Cause | undefined {
    const lost = this.inventory.absent.filter((name) => !/^(DSP2833x_|rts|libc\.|IQmath)|\.cmd$/i.test(name));
    if (lost.length === 0) return undefined;
    const message = `Nothing defines ${namesOf(errors)}, and the project lists files that are not here: ${listed(lost)}.`;
    const fix = "Name those files beside the project. If they are TI's, give controlSUITE or C2000Ware with --ti DIR.";
    return { diagnostic: { severity: "error", message, fix, place: errors[0].place } };
  }
}

/** A file's errors, or the one that says why it has so many. */
export function errorsOf({ diagnostics, included }: Compiled): readonly Diagnostic[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const headers = errors.filter(({ missing }) => missing?.kind === "header");
  if (headers.length > 0) return headers;
  const first = errors.find(needsDeviceHeader);
  if (!first || errors.some(foreignName) || included.some(({ path }) => /device\.h$/i.test(path))) return errors;
  const message = `${first.message}, as the device header is not included before it`;
  return [{ ...first, message, fix: '#include "DSP28x_Project.h" // at the top of the C file' }];
}

/** Each once, however many units met it, and a missing header first. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const byKey = new Map<string, Diagnostic>();
  for (const each of diagnostics) {
    const key = each.missing ? each.message : JSON.stringify([each.message, each.place]);
    if (!byKey.has(key)) byKey.set(key, each);
  }
  const isHeader = ({ missing }: Diagnostic): number => Number(missing?.kind === "header");
  return [...byKey.values()].sort((a, b) => isHeader(b) - isHeader(a));
}
