// From resolved units to a program: finds what the units lack, lays out memory, and has the code emitted.

import type { Diagnostic } from "../../core/index.ts";
import { type Abi, isPlainRam, type Program, sizeOf, type VariableSymbol } from "../../cpu/index.ts";
import type { Floats } from "../emitter/costs.ts";
import { emitProgram } from "../emitter/program.ts";
import type { Scopes } from "../emitter/tracing.ts";
import { nativeFunction, unsupportedReason } from "../library/index.ts";
import { cpuNative, standIn, stopping } from "../runtime/cpu-natives.ts";
import { Machine } from "../runtime/machine.ts";
import type { Native } from "../runtime/native.ts";
import type { Global, StaticVariable } from "../tree.ts";
import { initialWords } from "./image.ts";
import { frameAddress, Layout } from "./layout.ts";
import type { Placement } from "./placement.ts";
import type { Resolution } from "./resolve.ts";

export interface LinkOptions {
  readonly placement: Placement;
  readonly abi: Abi;
  /** It decides only how long arithmetic takes. */
  readonly floats?: Floats;
  /** The assembly file or binary library that defines a name. */
  readonly foreign: (name: string) => string | undefined;
  /** The built-in function that does what one in the project's assembly does. */
  readonly equivalentOf: (name: string) => string | undefined;
  /** Where the project puts one of TI's assembly functions that run from RAM. */
  readonly ramSectionOf: (name: string) => string;
  /** The names of TI's default handlers. */
  readonly defaultHandlers: ReadonlySet<string>;
  /** Whether a file is one of ours. Sites never point into those. */
  readonly isBuiltIn: (file: string) => boolean;
  /** Whether a library function that we lack, or unknown inline assembly outside `main`, stops the run and not the build. */
  readonly defers?: () => boolean;
}

/** `RamfuncsLoadStart` and its kin. Without a linker file that defines them they are 0, so a copy moves nothing. */
const SECTION_SYMBOL = /(load|run)_?(start|end|size)$|^_(stack|stack_end|stack_size|sysmem_size)$/i;
const HEAP_FUNCTIONS = /^(malloc|calloc|realloc|memalign)$/;

function undefinedName({ name, kind, firstUse, place }: Global): Diagnostic {
  const reason = unsupportedReason(name);
  const what = kind === "function" ? "function" : "variable";
  return {
    severity: "error",
    message: reason ? `'${name}' is not supported: ${reason}` : `the ${what} '${name}' is used but defined nowhere`,
    place: firstUse ?? place,
    fix: `Add the C file that defines it. If it is in assembly or a binary library, write a stand-in for ${name} in C.`,
    missing: { kind: reason ? "library" : "definition", name },
  };
}

/** The program is absent if any diagnostic is an error. */
export function link(resolution: Resolution, options: LinkOptions): { program?: Program; diagnostics: Diagnostic[] } {
  const { placement, abi, foreign } = options;
  const diagnostics: Diagnostic[] = [];
  const natives = new Map<Global, Native>();
  const variables = [...resolution.variables];
  const sectionSymbols = [...placement.sections.values()].flatMap(({ symbols }) => [...(symbols?.keys() ?? [])]);
  for (const symbol of resolution.missing) {
    const { name } = symbol;
    const source = (): string | undefined => (symbol.linkage === "external" ? foreign(name) : undefined);
    if (symbol.kind === "function") {
      const native =
        cpuNative(options.equivalentOf(name) ?? name) ?? nativeFunction(name, abi) ?? standIn(name, source());
      if (native) natives.set(symbol, native.section ? { ...native, section: options.ramSectionOf(name) } : native);
      else if (unsupportedReason(name) && options.defers?.()) {
        const { message, place } = undefinedName(symbol);
        diagnostics.push({ severity: "warning", message: `${message}. The run stops if it is called`, place });
        natives.set(symbol, stopping(`${name}() was called, and ${unsupportedReason(name)}.`));
      } else diagnostics.push(undefinedName(symbol));
    } else if (frameAddress(name, placement) !== undefined) {
      variables.push(symbol);
    } else if (!placement.symbols.has(name) && !sectionSymbols.includes(name) && !SECTION_SYMBOL.test(name)) {
      const file = source();
      const message = `'${name}' is defined in ${file}, which the simulator cannot read, so it holds zeros`;
      diagnostics.push(file ? { severity: "warning", message, place: symbol.firstUse } : undefinedName(symbol));
      variables.push(symbol);
    }
  }
  const layout = new Layout(
    placement,
    variables,
    [...natives.keys()].some(({ name }) => HEAP_FUNCTIONS.test(name)),
  );
  diagnostics.push(...layout.diagnostics);

  const variableAddress = (symbol: StaticVariable): number =>
    layout.addresses.get(symbol) ?? frameAddress(symbol.name, placement) ?? layout.symbols.get(symbol.name) ?? 0;
  // EABI's start-up clears the variables that have no initialiser, and COFF's does not.
  const leftAlone = new Set(
    resolution.variables.filter(
      ({ initialiser, place }) => abi === "coff" && !initialiser && !options.isBuiltIn(place.file),
    ),
  );
  const unset = [...leftAlone]
    .map((variable) => ({ start: variableAddress(variable), words: sizeOf(variable.type) }))
    .filter(({ start }) => isPlainRam(start));
  const request = {
    unset,
    ...options,
    floats: options.floats ?? "standard",
    resolution,
    natives,
    variables,
    variableAddress,
    copyMarks: layout.copyMarks,
  };
  const emitted = emitProgram(request);
  diagnostics.push(...emitted.diagnostics);
  if (diagnostics.some(({ severity }) => severity === "error")) return { diagnostics };

  const image = variables
    .filter((variable) => variable.initialiser || !(leftAlone.has(variable) || frameAddress(variable.name, placement)))
    .map((variable) => ({ address: variableAddress(variable), words: initialWords(variable, emitted.addressOf) }));
  const named = variables
    .filter(({ literal }) => !literal)
    .map((variable): VariableSymbol => {
      const { name, owner, type, place, linkage } = variable;
      return { name, owner, type, place, external: linkage === "external", address: variableAddress(variable) };
    });
  const { stack, heap } = layout;
  const linked = { ...emitted.parts, variables: named, unset, image: [...layout.image, ...image], stack, heap };
  const program: Program = {
    functions: linked.functions,
    variables: named,
    place: (site) => linked.places[site],
    outline: emitted.outline,
    load: (target, shortcuts) => new Machine(linked, target, shortcuts),
    traced(tracer) {
      const scopes: Scopes = new Map();
      const traced = { ...linked, ...emitProgram({ ...request, scopes }).parts };
      return {
        functions: traced.functions,
        variables: named,
        place: (site) => traced.places[site],
        scope: (site) => scopes.get(site),
        load: (target, shortcuts) => new Machine(traced, target, shortcuts, tracer),
      };
    },
  };
  return { program, diagnostics };
}
