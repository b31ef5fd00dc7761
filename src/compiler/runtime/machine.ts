// Runs a linked program on a chip: the call stack, interrupts, pausing and stopping.

import type { HandlerActivity } from "../../core/index.ts";
import { formatHex, NEVER, NO_SITE, type Site } from "../../core/index.ts";
import {
  ADDRESS_SPACE,
  type Cpu,
  type Halt,
  slowFlashNotes,
  type Target,
  type Tracer,
  type Wait,
} from "../../cpu/index.ts";
import { vectorName } from "../../registers/index.ts";
import type { LinkedFunction, LinkedProgram } from "../program.ts";
import { type Accessors, accessors, BusAccess } from "./access.ts";
import { fit } from "./arithmetic.ts";
import { CpuClock } from "./clock.ts";
import { type Activation, FunctionTable } from "./functions.ts";
import { FirmwareHost, MAIN_EXITED } from "./host.ts";
import { PACE } from "./pace.ts";
import { Repeats } from "./repeats.ts";
import { runtimeOf } from "./services.ts";
import { tracedAccessors } from "./tracing.ts";
import { Unwritten } from "./unwritten.ts";
import { Waits } from "./waits.ts";

/** A handler under way, and what it interrupted. */
interface Level {
  readonly vector: number;
  readonly handler: LinkedFunction;
  readonly site: Site;
  /** Cycles of interrupted work that are still to be spent. */
  readonly owed: number;
  activation?: Activation;
}

/** Cycles from a request to a handler's first instruction. */
const LATENCY = 14;
/** Cycles from there to its first statement, and from its last, less the return that every function pays (SPRUEO2A, 4). */
const ENTRY = { leaf: 5, calling: 20 };
const EXIT = { leaf: 6, calling: 19 };
/** The CPU saves this much by itself (SPRU430E, 3.4). */
const CONTEXT_WORDS = 14;

const HALTED: Error = new Error("the run has stopped");

