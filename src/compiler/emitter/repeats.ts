// Finds the loops that may go round in circles, and notes what the run time must compare to tell that they do.

import { isPlainRam, sizeOf } from "../../cpu/index.ts";
import type { Span, Stores } from "../program.ts";
import type { Loop, Lvalue, Modify, Variable } from "../tree.ts";
import { parseAssembly } from "./assembly.ts";
import type { Linkage } from "./linkage.ts";
import { fixedAddress } from "./lvalues.ts";
import { contains, type Node, rootOf, walk } from "./walk.ts";

/** More than the run time will watch. */
const LONGEST_STORE = 1024;

/** What some code assigns without the run time's help. */
export class Assigned {
  /** JavaScript variables. */
  readonly locals: Set<string> = new Set();
  private readonly fixed: Set<number> = new Set();
  private readonly framed: Set<number> = new Set();

  get stores(): Stores {
    return { fixed: [...this.fixed], framed: [...this.framed] };
  }

  add(inFrame: boolean, start: number, words: number): void {
    for (let i = 0; i < Math.min(words, LONGEST_STORE); i++) (inFrame ? this.framed : this.fixed).add(start + i);
  }
}

function accessedBy(node: Node): Lvalue | undefined {
  if (node.kind === "load") return node.source;
  return node.kind === "assign" || node.kind === "modify" ? node.target : undefined;
}

/** A loop that assigns what its condition reads is counting its way to an end. */
export function mayRepeat(loop: Loop): boolean {
  if (loop.condition?.kind === "integer") return loop.condition.value !== 0n;
  const tested = new Set<Variable | undefined>();
  walk(loop.condition, (node) => {
    const lvalue = accessedBy(node);
    if (lvalue) tested.add(rootOf(lvalue));
  });
  return !contains(
    loop,
    (node) => (node.kind === "assign" || node.kind === "modify") && tested.has(rootOf(node.target)),
  );
}

function addsConstant({ operator, operand, type, target }: Modify): boolean {
  const isField = target.kind === "member" && target.member.bitField !== undefined;
  const wraps = type.kind === "integer" && type.name !== "_Bool" && type.bits <= 32 && !isField;
  return wraps && (operator === "+" || operator === "-") && operand.kind === "integer";
}

/** The variables that a loop only counts in, as in `for (;;) passes++;`. Nothing else in it can depend on them. */
export function countersOf(linkage: Linkage, loop: Loop): Span[] {
  const spanOf = (lvalue: Lvalue): Span | undefined => {
    const start = fixedAddress(linkage, lvalue);
    return start === undefined ? undefined : { start, words: sizeOf(lvalue.type) };
  };
  const candidates: Span[] = [];
  walk(loop.body, (node) => {
    if (node.kind !== "evaluate" || node.expression.kind !== "modify" || !addsConstant(node.expression)) return;
    const span = spanOf(node.expression.target);
    if (span && isPlainRam(span.start) && span.start % span.words === 0) candidates.push(span);
  });
  if (candidates.length === 0) return [];

  const accesses: Span[] = [];
  const pending = new Set<Node>([loop]);
  for (const root of pending) {
    const reachesAnywhere = contains(root, (node) => {
      if (node.kind === "call") {
        const body = node.callee.kind === "function" && linkage.callee(node.callee.symbol)?.definition?.body;
        if (body) pending.add(body);
        return !body;
      }
      const lvalue = accessedBy(node);
      const span = lvalue && spanOf(lvalue);
      if (span) accesses.push(span);
      if (lvalue) return !span && rootOf(lvalue)?.kind !== "local";
      return (
        node.kind === "vaArg" || (node.kind === "asm" && parseAssembly(node.text).some(({ kind }) => kind === "repeat"))
      );
    });
    if (reachesAnywhere) return [];
  }
  const overlap = (a: Span, b: Span): boolean => a.start < b.start + b.words && b.start < a.start + a.words;
  return candidates.filter((counter) => accesses.filter((access) => overlap(access, counter)).length === 1);
}
