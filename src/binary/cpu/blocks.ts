// The translated code: made when it is first reached, and dropped when its memory is written.

import { ADDRESS_SPACE, type Target } from "../../cpu/index.ts";
import type { Routine } from "../debug/symbols.ts";
import { decode, type Fetch } from "../instructions/decode.ts";
import { type Bus, MARK, unalias } from "./bus.ts";
import { type Fetching, fetchingAt, isZeroWait } from "./fetch.ts";
import { SLOT } from "./registers.ts";
import { landing, type Step, type Surroundings, stepOf, translate } from "./translate.ts";

const { TIME, LIMIT, FETCHED } = SLOT;
/** Longer functions are too much for the engine's optimiser. */
const MOST_STEPS = 48;

/** Where a function's cycles are counted. */
export interface Tally {
  cycles: number;
  calls: number;
}

export interface Block {
  readonly start: number;
  readonly end: number;
  readonly run: (address: number) => number;
  readonly tally: Tally;
}

export interface BlockWires extends Pick<Surroundings, "isHooked" | "startsEndlessLoop"> {
  routineAt(address: number): Routine | undefined;
  /** Before code is read from an address. */
  prepare(address: number): void;
  illegal(address: number): never;
  /** What translated code can name. */
  readonly scope: Readonly<Record<string, unknown>>;
}

/** The engine specialises a function for its constants only while no other has the same text. */
let serial = 0;

export class Blocks implements Surroundings {
  readonly tallies: Map<Routine | undefined, Tally> = new Map();
  readonly fetch: Fetch;
  /** The block that has each instruction, and above those, the same for AMODE = 1. */
  private readonly index: Int32Array = new Int32Array(2 * ADDRESS_SPACE);
  private base: number = 0;
  private readonly blocks: (Block | undefined)[] = [undefined];
  /** The start of each RPTB block, by its end. */
  private readonly repeats: Map<number, number> = new Map();
  private readonly landings: Map<number, ReturnType<typeof landing>> = new Map();

  /** Without `long`, each block is one instruction. */
  constructor(
    private readonly target: Target,
    private readonly R: Int32Array,
    private readonly bus: Bus,
    private readonly wires: BlockWires,
    private readonly long: boolean,
  ) {
    this.fetch = (address) => (address < ADDRESS_SPACE ? target.peek(address) : 0);
  }

  at(address: number): Block {
    return this.blocks[this.index[this.base + address]] ?? this.make(address);
  }

  /** The same words are other instructions with AMODE = 1. */
  setAmode(amode: boolean): void {
    const base = amode ? ADDRESS_SPACE : 0;
    if (base !== this.base) this.R[LIMIT] = 0;
    this.base = base;
  }

  /** Charges a jump to `address`. */
  land(address: number): number {
    if (!(address & 1) && isZeroWait(address)) return address;
    const { R } = this;
    const { stall, fetched } = this.landings.get(address) ?? this.learnLanding(address);
    R[TIME] += stall;
    if (fetched === undefined) return address;
    R[FETCHED] = R[TIME] + fetched;
    this.bus.estimates++;
    return address;
  }

  /** Those that hold a word, or with none given, all whose fetches have wait states. */
  drop(address?: number): void {
    const holds = ({ start, end }: Block): boolean =>
      address === undefined
        ? !isZeroWait(start) || !isZeroWait(end - 1)
        : address >= unalias(start) && address < unalias(start) + end - start;
    this.blocks.forEach((block, i) => {
      if (block && holds(block)) this.blocks[i] = undefined;
    });
    for (const [end, start] of this.repeats) if (address === unalias(start) - 2) this.repeats.delete(end);
    this.landings.clear();
    this.R[LIMIT] = 0;
  }

  fetching(address: number): Fetching | undefined {
    return isZeroWait(address) ? undefined : fetchingAt(this.target, address);
  }

  blockBefore(address: number): number | undefined {
    return this.repeats.get(address);
  }

  isHooked(address: number): boolean {
    return this.wires.isHooked(address);
  }

  startsEndlessLoop(address: number): boolean {
    return this.wires.startsEndlessLoop(address);
  }

  private learnLanding(address: number): ReturnType<typeof landing> {
    this.wires.prepare(address);
    const cost = landing(address, decode(this.fetch, address)?.form.words ?? 1, this.fetching(address));
    this.landings.set(address, cost);
    return cost;
  }

  /** Up to the last instruction that is sure to be one: data may follow a jump. */
  private stepsFrom(start: number, end: number): Step[] {
    const steps: Step[] = [];
    let [address, furthest] = [start, start];
    do {
      const instruction = decode(this.fetch, address, this.base > 0);
      if (!instruction) break;
      const step = stepOf(instruction, () => decode(this.fetch, instruction.next, this.base > 0));
      const { flow, target, form } = instruction;
      steps.push(step);
      address = step.next;
      if (target !== undefined && form.syntax.startsWith("RPTB") && this.repeats.get(target) !== address) {
        this.drop(unalias(target - 1));
        this.repeats.set(target, address);
      }
      if (target !== undefined && (flow === "branch" || flow === "jump") && target < end)
        furthest = Math.max(furthest, target);
      if ((flow === "jump" || flow === "return") && furthest < address) break;
    } while (this.long && steps.length < MOST_STEPS && address < end && !this.blocks[this.index[this.base + address]]);
    return steps;
  }

  private make(start: number): Block {
    const { wires } = this;
    wires.prepare(start);
    const routine = wires.routineAt(start);
    const steps = this.stepsFrom(start, routine?.end ?? ADDRESS_SPACE);
    const end = steps.at(-1)?.next ?? wires.illegal(start);
    const body = translate(steps, this);
    const used = Object.keys(wires.scope).filter((name) => body.includes(name));
    const text = `"use strict";const{${used}}=scope;return(function at${start}_${serial++}(p){${body}})`;
    const tally = this.tallies.get(routine) ?? { cycles: 0, calls: 0 };
    this.tallies.set(routine, tally);
    const block = { start, end, tally, run: new Function("scope", text)(wires.scope) };
    const number = this.blocks.push(block) - 1;
    for (const { address } of steps) this.index[this.base + address] = number;
    for (let word = start; word < end; word++) this.bus.mark(unalias(word), MARK.code);
    return block;
  }
}
