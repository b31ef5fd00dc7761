// Walks every function, and notes each access to a fixed address with the conditions that lead to it.

import {
  type Access,
  type Condition,
  type Outline,
  type Poll,
  type Routine,
  type Step,
  sizeOf,
  type Test,
  testsIn,
} from "../../cpu/index.ts";
import type { Linkage } from "../emitter/linkage.ts";
import { fixedAddress } from "../emitter/lvalues.ts";
import { flatten, isEmpty, isEndless } from "../emitter/waits.ts";
import { contains, type Node, walk } from "../emitter/walk.ts";
import type { Assign, Expression, Global, Loop, Lvalue, Modify, Statement, Switch } from "../tree.ts";
import { comparison, conditionOf, constantOf, unknown } from "./conditions.ts";
import { lostScales } from "./scaling.ts";

type Guards = readonly Condition[];
type OpenRoutine = Routine & { readonly calls: Step[] };

/** Enough to tell why a statement did not run. Without a bound, a long function's guards would grow as its square. */
const MOST_GUARDS = 24;

function guarded(guards: Guards, condition: Condition): Guards {
  return guards.length < MOST_GUARDS ? [...guards, condition] : guards;
}

function leaves(statement: Statement | undefined): boolean {
  const last = statement && flatten(statement).at(-1);
  return last !== undefined && ["return", "break", "continue", "goto"].includes(last.kind);
}

const calls = (node: Node | undefined): boolean => contains(node, ({ kind }) => kind === "call");

class Outliner {
  readonly routines: Map<Global, OpenRoutine> = new Map();
  readonly accesses: Access[] = [];
  readonly polls: Poll[] = [];
  private routine!: OpenRoutine;

  constructor(private readonly linkage: Linkage) {
    const { functions } = linkage.request.resolution;
    for (const { symbol, end } of functions)
      this.routines.set(symbol, { name: symbol.name, address: linkage.addressOf(symbol), end, calls: [] });
    for (const { symbol, body } of functions) {
      this.routine = this.routines.get(symbol) as OpenRoutine;
      this.statement(body, []);
    }
  }

  /** Returns the guards of what follows it. */
  private statement(node: Statement, guards: Guards): Guards {
    const when = (condition: Expression, wanted: boolean): Guards =>
      guarded(guards, conditionOf(this.linkage, condition, wanted));
    if (node.kind === "block") {
      node.body.reduce((inner, next) => (next.kind === "label" ? guards : this.statement(next, inner)), guards);
    } else if (node.kind === "if") {
      this.expression(node.condition, guards);
      this.statement(node.whenTrue, when(node.condition, true));
      if (node.whenFalse) this.statement(node.whenFalse, when(node.condition, false));
      if (leaves(node.whenTrue) !== leaves(node.whenFalse)) return when(node.condition, leaves(node.whenFalse));
    } else if (node.kind === "loop") {
      this.loop(node, guards);
    } else if (node.kind === "switch") {
      this.switch(node, guards);
    } else {
      this.expression(node, guards);
    }
    return guards;
  }

  private loop(node: Loop, guards: Guards): void {
    const { condition, body, step, testFirst, place } = node;
    const { linkage, routine } = this;
    const entry = condition && testFirst ? conditionOf(linkage, condition, true) : undefined;
    // A counted loop always runs, whatever its counter holds now.
    const inner = entry && !step ? guarded(guards, entry) : guards;
    for (const part of [condition, step]) this.expression(part, guards);
    this.statement(body, inner);

    const site = linkage.site(place);
    const parts = flatten(body);
    const choices = parts.flatMap((part) => (part.kind === "if" ? [part] : []));
    const quietPass = parts.flatMap((part): (Node | undefined)[] =>
      part.kind === "if" ? [part.condition, part.whenFalse] : [part],
    );
    if ([condition, step, ...quietPass].some(calls)) return;
    const exits = choices
      .filter(({ whenTrue }) => leaves(whenTrue))
      .map((choice) => conditionOf(linkage, choice.condition, true));
    const until: Condition = {
      kind: "any",
      of: [...(condition ? [conditionOf(linkage, condition, false)] : []), ...exits],
    };
    const changesItself = ({ address }: Test): boolean =>
      [condition, ...quietPass].some((part) =>
        contains(
          part,
          (inner) =>
            (inner.kind === "assign" || inner.kind === "modify") && fixedAddress(linkage, inner.target) === address,
        ),
      );
    const awaited = (conditions: Guards): Test[] => conditions.flatMap(testsIn).filter((test) => !changesItself(test));
    if (isEndless(node)) {
      const tests = awaited(choices.map((choice) => conditionOf(linkage, choice.condition, true)));
      this.polls.push({ site, routine, guards, tests });
    } else if (!step) {
      this.polls.push({ site, routine, guards, tests: awaited([until]), until });
    }
  }

