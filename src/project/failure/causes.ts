// From the errors of a failed build to their one cause, where there is one.

import type { Diagnostic } from "../../core/index.ts";
import { FRAMES } from "../../registers/index.ts";
import type { Compiled } from "../choices.ts";
import type { Inventory } from "../inventory.ts";
import { isTiPath } from "../ti/libraries.ts";
import type { Tree } from "../tree.ts";
import { listed } from "../wording.ts";
import { Elsewhere, headersError } from "./elsewhere.ts";
import { type Cause, namesOf, Obstacles } from "./obstacles.ts";
import { foreignName } from "./other-chip.ts";

const DEVICE_NAME = /^(U?int(16|32|64)|float(32|64)|E(ALLOW|DIS|INT|RTM)|DINT|IER|IFR)$/;

/** After one of these, the rest of the file is read wrongly, or was not meant to be read. */
const DERAILS = /^#error|cannot be defined inside|cannot stand outside a function|closes nothing/;

/** Whether only the device header would declare what this error misses. */
export function needsDeviceHeader({ missing }: Diagnostic): boolean {
  return missing?.kind === "identifier" && (Object.hasOwn(FRAMES, missing.name) || DEVICE_NAME.test(missing.name));
}

export class Causes {
  readonly obstacles: Obstacles;
  readonly elsewhere: Elsewhere;

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
  ) {
    this.obstacles = new Obstacles(tree, inventory);
    this.elsewhere = new Elsewhere(tree, inventory);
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
      obstacles.library(errors) ??
      obstacles.inCpp(names) ??
      this.elsewhere.headers(errors) ??
      obstacles.absentHeaders(errors) ??
      lostHeaders(errors) ??
      this.addedConstants(errors) ??
      (lacking.length === errors.length
        ? (this.elsewhere.definitions(names, errors[0]) ?? obstacles.absentFiles(errors) ?? manyUndefined(errors))
        : undefined)
    );
  }

  /** A project whose `main` is nowhere in its build. */
  noMain(): Cause {
    const { absent, projectFile = "" } = this.inventory;
    const lost = absent.filter((name) => /\.(c|cpp)$/i.test(name) && !/^DSP2833x_/i.test(name));
    const message = `No file that ${this.tree.shown(projectFile)} builds has a main${lost.length > 0 ? `, and it lists files that are not here: ${listed(lost)}` : ""}.`;
    const fix = "Name the file with main beside the project, or run some of its functions with --call NAME.";
    return this.elsewhere.definitions(["main"]) ?? { diagnostic: { severity: "error", message, fix } };
  }

  /** Constants that nothing declares, in a project that leaves TI's headers behind on its author's machine. */
  private addedConstants(errors: readonly Diagnostic[]): Cause | undefined {
    const { description } = this.inventory;
    const names = errors.flatMap(({ missing }) => (missing?.kind === "identifier" ? missing.name : []));
    const isConstant = (error: Diagnostic): boolean =>
      /^'[A-Z][A-Z\d_]+' is not declared/.test(error.message) && !this.elsewhere.withHeader(error).fix;
    const hasTis = description?.optionsOf("").includeDirs.some((dir) => isTiPath(dir) && !this.tree.find(dir));
    if (!hasTis || !errors.every(isConstant)) return undefined;
    const message = `Nothing declares ${listed(names, 8)}. The project takes TI's headers from a folder that is not here, and that copy may have been edited.`;
    return {
      diagnostic: {
        severity: "error",
        message,
        fix: "Give that copy with -I DIR, or each value with -D NAME=VALUE.",
        place: errors[0].place,
      },
    };
  }
}

/** More than a few names are seldom missing for reasons of their own. */
function manyUndefined(errors: readonly Diagnostic[]): Cause | undefined {
  const message = `${namesOf(errors)} are used but defined nowhere`;
  const fix = "Add the files that define them. For those in assembly or a binary library, write stand-ins in C.";
  return errors.length > 3 ? { diagnostic: { ...errors[0], message, fix } } : undefined;
}

function lostHeaders(errors: readonly Diagnostic[]): Cause | undefined {
  const error = headersError(errors);
  return error && { diagnostic: { ...error, fix: "Give the folder with -I DIR, or run the whole project's folder." } };
}

/** A file's errors, or the one that says why it has so many. */
export function errorsOf({ diagnostics, included }: Compiled): readonly Diagnostic[] {
  const all = diagnostics.filter(({ severity }) => severity === "error");
  const errors = all.slice(0, all.findIndex(({ message }) => DERAILS.test(message)) + 1 || undefined);
  const headers = all.filter(({ missing }) => missing?.kind === "header");
  if (headers.length > 0) return headers;
  const repeated = errors.find(
    ({ message, place }) => message.endsWith(`at ${place?.file}:${place?.line}`) && /already/.test(message),
  );
  if (repeated && included.some(({ path }) => path === repeated.place?.file)) {
    const message = `${repeated.place?.file} is included twice and has no guard, so what it declares is declared twice`;
    return [{ ...repeated, message, fix: "#pragma once // at its top" }];
  }
  const first = errors.find(needsDeviceHeader);
  if (!first || errors.some(foreignName) || included.some(({ path }) => /device\.h$/i.test(path))) return errors;
  const message = `${first.message}, as the device header is not included before it`;
  return [{ ...first, message, fix: '#include "DSP28x_Project.h" // at the top of the C file' }];
}

/** Each once, however many units met it. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const byKey = new Map<string, Diagnostic>();
  for (const each of diagnostics) {
    const key = each.missing ? each.message : JSON.stringify([each.message, each.place]);
    if (!byKey.has(key)) byKey.set(key, each);
  }
  return [...byKey.values()];
}