export class Machine implements Cpu {
  readonly clock: CpuClock;
  readonly bus: BusAccess;
  readonly unwritten: Unwritten;
  readonly memory: Accessors;
  readonly waits: Waits;
  readonly repeats: Repeats;
  readonly host: FirmwareHost;
  readonly functions: FunctionTable;
  halted: Halt | undefined;
  mainReturned: boolean = false;
  /** In the IDLE instruction. */
  sleeping: boolean = false;
  private main: Activation | undefined;
  private readonly levels: Level[] = [];
  private pausing: boolean = false;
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
    readonly program: LinkedProgram,
    readonly target: Target,
    shortcuts: boolean,
    tracer?: Tracer,
  ) {
    this.clock = new CpuClock(target);
    this.bus = new BusAccess(target, this.clock, (message) => this.fault(message));
    this.unwritten = new Unwritten(program.unset, target.memory, (address, site) =>
      target.events.cpu.unwrittenRead.emit({ time: this.busyUntil, address, site: site || target.cpu.site }),
    );
    const plain = accessors(target.memory, this.bus, this.clock, this.unwritten);
    this.memory = tracer ? tracedAccessors(plain, target, this.clock, tracer) : plain;
    this.waits = new Waits(target, this.clock, this.bus);
    this.repeats = new Repeats(program, target, this.clock, this.bus, shortcuts, tracer);
    this.host = new FirmwareHost(this);
    this.functions = new FunctionTable(program, runtimeOf(this), this.host);
    for (const { address, words } of program.image) {
      if (address + words.length <= target.memory.length) target.memory.set(words, address);
    }
    this.clock.words[1] = program.stack.start;
  }

  run(): Halt | undefined {
    this.pausing = false;
    while (!this.halted && !this.pausing) {
      try {
        while (!this.pausing) if (!this.poll()) this.step();
      } catch (error) {
        if (error === MAIN_EXITED) this.leaveMain();
        else if (error instanceof RangeError && /call stack/.test(error.message)) this.halted = this.stackOverflow();
        else if (error !== HALTED) throw error;
      }
    }
    return this.halted;
  }

  pause(): void {
    this.pausing = true;
  }

  halt(halt: Halt): never {
    this.halted = { site: this.target.cpu.site, ...halt };
    throw HALTED;
  }

  fault(detail: string): never {
    return this.halt({ reason: "fault", detail });
  }

  get atRest(): boolean {
    const parked = this.clock.now === NEVER;
    return (this.sleeping || parked || this.repeats.atRest) && !this.target.interruptPending();
  }

  get notes(): string[] {
    return this.program.functions[0].inFlash ? slowFlashNotes(this.target) : [];
  }

  get inMainLoop(): boolean {
    return this.waits.inMainLoop;
  }

  get busyUntil(): number {
    return this.target.timebase.seconds(this.clock.now);
  }

  waiting(): Wait[] {
    return this.waits.active();
  }

  /** Takes a frame from the stack, and returns its address. */
  enter(words: number): number {
    const start = this.clock.words[1];
    this.clock.words[1] = Math.min(start + words + (words & 1), ADDRESS_SPACE);
    this.checkStack();
    return start;
  }

  checkStack(): void {
    const { start, words } = this.program.stack;
    if (this.clock.words[1] > start + words) this.halt(this.stackOverflow());
  }

  /** Brings the chip up to the CPU's time. Returns true if the running function must yield, for a handler or a pause. */
  poll(): boolean {
    const { clock, target } = this;
    const { scheduler } = target;
    let wanted = clock.now;
    for (;;) {
      if (this.sleeping && !target.asleep()) {
        this.sleeping = false;
        wanted = scheduler.now;
      }
      if (this.pausing) break;
      if (!this.sleeping && target.interruptPending()) {
        this.interrupt(wanted - scheduler.now);
        return true;
      }
      const limit = this.sleeping ? NEVER : wanted;
      if (scheduler.next > limit) break;
      if (scheduler.next === NEVER) this.halt({ reason: "finished" });
      scheduler.runNext(limit);
      clock.disturbed = true;
    }
    if (this.pausing) {
      clock.owe(wanted);
      return true;
    }
    scheduler.now = wanted;
    clock.resume();
    return false;
  }

  private step(): void {
    const level = this.levels.at(-1);
    if (level) {
      level.activation ??= this.start(level.handler);
      if (!level.activation || level.activation.next().done) this.leaveInterrupt(level);
      return;
    }
    this.main ??= this.start(this.program.functions[0]);
    if (!this.main || this.main.next().done) this.host.exit();
  }

  /** A plain function has run to its end when this returns. */
  private start(linked: LinkedFunction): Activation | undefined {
    const { takes } = linked.convention;
    const result = this.functions.bodyOf(linked)(...takes.map((scalar) => fit(0, scalar)));
    return typeof result === "object" ? result : undefined;
  }

  /** The CPU stays in an endless loop, where interrupts still reach it. */
  private leaveMain(): void {
    this.levels.length = 0;
    this.waits.level = 0;
    this.waits.end();
    this.waits.inMainLoop = true;
    this.mainReturned = true;
    this.clock.owe(NEVER);
    this.pause();
  }

  private interrupt(owed: number): void {
    const { target, clock } = this;
    const vector = target.enterInterrupt();
    const address = target.handlerAddress(vector);
    const handler = this.functions.at(address);
    if (!handler) {
      const detail = `${vectorName(vector)} was taken, but its vector holds ${formatHex(address)}, which is no function.`;
      this.halt({ reason: address === 0 ? "unhandled-interrupt" : "fault", detail, site: NO_SITE });
    }
    const level: Level = { vector, handler, site: target.cpu.site, owed, activation: undefined };
    this.waits.level = this.levels.push(level);
    clock.disturbed = true;
    clock.owe(target.scheduler.now + LATENCY + this.paced(handler, ENTRY));
    target.cpu.site = handler.site;
    this.enter(CONTEXT_WORDS);
    if (!handler.interrupt) {
      const detail = "It lacks the `interrupt` keyword. On the chip it would not return properly; here it does.";
      this.host.note("undefined", `${handler.name} as a handler`, detail);
    }
    this.announce(level, true);
  }

  private leaveInterrupt(level: Level): void {
    const { target, clock } = this;
    clock.spend(this.paced(level.handler, EXIT));
    clock.sync();
    this.announce(level, false);
    target.leaveInterrupt();
    target.cpu.site = level.site;
    this.levels.pop();
    this.waits.level = this.levels.length;
    clock.words[1] -= CONTEXT_WORDS;
    clock.disturbed = true;
    clock.spend(level.owed);
  }

  private paced({ leaf, inFlash }: LinkedFunction, cost: typeof ENTRY): number {
    return ((leaf ? cost.leaf : cost.calling) * (inFlash ? this.clock.words[PACE] : 16)) >> 4;
  }

  private announce({ vector, handler }: Level, entered: boolean): void {
    const { events, timebase, scheduler } = this.target;
    if (!events.cpu.handler.heard) return;
    const { activity } = this;
    activity.time = timebase.seconds(scheduler.now);
    activity.begins = timebase.seconds(scheduler.now + LATENCY);
    activity.vector = vector;
    activity.handler = handler.name;
    activity.site = handler.site;
    activity.entered = entered;
    events.cpu.handler.emit(activity);
  }

  private stackOverflow(): Halt {
    const { start, words } = this.program.stack;
    const detail = `Stack overflow: the calls and their locals need more than the ${words} words at ${formatHex(start)}.`;
    return { reason: "fault", detail, site: this.target.cpu.site };
  }
}
