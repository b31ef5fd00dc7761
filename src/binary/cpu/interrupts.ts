// Taking an interrupt and returning from it, with the context that the CPU saves by itself (SPRU430F, 3.4).

import type { HandlerActivity } from "../../core/index.ts";
import { formatHex, NO_SITE } from "../../core/index.ts";
import type { Halt, Target } from "../../cpu/index.ts";
import { vectorName } from "../../registers/index.ts";
import type { Tally } from "./blocks.ts";
import { type Bus, siteOf } from "./bus.ts";
import type { Clock } from "./clock.ts";
import { SLOT } from "./registers.ts";
import { setSt0, st0, st1 } from "./status.ts";

const { ACC, P, XT, XAR0, XAR1, SP, DP, RB, TIME, DEPTH } = SLOT;

/** From a request to the handler's first instruction, at the least. */
export const ENTRY_CYCLES = 14;
const CONTEXT_WORDS = 14;
const [RAS, RA] = [1 << 31, 1 << 30];
/** A handler that lets interrupts in is taken to use less stack than this. */
const DEEPEST_FRAME = 0x400;

/** A handler under way. */
interface Pass {
  readonly vector: number;
  readonly name: string;
  readonly address: number;
  /** SP, just above the saved context. */
  readonly frame: number;
  readonly estimates: number;
}

export interface InterruptWires {
  /** The function that a vector's address stands for. Undefined if no code is there. */
  handlerAt(address: number, vector: number): { readonly name: string; readonly address: number } | undefined;
  setSt1(word: number, pc: number): void;
  growStack(words: number, pc: number): void;
  depthChanged(): void;
  halt(halt: Halt): never;
}

const pair = (high: number, low: number): number => (high << 16) | (low & 0xffff);

export class Interrupts {
  /** Of the entries alone. */
  readonly tally: Tally = { cycles: 0, calls: 0 };
  private readonly passes: Pass[] = [];
  private readonly activity: HandlerActivity = {
    time: 0,
    vector: 0,
    handler: "",
    site: NO_SITE,
    entered: false,
    begins: 0,
    exact: false,
  };

  constructor(
    private readonly target: Target,
    private readonly R: Int32Array,
    private readonly clock: Clock,
    private readonly bus: Bus,
    private readonly wires: InterruptWires,
  ) {}

  /** Takes the one that is pending, before the instruction at `pc`. Returns the handler's address. */
  accept(pc: number): number {
    const handler = this.take(pc, ENTRY_CYCLES);
    this.R[TIME] += ENTRY_CYCLES;
    this.tally.cycles += ENTRY_CYCLES;
    this.tally.calls++;
    return handler;
  }

  /** INTR and TRAP. Only INTR clears the line's bits in IER and IFR. */
  trap(vector: number, clears: boolean, next: number): number {
    this.clock.sync();
    this.target.trap(vector, clears);
    const handler = this.take(next, 0);
    this.clock.resume();
    return handler;
  }

  /** IRET. Returns where to go on. */
  leave(pc: number, cycles: number): number {
    const { R, passes } = this;
    const frame = R[SP];
    const base = frame - CONTEXT_WORDS;
    R[TIME] += cycles;
    this.clock.sync();
    // A kernel may return into another task, whose context is elsewhere. That ends every pass.
    this.close(
      Math.max(
        0,
        passes.findLastIndex((pass) => pass.frame === frame),
      ),
    );
    const load = (i: number): number => this.bus.load((base + 2 * i) & 0xffff, pc);
    const first = load(0);
    setSt0(R, first);
    R[XT] = pair(first >> 16, R[XT]);
    R[ACC] = load(1);
    R[P] = load(2);
    const pointers = load(3);
    R[XAR0] = pair(R[XAR0] >> 16, pointers);
    R[XAR1] = pair(R[XAR1] >> 16, pointers >> 16);
    const status = load(4);
    R[DP] = status >>> 16;
    this.target.cpu.ier = load(5) & 0xffff;
    R[SP] = (base - 1) & 0xffff;
    R[RB] = (R[RB] & ~(RAS | RA)) | (R[RB] & RAS ? RA : 0);
    this.wires.setSt1(status, pc);
    return load(6) & 0x3fffff;
  }

  private take(pc: number, cycles: number): number {
    const { target } = this;
    const { ier } = target.cpu;
    const vector = target.enterInterrupt();
    // The context lives on the firmware's stack, where a kernel may swap it. So the chip's own copy is given back at once.
    const within = target.cpu.ier;
    target.leaveInterrupt();
    const handler = this.enter(vector, pc, ier, cycles);
    target.cpu.ier = within;
    return handler;
  }

  private enter(vector: number, pc: number, ier: number, cycles: number): number {
    const { target, R, bus, passes } = this;
    const { cpu } = target;
    const start = target.handlerAddress(vector) & 0x3fffff;
    const handler = this.wires.handlerAt(start, vector);
    if (!handler) {
      const detail = `${vectorName(vector)} was taken, but its vector holds ${formatHex(start)}, which is no function.`;
      this.wires.halt({ reason: start === 0 ? "unhandled-interrupt" : "fault", detail, site: NO_SITE });
    }
    // If a kernel has switched to a task's stack without returning, the passes that it left behind are over.
    const last = passes[passes.length - 1];
    if (last && !(R[SP] >= last.frame && R[SP] < last.frame + DEEPEST_FRAME)) this.close(0);
    const base = R[SP] + 1;
    this.wires.growStack(1 + CONTEXT_WORDS, pc);
    const context = [
      pair(R[XT] >> 16, st0(R)),
      R[ACC],
      R[P],
      pair(R[XAR1], R[XAR0]),
      pair(R[DP], st1(R, cpu)),
      ier,
      pc,
    ];
    for (let i = 0; i < context.length; i++) bus.store((base + 2 * i) & 0xffff, context[i], pc);
    R[RB] = (R[RB] & ~(RAS | RA)) | (R[RB] & RA ? RAS : 0);
    cpu.intm = cpu.dbgm = true;
    cpu.eallow = false;
    cpu.site = siteOf(handler.address);
    const pass = { vector, name: handler.name, address: handler.address, frame: R[SP], estimates: bus.estimates };
    R[DEPTH] = passes.push(pass);
    this.wires.depthChanged();
    this.announce(pass, true, cycles);
    return start;
  }

  private close(depth: number): void {
    const { passes } = this;
    while (passes.length > depth) this.announce(passes.pop() as Pass, false, 0);
    this.R[DEPTH] = depth;
    this.wires.depthChanged();
  }

  private announce(pass: Pass, entered: boolean, cycles: number): void {
    const { events, timebase, scheduler } = this.target;
    if (!events.cpu.handler.heard) return;
    const { activity } = this;
    activity.time = timebase.seconds(scheduler.now);
    activity.begins = timebase.seconds(scheduler.now + cycles);
    activity.vector = pass.vector;
    activity.handler = pass.name;
    activity.site = siteOf(pass.address);
    activity.entered = entered;
    activity.exact = pass.estimates === this.bus.estimates;
    events.cpu.handler.emit(activity);
  }
}
