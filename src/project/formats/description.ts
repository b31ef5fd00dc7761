import { InputError } from "../../core/index.ts";
import type { Abi } from "../../cpu/index.ts";

/** What a project file says about one build configuration. Paths are absolute, and may exist only on its author's machine. */
export interface Description {
  readonly configuration: string;
  readonly configurations: readonly string[];
  /** Whether a file in the project's folder is built, by its path from there. Absent if only `listed` are. */
  readonly builds?: (relative: string) => boolean;
  /** Files and folders named one by one, each with the path that it has within the project. */
  readonly listed: readonly { readonly path: string; readonly alias: string; readonly folder: boolean }[];
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  /** The names of binary libraries. */
  readonly libraries: readonly string[];
  readonly linkerFile?: string;
  readonly abi: Abi;
  readonly stackWords?: number;
  readonly heapWords?: number;
}

/** The one asked for, or else the first, which is what Code Composer Studio makes active on import. */
export function chooseConfiguration(
  names: readonly string[],
  wanted: string | undefined,
  file: string,
): string | undefined {
  if (wanted === undefined) return names[0];
  const found =
    names.find((name) => name === wanted) ?? names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (found === undefined)
    throw new InputError(`there is no configuration "${wanted}": --config takes ${names.join(", ")}`, file);
  return found;
}

export function sizeOption(text: string | undefined): number | undefined {
  const words = Number(text);
  return Number.isInteger(words) && words > 0 ? words : undefined;
}
