// Whether the sources beside a binary are those that it was built from. File times mean nothing after a checkout, so each
// function is looked for on the lines that DWARF gives it. An edit that moves no line escapes.

import type { Place } from "../core/index.ts";
import type { Code } from "./code/code.ts";

export interface Moved {
  readonly name: string;
  /** Where the binary has it. */
  readonly place: Place;
}

export function movedFunctions(code: Code): Moved[] {
  return code.symbols.routines.flatMap(({ name, source }) => {
    if (!source || !/\.(c|cpp|cc|cxx)$/i.test(source.file)) return [];
    const { path, lines } = code.locate(source.file);
    const word = /(\w+)\W*$/.exec(name)?.[1] ?? "";
    // A macro or the compiler may have made the name, which is then nowhere in the file.
    if (!lines?.some((line) => line.includes(word))) return [];
    const [first = "", last = "}"] = [
      lines[source.first - 1],
      source.last ? (lines[source.last - 1] ?? "") : undefined,
    ];
    const isThere = first.includes(word) && (last.includes("}") || source.first === source.last);
    return isThere ? [] : [{ name, place: { file: path, line: source.first, column: 0 } }];
  });
}
