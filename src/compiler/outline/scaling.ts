// Follows the ADC's codes through variables, arguments and returns, to an integer division that leaves nothing of them.

import type { LostScale } from "../../cpu/index.ts";
import { registerAt } from "../../registers/index.ts";
import type { Linkage } from "../emitter/linkage.ts";
import { fixedAddress } from "../emitter/lvalues.ts";
import { type Node, walk } from "../emitter/walk.ts";
import type { Expression, Lvalue, Quotient, StaticValue } from "../tree.ts";
import { constantOf, unconverted } from "./conditions.ts";

const LARGEST_CODE = 4095;

/** A variable, a member of any record, or a function's result. An array's elements are one. */
type Holder = object;
type Value = Expression | StaticValue;

class Flow {
  /** All that is ever put in each. Undefined is a change that is no plain copy. */
  private readonly sources: Map<Holder, (Value | undefined)[]> = new Map();
  private readonly fromAdc: Set<Holder> = new Set();

  constructor(private readonly linkage: Linkage) {
    const { functions, variables } = linkage.request.resolution;
    for (const variable of variables) for (const { value } of variable.initialiser ?? []) this.put(variable, value);
    for (const { symbol, body } of functions) walk(body, (node) => this.visit(node, symbol));
  }

  /** Call it before `isFromAdc`. */
  spread(): void {
    for (let known = -1; known < this.fromAdc.size; ) {
      known = this.fromAdc.size;
      for (const [holder, values] of this.sources)
        if (!this.fromAdc.has(holder) && values.some((value) => this.isFromAdc(value))) this.fromAdc.add(holder);
    }
  }

  isFromAdc(value: Value | undefined): boolean {
    if (value === undefined || value.kind === "addressConstant") return false;
    let found = false;
    walk(value, (node) => {
      const holder = this.holderRead(node);
      const lvalue = node.kind === "load" ? node.source : node.kind === "address" ? node.target : undefined;
      found ||=
        (lvalue !== undefined && this.resultFrame(lvalue) !== undefined) ||
        (holder !== undefined && this.fromAdc.has(holder));
    });
    return found;
  }

  /** Whether it is never anything but a right-justified code. */
  isCode(given: Value | undefined, seen: readonly Holder[] = []): boolean {
    if (given === undefined || given.kind === "addressConstant") return false;
    const node = unconverted(given);
    if (node.kind === "load" && this.resultFrame(node.source) === "AdcMirror") return true;
    if (node.kind === "binary" && node.operator === ">>" && constantOf(node.right) === 4) {
      const left = unconverted(node.left);
      return left.kind === "load" && this.resultFrame(left.source) !== undefined;
    }
    const holder = this.holderRead(node);
    if (!holder || seen.includes(holder) || seen.length > 4) return false;
    const values = (this.sources.get(holder) ?? []).filter((value) => value?.kind !== "integer" || value.value !== 0n);
    return values.length > 0 && values.every((value) => this.isCode(value, [...seen, holder]));
  }

  /** The division that made it 0, if it is such a constant, or a variable that holds nothing else. */
  zeroOf(given: Expression): Quotient | undefined {
    const node = unconverted(given);
    const holder = this.holderRead(node);
    const values = holder ? (this.sources.get(holder) ?? []) : [node];
    const zeros = values.flatMap((value) => (value && "zeroed" in value && value.zeroed) || []);
    return zeros.length === values.length ? zeros[0] : undefined;
  }

  private visit(node: Node, owner: Holder): void {
    if (node.kind === "assign") this.put(this.holderOf(node.target), node.value);
    else if (node.kind === "modify") this.put(this.holderOf(node.target), node.operand, undefined);
    else if (node.kind === "initialise")
      this.put(node.variable, ...node.entries.slice(0, 64).map(({ value }) => value));
    else if (node.kind === "return") this.put(owner, node.value);
    else if (node.kind === "call" && node.callee.kind === "function") {
      const parameters = this.linkage.callee(node.callee.symbol)?.definition?.parameters ?? [];
      for (const [i, parameter] of parameters.entries()) this.put(parameter, node.arguments[i]);
      // The DMA fills the buffer that is named beside the results.
      const [buffer, source] = node.arguments.map(unconverted);
      if (/^DMACH\dAddrConfig$/.test(node.callee.symbol.name)) this.put(this.pointee(buffer), source);
    }
  }

  private put(holder: Holder | undefined, ...values: (Value | undefined)[]): void {
    if (!holder) return;
    const known = this.sources.get(holder) ?? [];
    this.sources.set(holder, known);
    known.push(...values);
  }

  private holderRead(node: Node): Holder | undefined {
    if (node.kind === "load") return this.holderOf(node.source);
    const called = node.kind === "call" && node.callee.kind === "function" ? node.callee.symbol : undefined;
    return called && this.linkage.request.resolution.target(called);
  }

  private holderOf(lvalue: Lvalue): Holder | undefined {
    if (lvalue.kind === "member") return lvalue.member;
    if (lvalue.kind === "dereference") return this.pointee(lvalue.pointer);
    if (lvalue.kind !== "variable") return undefined;
    const { variable } = lvalue;
    return variable.kind === "static" ? this.linkage.request.resolution.target(variable) : variable;
  }

  private pointee(given: Expression | undefined): Holder | undefined {
    const pointer = given && unconverted(given);
    if (pointer?.kind === "offset") return this.pointee(pointer.pointer);
    if (pointer?.kind === "address") return this.holderOf(pointer.target);
    return pointer?.kind === "load" ? this.holderOf(pointer.source) : undefined;
  }

  private resultFrame(lvalue: Lvalue): string | undefined {
    return /^(Adc\w+)\.ADCRESULT/.exec(registerAt(fixedAddress(this.linkage, lvalue) ?? 0)?.path ?? "")?.[1];
  }
}

export function lostScales(linkage: Linkage): LostScale[] {
  const flow = new Flow(linkage);
  const suspects: [scaled: Expression, LostScale][] = [];
  for (const { body } of linkage.request.resolution.functions) {
    walk(body, (node) => {
      if (node.kind !== "binary" && node.kind !== "modify") return;
      const { operator, place, type } = node;
      const sides: Expression[] =
        node.kind === "binary"
          ? [node.left, node.right]
          : [{ kind: "load", type, place, source: node.target }, node.operand];
      const suspect = (scaled: Expression, quotient: Omit<LostScale, "site">): void => {
        suspects.push([scaled, { ...quotient, site: linkage.site(place) }]);
      };
      const [left, right] = sides;
      if (operator === "/" && right.kind === "integer" && right.value >= LARGEST_CODE && flow.isCode(left))
        suspect(left, { division: place, divisor: Number(right.value) });
      if (operator !== "*") return;
      for (const [i, side] of sides.entries()) {
        const zero = flow.zeroOf(side);
        if (zero) suspect(sides[1 - i], zero);
      }
    });
  }
  if (suspects.length > 0) flow.spread();
  return suspects.flatMap(([scaled, lost]) => (flow.isFromAdc(scaled) ? [lost] : []));
}
