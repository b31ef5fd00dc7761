import { InputError, partNamedIn } from "../../core/index.ts";
import type { Abi } from "../../cpu/index.ts";
import type { CompilerOptions } from "./options.ts";

export interface Configuration {
  readonly name: string;
  /** The id of the device that it is set to. */
  readonly device?: string;
}

/** What a project file says about one build configuration. Paths are absolute, and may exist only on its author's machine. */
export interface Description {
  readonly configuration: Configuration;
  readonly configurations: readonly Configuration[];
  /** Whether a file in the project's folder is built, by its path from there. Absent if only `listed` are. */
  readonly builds?: (relative: string) => boolean;
  /** Files and folders named one by one, each with the path that it has within the project. */
  readonly listed: readonly { readonly path: string; readonly alias: string; readonly folder: boolean }[];
  /** For a file, by its path within the project, or for "" the project's own. */
  readonly optionsOf: (alias: string) => CompilerOptions;
  /** The linker has its own macros and search path. */
  readonly linkerDefines: readonly string[];
  readonly libraryDirs: readonly string[];
  /** The names of binary libraries. */
  readonly libraries: readonly string[];
  readonly linkerFile?: string;
  readonly abi: Abi;
  readonly stackWords?: number;
  readonly heapWords?: number;
}

/** 2 for an F2833x, 1 for an F2823x, 0 if it names no chip, and -1 for another family. */
export function suitability({ name, device = "" }: Configuration): number {
  const part = partNamedIn(device) ?? partNamedIn(name);
  return !part ? 0 : part.family ? -1 : part.name.includes("2833") ? 2 : 1;
}

/** The one asked for, or else the first for this chip. Code Composer Studio makes the first active on import. */
export function chooseConfiguration<T extends Configuration>(
  all: readonly T[],
  wanted: string | undefined,
  file: string,
): T | undefined {
  if (wanted === undefined) {
    const [best] = all.toSorted((a, b) => suitability(b) - suitability(a));
    // Often only some configurations have their device set, and the first is for the same chip.
    return all.every((each) => suitability(each) % 2 === 0) ? all[0] : best;
  }
  const found =
    all.find(({ name }) => name === wanted) ?? all.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (found === undefined) {
    const names = all.map(({ name }) => name).join(", ");
    throw new InputError(`there is no configuration "${wanted}": --config takes ${names}`, file);
  }
  return found;
}

export function sizeOption(text: string | undefined): number | undefined {
  const words = Number(text);
  return Number.isInteger(words) && words > 0 ? words : undefined;
}
