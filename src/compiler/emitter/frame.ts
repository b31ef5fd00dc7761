// The state of one function while it is emitted: its locals, its stack frame and the cycles not yet charged.

import type { Place } from "../../core/index.ts";
import { type CType, isScalar, sizeOf } from "../../cpu/index.ts";
import { PACE } from "../runtime/pace.ts";
import type { FunctionDefinition, LocalVariable } from "../tree.ts";
import type { Linkage } from "./linkage.ts";
import { Assigned } from "./repeats.ts";
import { literal, scalarOf } from "./scalars.ts";
import { Tracing } from "./tracing.ts";
import { walk } from "./walk.ts";

/** The return address. */
const CALL_WORDS = 2;

export class Frame {
  /** Of the expressions emitted since the last `charge`. */
  cost: number = 0;
  words: number = CALL_WORDS;
  /** The labels of the JavaScript statements that `break` and `continue` leave. */
  exits: { readonly break?: string; readonly continue?: string } = {};
  /** Inside `({ ... })`, which becomes a JavaScript function of its own. */
  inExpression: boolean = false;
  /** By the whole function, and then by each loop around the code being emitted that may repeat. */
  readonly assigned: Assigned[] = [new Assigned()];
  /** Temporaries below this are in use. */
  liveTemporaries: number = 0;
  /** Only in code for a debugger. */
  readonly tracing: Tracing | undefined;
  private temporaries: number = 0;
  private labels: number = 0;
  private readonly names: Map<LocalVariable, string> = new Map();
  private readonly offsets: Map<LocalVariable, number> = new Map();
  private readonly declared: string[] = [];

  constructor(
    readonly linkage: Linkage,
    readonly definition: FunctionDefinition,
    readonly generator: boolean,
  ) {
    const temporaries = new Set<LocalVariable>();
    walk(definition.body, (node) => node.kind !== "temporary" || temporaries.add(node.variable));
    for (const variable of [...definition.parameters, ...definition.locals, ...temporaries]) {
      const { type, addressTaken } = variable;
      if (this.offsets.has(variable)) continue;
      if (addressTaken || !isScalar(type) || temporaries.has(variable)) this.offsets.set(variable, this.reserve(type));
      else this.names.set(variable, this.declare(literal(0, scalarOf(type))));
    }
    this.tracing = linkage.request.scopes && new Tracing(this, linkage.request.scopes);
  }

  /** The JavaScript variable that holds a local, unless it lives on the stack. */
  nameOf(variable: LocalVariable): string | undefined {
    return this.names.get(variable);
  }

  offsetOf(variable: LocalVariable): number {
    return this.offsets.get(variable) as number;
  }

  /** Room on the stack. Returns its offset. */
  reserve(type: CType | number): number {
    const words = typeof type === "number" ? type : sizeOf(type);
    const offset = words > 1 ? this.words + (this.words & 1) : this.words;
    this.words = offset + words;
    return offset;
  }

  declare(initial: string): string {
    const name = `v${this.declared.length}`;
    this.declared.push(`${name}=${initial}`);
    return name;
  }

  /** A JavaScript variable that is free until the statement ends. */
  temporary(): string {
    this.temporaries = Math.max(this.temporaries, ++this.liveTemporaries);
    return `t${this.liveTemporaries}`;
  }

  label(): string {
    return `l${this.labels++}`;
  }

  declarations(): string {
    const temporaries = Array.from({ length: this.temporaries }, (_, i) => `t${i + 1}`);
    return `let ${["seek=0", ...this.declared, ...temporaries].join()};`;
  }

  /**
   * The statement that spends the cycles counted so far and `extra` more, and lets interrupts and pauses in. With a
   * place, it is a step for a debugger.
   */
  charge(extra: number = 0, place?: Place): string {
    const cycles = this.cost + extra;
    this.cost = 0;
    return this.spend(cycles > 0 ? this.paced(cycles) : 0, place);
  }

  /** The same, for cycles that do not depend on where the code is. */
  spend(cycles: number | string, place?: Place): string {
    const step = place ? this.step(place, cycles) : "";
    if (this.generator) return `if((B[0]-=${cycles})<=0)yield;${step}`;
    return cycles === 0 ? step : `B[0]-=${cycles};${step}`;
  }

  /** What cycles in RAM come to where this function runs. */
  paced(cycles: number): string {
    return this.linkage.runsInFlash(this.definition) ? `(${cycles}*B[${PACE}]+8>>4)` : `${cycles}`;
  }

  /** Tells a debugger of a statement whose cycles have just been spent. */
  step(place: Place, cycles: number | string = 0): string {
    return this.tracing?.step(place, cycles) ?? "";
  }

  /** An operand that may not be evaluated, and so pays for itself. */
  branch(emit: () => string): string {
    const outer = this.cost;
    this.cost = 0;
    const code = emit();
    const cycles = this.cost;
    this.cost = outer;
    return cycles > 0 ? `(B[0]-=${this.paced(cycles)},${code})` : code;
  }
}
