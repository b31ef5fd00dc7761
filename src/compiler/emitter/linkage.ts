// What the emitted functions share. Emitted code holds only numbers and names of our own making: every text from the
// firmware stays in these tables, and the code refers to it by index.

import { type Diagnostic, NO_SITE, type Place, type Site } from "../../core/index.ts";
import type { CType } from "../../cpu/index.ts";
import { isFlash } from "../../cpu/index.ts";
import type { Placement } from "../linker/placement.ts";
import type { Resolution } from "../linker/resolve.ts";
import type { Convention, RamFunction, RepeatingLoop, Span, WaitLoop } from "../program.ts";
import type { Native } from "../runtime/native.ts";
import type { FunctionDefinition, Global, StaticVariable, Variable } from "../tree.ts";
import type { Floats } from "./costs.ts";
import { scalarOf } from "./scalars.ts";
import type { Scopes } from "./tracing.ts";
import { analyseFunctions, type Traits } from "./traits.ts";
import { rootOf, walk } from "./walk.ts";

export interface EmitRequest {
  readonly resolution: Resolution;
  readonly natives: ReadonlyMap<Global, Native>;
  readonly variables: readonly StaticVariable[];
  readonly unset: readonly Span[];
  readonly variableAddress: (variable: StaticVariable) => number;
  readonly copyMarks: ReadonlyMap<string, number>;
  readonly defaultHandlers: ReadonlySet<string>;
  readonly isBuiltIn: (file: string) => boolean;
  readonly defers?: () => boolean;
  readonly placement: Placement;
  readonly floats: Floats;
  /** Asks for code that reports to a debugger, and is filled with the function of each site. */
  readonly scopes?: Scopes;
}

/** A function that can be called: the firmware's, or a native. */
export interface Callee {
  readonly index: number;
  readonly symbol: Global;
  readonly definition?: FunctionDefinition;
  readonly native?: Native;
  readonly traits?: Traits;
  /** It ends in the address of the rest if the function is variadic. */
  readonly convention: Convention;
  readonly variadic: boolean;
}

/** Code takes no room, so functions get made-up addresses from here on, in flash sector A. */
const FIRST_FUNCTION = 0x338000;

export function conventionOf(parameters: readonly CType[], result: CType, variadic: boolean): Convention {
  const takes = parameters.map(scalarOf);
  return { takes: variadic ? [...takes, "u32"] : takes, returns: result.kind === "void" ? "void" : scalarOf(result) };
}

export class Linkage {
  readonly callees: Map<Global, Callee> = new Map();
  readonly places: (Place | undefined)[] = [undefined];
  readonly conventions: Convention[] = [];
  readonly waits: WaitLoop[] = [];
  readonly loops: RepeatingLoop[] = [];
  readonly ramFunctions: RamFunction[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** 1 for each word of RAM that start-up gives no value. */
  readonly unset: Uint8Array = new Uint8Array(0x10000);
  private readonly sites: Map<string, Site> = new Map();
  private writers: Map<Global, Set<FunctionDefinition | undefined>> | undefined;
  private readonly said: Set<string> = new Set();

  constructor(readonly request: EmitRequest) {
    for (const { start, words } of request.unset) this.unset.fill(1, start, start + words);
    const traits = analyseFunctions(request);
    for (const definition of request.resolution.functions) {
      const { symbol, parameters } = definition;
      const { result, variadic } = symbol.type;
      const convention = conventionOf(
        parameters.map(({ type }) => type),
        result,
        variadic,
      );
      this.callees.set(symbol, {
        index: this.callees.size,
        symbol,
        definition,
        traits: traits.get(symbol),
        convention,
        variadic,
      });
    }
    for (const [symbol, native] of request.natives) {
      const { takes, returns, variadic } = native;
      const convention: Convention = { takes: variadic ? [...takes, "u32"] : takes, returns };
      this.callees.set(symbol, { index: this.callees.size, symbol, native, convention, variadic });
    }
  }

  callee(symbol: Global): Callee | undefined {
    return this.callees.get(this.request.resolution.target(symbol));
  }

  runsInFlash({ symbol }: FunctionDefinition): boolean {
    const { sections } = this.request.placement;
    const origin = (sections.get(symbol.section ?? ".text") ?? sections.get(".text"))?.run[0]?.origin ?? 0;
    return isFlash(origin);
  }

  addressOf(symbol: Global): number {
    const target = this.request.resolution.target(symbol);
    if (target.kind === "static") return this.request.variableAddress(target);
    const callee = this.callees.get(target);
    return callee ? FIRST_FUNCTION + 2 * callee.index : 0;
  }

  /** Whether a function other than `owner` assigns a variable, or may do so through its address. */
  isWrittenOutside(variable: Variable, owner: FunctionDefinition): boolean {
    if (variable.kind === "local") return variable.addressTaken;
    const { functions, target } = this.request.resolution;
    if (!this.writers) {
      const writers = new Map<Global, Set<FunctionDefinition | undefined>>();
      for (const definition of functions) {
        walk(definition.body, (node) => {
          const root =
            node.kind === "assign" || node.kind === "modify" || node.kind === "address"
              ? rootOf(node.target)
              : undefined;
          if (root?.kind !== "static") return;
          writers.set(
            target(root),
            (writers.get(target(root)) ?? new Set()).add(node.kind === "address" ? undefined : definition),
          );
        });
      }
      this.writers = writers;
    }
    return [...(this.writers.get(target(variable)) ?? [])].some((writer) => writer !== owner);
  }

  /** One for each line, so that a statement that is spread over a line's columns counts once. */
  site(place: Place): Site {
    if (this.request.isBuiltIn(place.file)) return NO_SITE;
    const key = `${place.line}:${place.file}`;
    const site = this.sites.get(key) ?? this.places.push(place) - 1;
    this.sites.set(key, site);
    return site;
  }

  /** The code that checks, on entry to a function, that its section has been copied to RAM. */
  copyCheck(name: string, section: string | undefined): string {
    const address = section === undefined ? undefined : this.request.copyMarks.get(section);
    if (section === undefined || address === undefined) return "";
    return `checkCopied(${this.ramFunctions.push({ name, section, address }) - 1});`;
  }

  /** Each message once. */
  report(
    severity: Diagnostic["severity"],
    place: Place,
    message: string,
    details?: Pick<Diagnostic, "fix" | "missing">,
  ): void {
    if (!this.said.has(message)) this.diagnostics.push({ severity, message, place, ...details });
    this.said.add(message);
  }
}
