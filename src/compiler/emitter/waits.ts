// Finds the loops that only wait. Their passes can be skipped, and a finding can say what they wait for.

import type { WaitLoop } from "../program.ts";
import type { FunctionDefinition, Loop, Statement, Variable } from "../tree.ts";
import { parseAssembly } from "./assembly.ts";
import type { Linkage } from "./linkage.ts";
import { fixedAddress } from "./lvalues.ts";
import { contains, type Node, rootOf, walk } from "./walk.ts";

export function flatten(statement: Statement): readonly Statement[] {
  return statement.kind === "block" ? statement.body.flatMap(flatten) : [statement];
}

function isAlwaysTrue({ condition }: Loop): boolean {
  return !condition || (condition.kind === "integer" && condition.value !== 0n);
}

function jumpsOut(loop: Loop): boolean {
  return contains(loop.body, ({ kind }) => kind === "return" || kind === "goto" || kind === "label");
}

function breaks(loop: Loop): boolean {
  let found = false;
  walk(loop.body, ({ kind }) => {
    found ||= kind === "break";
    return kind !== "loop" && kind !== "switch";
  });
  return found;
}

export function isEndless(loop: Loop): boolean {
  return isAlwaysTrue(loop) && !jumpsOut(loop) && !breaks(loop);
}

function hasEffect(linkage: Linkage, root: Node | undefined): boolean {
  return contains(root, (node) => {
    if (node.kind === "call")
      return node.callee.kind !== "function" || !linkage.callee(node.callee.symbol)?.traits?.pure;
    if (node.kind === "asm") return parseAssembly(node.text).some(({ kind }) => kind !== "nop");
    return ["assign", "modify", "vaArg", "initialise", "allocate", "temporary", "loop", "continue"].includes(node.kind);
  });
}

/** What the nodes read, and the functions that they call. */
class Reads {
  readonly variables: Set<Variable> = new Set();
  readonly addresses: Set<number> = new Set();
  indirect: boolean = false;

  constructor(linkage: Linkage, roots: readonly (Node | undefined)[]) {
    const pending = new Set(roots);
    for (const root of pending) {
      walk(root, (node) => {
        if (node.kind === "function") pending.add(linkage.callee(node.symbol)?.definition?.body);
        if (node.kind !== "load") return;
        const [variable, address] = [rootOf(node.source), fixedAddress(linkage, node.source)];
        if (variable) this.variables.add(variable);
        if (address !== undefined) this.addresses.add(address);
        else if (variable?.kind !== "local") this.indirect = true;
      });
    }
  }
}

/** A pass may copy into variables, as in `do status = register; while (...)`, if a second pass then changes nothing. */
function isIdle(linkage: Linkage, loop: Loop): boolean {
  if (hasEffect(linkage, loop.condition) || hasEffect(linkage, loop.step)) return false;
  const copied = new Set<Variable>();
  const sources: Node[] = [];
  for (const statement of flatten(loop.body)) {
    if (!hasEffect(linkage, statement)) continue;
    if (statement.kind !== "evaluate" || statement.expression.kind !== "assign") return false;
    const { target, value } = statement.expression;
    const variable = rootOf(target);
    if (!variable || hasEffect(linkage, value)) return false;
    copied.add(variable);
    sources.push(value);
  }
  const { variables, indirect } = new Reads(linkage, sources);
  return !indirect && [...copied].every((variable) => !variables.has(variable));
}

/** A loop that does other work, such as counting its passes, but cannot bring about its own end. */
function waitsBusily(linkage: Linkage, loop: Loop, { variables, indirect }: Reads): boolean {
  const mayEndIt = (node: Node): boolean => {
    if (node.kind === "call" || node.kind === "loop" || node.kind === "vaArg") return true;
    if (node.kind !== "assign" && node.kind !== "modify") return false;
    const variable = rootOf(node.target);
    return !variable || indirect || variables.has(variable);
  };
  if (isAlwaysTrue(loop) || breaks(loop) || hasEffect(linkage, loop.condition)) return false;
  return !contains(loop.body, mayEndIt) && !contains(loop.step, mayEndIt);
}

export function waitOf(linkage: Linkage, loop: Loop, owner: FunctionDefinition): WaitLoop | undefined {
  if ((loop.condition?.kind === "integer" && !isAlwaysTrue(loop)) || jumpsOut(loop)) return undefined;
  const idle = isIdle(linkage, loop);
  if (!idle && isAlwaysTrue(loop)) return undefined;
  const reads = new Reads(linkage, idle ? [loop] : [loop.condition]);
  if (!idle && !waitsBusily(linkage, loop, reads)) return undefined;
  // An endless loop waits for nothing, whatever it reads.
  const addresses = isEndless(loop) ? [] : [...reads.addresses];
  const shared = [...reads.variables].some((variable) => linkage.isWrittenOutside(variable, owner));
  return { site: linkage.site(loop.place), addresses, shared, indirect: reads.indirect && !isEndless(loop), idle };
}

/** `for (;;);` and its kin, which neither read nor write. */
export function isEmpty(linkage: Linkage, loop: Loop): boolean {
  const acts = contains(loop, ({ kind }) => kind === "load" || kind === "call" || kind === "assign");
  return isEndless(loop) && isIdle(linkage, loop) && !acts;
}

/** TI's default handlers halt for the debugger and then loop for ever. */
export function isPlaceholder(linkage: Linkage, { symbol, body }: FunctionDefinition): boolean {
  if (!linkage.request.defaultHandlers.has(symbol.name)) return false;
  return flatten(body).every((node) => node.kind === "asm" || (node.kind === "loop" && isEmpty(linkage, node)));
}
