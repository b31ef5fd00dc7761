// The C library, IQmath and the intrinsics, as the rest of the compiler sees them.

import type { SourceFile } from "../../core/index.ts";
import type { Abi } from "../../cpu/index.ts";
import type { KnownFunction } from "../compile.ts";
import type { Native } from "../runtime/native.ts";
import { DOUBLE_SCALAR, type FloatScalar, type LibraryFunction, toNative, withoutTypedefs } from "./define.ts";
import { errnoFunctions } from "./errno.ts";
import { iqmathHeader } from "./headers/iqmath.ts";
import { STANDARD_HEADERS } from "./headers/standard.ts";
import { intrinsics } from "./intrinsics.ts";
import { iqmathFunctions } from "./iqmath.ts";
import { fastMathFunctions, mathFunctions } from "./math.ts";
import { C_SOURCES } from "./sources.ts";
import { stdioFunctions } from "./stdio.ts";
import { assertFunctions, stdlibFunctions } from "./stdlib.ts";
import { ctypeFunctions, stringFunctions } from "./string.ts";

export { unsupportedReason } from "./unsupported.ts";

const IQMATH = "IQmathLib.h";

/** By header. An intrinsic has none. */
const FAMILIES = new Map<string | undefined, (double: FloatScalar) => LibraryFunction[]>([
  [undefined, intrinsics],
  ["assert.h", assertFunctions],
  ["ctype.h", ctypeFunctions],
  ["errno.h", errnoFunctions],
  ["math.h", mathFunctions],
  ["stdio.h", stdioFunctions],
  ["stdlib.h", stdlibFunctions],
  ["string.h", stringFunctions],
  ["C28x_FPU_FastRTS.h", fastMathFunctions],
  [IQMATH, iqmathFunctions],
]);

/** Nothing is built until firmware asks for it, which keeps start-up short. */
function remembered<Key, Value>(build: (key: Key) => Value): (key: Key) => Value {
  const built = new Map<Key, Value>();
  return (key) => built.get(key) ?? (built.set(key, build(key)).get(key) as Value);
}

const functionsOf = remembered((abi: Abi) =>
  remembered((header: string | undefined) => {
    const functions = FAMILIES.get(header)?.(DOUBLE_SCALAR[abi]) ?? [];
    return new Map(functions.map((entry) => [entry.name, entry]));
  }),
);

function find(name: string, abi: Abi): { entry: LibraryFunction; header?: string } | undefined {
  for (const header of FAMILIES.keys()) {
    if (header === IQMATH && !name.startsWith("_")) continue;
    const entry = functionsOf(abi)(header).get(name);
    if (entry) return { entry, header };
  }
  return undefined;
}

const headerFile = remembered((name: string): SourceFile => {
  const prototypes = [...functionsOf("coff")(name).values()].map((entry) => `${entry.prototype};`).join("\n");
  const body = name === IQMATH ? iqmathHeader(prototypes) : `${STANDARD_HEADERS[name]()}\n${prototypes}`;
  const guard = `__BUILT_IN_${name.toUpperCase().replace(".", "_")}`;
  // <assert.h> follows NDEBUG anew each time it is included.
  const text = name === "assert.h" ? `${body}\n` : `#ifndef ${guard}\n#define ${guard}\n${body}\n#endif\n`;
  return { path: `<built-in>/${name}`, text, builtIn: true };
});

/** `stdio.h`, `IQmathLib.h` ..., in any letter case. It is the last place to look: the project's own copy wins. */
export function standardHeader(name: string): SourceFile | undefined {
  const known = [...Object.keys(STANDARD_HEADERS), IQMATH].find((each) => each.toLowerCase() === name.toLowerCase());
  return known === undefined ? undefined : headerFile(known);
}

/** For a call with no declaration in scope. */
export function knownFunction(name: string): KnownFunction | undefined {
  const found = find(name, "coff");
  return found && { prototype: withoutTypedefs(found.entry.prototype), header: found.header };
}

export function nativeFunction(name: string, abi: Abi = "coff"): Native | undefined {
  const found = find(name, abi);
  return found && toNative(found.entry, abi);
}

/** The translation unit of a function that is written in C, such as `qsort`. It includes only standard headers. */
export function librarySource(name: string): SourceFile | undefined {
  const text = C_SOURCES.get(name);
  return text === undefined ? undefined : { path: `<built-in>/${name}.c`, text: `${text}\n`, builtIn: true };
}
