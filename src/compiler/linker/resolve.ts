// Joins the external names of the units, and finds what `main` can reach. Nothing else has to link.

import { sizeOf } from "../../cpu/index.ts";
import type { FunctionDefinition, Global, StaticVariable, TranslationUnit } from "../tree.ts";

export interface Definition {
  readonly symbol: Global;
  readonly unit: TranslationUnit;
}

export interface Resolution {
  /** The definition that a symbol stands for, or the symbol itself if there is none. */
  target(symbol: Global): Global;
  /** Those reached, `main` first. */
  readonly functions: readonly FunctionDefinition[];
  /** All those of the units that were reached. */
  readonly variables: readonly StaticVariable[];
  readonly units: ReadonlySet<TranslationUnit>;
  /** Reached, and defined by no unit. */
  readonly missing: readonly Global[];
}

/** Picks among several full definitions of a name that is reached. */
export type Chooser = (name: string, candidates: readonly Definition[]) => Definition;

/** A variable without an initialiser gives way to one with, as a weak symbol does to any other. */
function strength({ symbol }: Definition): number {
  if (symbol.weak) return 0;
  return symbol.kind === "static" && !symbol.initialiser ? 1 : 2;
}

function strongest(name: string, candidates: readonly Definition[], choose: Chooser): Definition {
  const best = Math.max(...candidates.map(strength));
  const rivals = candidates.filter((candidate) => strength(candidate) === best);
  if (rivals.length > 1 && best === 2) return choose(name, rivals);
  return rivals.reduce((a, b) => (sizeOf(b.symbol.type) > sizeOf(a.symbol.type) ? b : a));
}

export function resolve(units: readonly TranslationUnit[], main: Global, choose: Chooser): Resolution {
  const external = new Map<string, Definition[]>();
  const unitOf = new Map<Global, TranslationUnit>();
  const bodies = new Map<Global, FunctionDefinition>();
  for (const unit of units) {
    for (const definition of unit.functions) bodies.set(definition.symbol, definition);
    for (const symbol of [...unit.functions.map((definition) => definition.symbol), ...unit.variables]) {
      unitOf.set(symbol, unit);
      if (symbol.linkage !== "external") continue;
      external.set(symbol.name, [...(external.get(symbol.name) ?? []), { symbol, unit }]);
    }
  }

  const chosen = new Map<string, Global>([[main.name, main]]);
  const settle = (symbol: Global, chooser: Chooser): Global => {
    if (symbol.linkage !== "external") return symbol;
    let found = chosen.get(symbol.name);
    if (!found) {
      const candidates = external.get(symbol.name);
      found = candidates ? strongest(symbol.name, candidates, chooser).symbol : symbol;
      chosen.set(symbol.name, found);
    }
    return found;
  };

  // A set visits what is added to it during the loop.
  const reached = new Set<Global>([main]);
  for (const symbol of reached) {
    const values = symbol.kind === "static" ? (symbol.initialiser ?? []) : [];
    const named = values.flatMap(({ value }) => (value.kind === "addressConstant" ? [value.symbol] : []));
    for (const next of bodies.get(symbol)?.references ?? named) reached.add(settle(next, choose));
  }

  const target = (symbol: Global): Global => settle(symbol, (_, candidates) => candidates[0]);
  const used = new Set([...reached].flatMap((symbol) => unitOf.get(symbol) ?? []));
  return {
    target,
    functions: [...reached].flatMap((symbol) => bodies.get(symbol) ?? []),
    variables: units.flatMap((unit) => (used.has(unit) ? unit.variables.filter((v) => target(v) === v) : [])),
    units: used,
    missing: [...reached].filter((symbol) => !unitOf.has(symbol) && !(symbol.kind === "static" && symbol.cregister)),
  };
}