  private switch({ value, body }: Switch, guards: Guards): void {
    this.expression(value, guards);
    let entries: Condition[] = [];
    for (const node of body.body) {
      if (node.kind === "case")
        entries = [
          ...entries.slice(0, MOST_GUARDS),
          node.range ? comparison(this.linkage, value, "==", Number(node.range.low)) : unknown(value),
        ];
      else this.statement(node, guarded(guards, { kind: "any", of: entries }));
      if (leaves(node)) entries = [];
    }
  }

  private expression(root: Node | undefined, guards: Guards): void {
    const { linkage, routine } = this;
    walk(root, (node) => {
      if (node.kind === "conditional") {
        this.expression(node.condition, guards);
        this.expression(node.whenTrue, guarded(guards, conditionOf(linkage, node.condition, true)));
        this.expression(node.whenFalse, guarded(guards, conditionOf(linkage, node.condition, false)));
        return false;
      }
      if (node.kind === "load") this.note(node.source, guards, "read");
      else if (node.kind === "assign" || node.kind === "modify") this.change(node, guards);
      else if (node.kind === "call" && node.callee.kind === "function") {
        const callee = this.routines.get(linkage.request.resolution.target(node.callee.symbol));
        callee?.calls.push({ site: linkage.site(node.place), routine, guards });
      }
      return true;
    });
  }

  private change(node: Assign | Modify, guards: Guards): void {
    const constant = constantOf(node.kind === "assign" ? node.value : node.operand);
    if (node.kind === "assign") this.note(node.target, guards, "write", constant);
    else if (node.operator === "+" || node.operator === "-") this.note(node.target, guards, "count");
    else if (constant !== undefined && node.operator === "|")
      this.note(node.target, guards, "write", constant, constant);
    else if (constant !== undefined && node.operator === "&") this.note(node.target, guards, "write", 0, ~constant);
    else this.note(node.target, guards, "write");
  }

  private note(lvalue: Lvalue, guards: Guards, kind: Access["kind"], value?: number, bits: number = 0xffff): void {
    const unit = fixedAddress(this.linkage, lvalue);
    if (unit === undefined) return;
    const field = lvalue.kind === "member" ? lvalue.member.bitField : undefined;
    const { shift, width } = field ?? { shift: 0, width: 16 * sizeOf(lvalue.type) };
    const lsb = shift % 16;
    this.accesses.push({
      ...{ kind, guards, site: this.linkage.site(lvalue.place), routine: this.routine },
      address: unit + (shift >> 4),
      mask: ((bits & (2 ** Math.min(width, 16) - 1)) << lsb) & 0xffff,
      value: value === undefined ? undefined : value * 2 ** lsb,
    });
  }
}

export function outlineOf(linkage: Linkage): Outline {
  const { routines, accesses, polls } = new Outliner(linkage);
  const last = flatten(linkage.request.resolution.functions[0].body).findLast(({ kind }) => kind !== "return");
  const mainIdles = last?.kind === "loop" && isEmpty(linkage, last);
  return { routines: [...routines.values()], accesses, polls, lostScales: lostScales(linkage), mainIdles };
}
