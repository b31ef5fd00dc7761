// What must be known of each function before any is emitted.
//
// A function becomes a generator if the CPU may have to leave it midway, for an interrupt or a pause. The others are
// plain JavaScript functions, which are several times faster to call and run to their end in one go.

import { isPlainRam } from "../../cpu/index.ts";
import type { FunctionDefinition, Global, Lvalue } from "../tree.ts";
import { parseAssembly } from "./assembly.ts";
import type { EmitRequest } from "./linkage.ts";
import { type Node, rootOf, walk } from "./walk.ts";

export interface Traits {
  readonly generator: boolean;
  readonly leaf: boolean;
  /** It changes nothing outside its own locals, and always returns. */
  readonly pure: boolean;
  /** Roughly its cycles, with those of its callees. */
  readonly size: number;
  readonly usesBus: boolean;
}

/**
 * Work on RAM alone can be charged afterwards, so interrupts are still taken on time. A peripheral access fixes the
 * time, so a plain function that makes one delays an interrupt by at most this many cycles.
 */
const LONGEST_PLAIN = 64;
/** Without a bound, calls that fan out could keep a plain function busy for ever. */
const LONGEST_PLAIN_IN_RAM = 20_000;

const UNBOUNDED: Traits = { generator: true, leaf: false, pure: false, size: 0, usesBus: true };
const COSTLY: ReadonlySet<Node["kind"]> = new Set(["load", "assign", "modify", "binary", "compare", "if", "call"]);

function analyse(
  { body }: FunctionDefinition,
  { resolution, natives, variableAddress }: EmitRequest,
  known: ReadonlyMap<Global, Traits>,
): Traits {
  const traits = { generator: false, leaf: true, pure: true, size: 0, usesBus: false };
  const access = (lvalue: Lvalue, writes: boolean): void => {
    const root = rootOf(lvalue);
    if (root?.kind === "local") return;
    if (writes) traits.pure = false;
    if (root?.cregister) traits.generator ||= writes;
    const symbol = root && resolution.target(root);
    if (symbol?.kind !== "static" || !isPlainRam(variableAddress(symbol))) traits.usesBus = true;
  };
  const call = (callee: Global | undefined): void => {
    const native = callee && natives.get(callee);
    // One that is not known yet is part of a recursion.
    const other: Traits = native
      ? { generator: native.lasts === true, leaf: true, pure: false, size: native.cycles, usesBus: false }
      : ((callee && known.get(callee)) ?? UNBOUNDED);
    traits.leaf = false;
    traits.generator ||= other.generator;
    traits.pure &&= other.pure;
    traits.usesBus ||= other.usesBus;
    traits.size += other.size;
  };
  walk(body, (node) => {
    if (COSTLY.has(node.kind)) traits.size++;
    if (node.kind === "load") access(node.source, false);
    else if (node.kind === "assign" || node.kind === "modify") access(node.target, true);
    else if (node.kind === "call")
      call(node.callee.kind === "function" ? resolution.target(node.callee.symbol) : undefined);
    else if (node.kind === "loop" || node.kind === "goto") Object.assign(traits, { generator: true, pure: false });
    else if (node.kind === "asm") {
      for (const instruction of parseAssembly(node.text)) {
        if (instruction.kind === "nop") continue;
        const unmasks = instruction.kind === "status" && instruction.bit === "intm" && !instruction.on;
        traits.generator ||= unmasks || ["idle", "trap", "mask"].includes(instruction.kind);
        Object.assign(traits, { pure: false, usesBus: true });
      }
    }
  });
  traits.generator ||= traits.size > (traits.usesBus ? LONGEST_PLAIN : LONGEST_PLAIN_IN_RAM);
  return traits;
}

/** Callees first, without recursion, since a chain of calls can be longer than JavaScript's stack. */
export function analyseFunctions(request: EmitRequest): Map<Global, Traits> {
  const { functions, target } = request.resolution;
  const unvisited = new Map<Global, FunctionDefinition>(functions.map((definition) => [definition.symbol, definition]));
  const known = new Map<Global, Traits>();
  const path: [FunctionDefinition, Iterator<Global>][] = [];
  const visit = (symbol: Global): void => {
    const definition = unvisited.get(symbol);
    if (definition) path.push([definition, definition.references.values()]);
    unvisited.delete(symbol);
  };
  for (const { symbol } of functions) {
    for (visit(symbol); path.length > 0; ) {
      const [definition, references] = path[path.length - 1];
      const next = references.next();
      if (!next.done) visit(target(next.value));
      else known.set(definition.symbol, analyse(path.pop()?.[0] ?? definition, request, known));
    }
  }
  return known;
}
