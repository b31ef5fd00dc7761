// The C library, IQmath and the intrinsics, as the rest of the compiler sees them.

import type { SourceFile } from "../../core/source.ts";

/** `stdio.h`, `IQmathLib.h` ..., in any letter case. It is the last place to look: the project's own copy wins. */
export function standardHeader(_name: string): SourceFile | undefined {
  return undefined;
}

/**
 * The C declaration of an intrinsic or library function, such as `double sin(double);`, for a call that has none in
 * scope. It uses no typedef name. A call to an intrinsic needs no declaration; any other deserves a warning.
 */
export function libraryPrototype(_name: string): { text: string; intrinsic: boolean; header?: string } | undefined {
  return undefined;
}

/** A translation unit that defines a symbol, for the few that are written in C (`qsort`, `errno`). */
export function librarySource(_name: string): SourceFile | undefined {
  return undefined;
}

/** Why a symbol of the standard library (`fopen`) cannot be linked. */
export function unsupportedReason(_name: string): string | undefined {
  return undefined;
}
