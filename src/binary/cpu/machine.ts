// Runs a linked binary on a chip: start-up, the turns between translated code and the chip's events, and stopping.

import { formatHex, NEVER, type NotModelled } from "../../core/index.ts";
import type { Cpu, FunctionCycles, Halt, Target, Tracer, Wait } from "../../cpu/index.ts";
import { ADC_CAL_ADDRESS, isFlash, sizeOf, slowFlashNotes } from "../../cpu/index.ts";
import type { Code } from "../code/code.ts";
import { waitOf } from "../code/waiting.ts";
import type { Datum } from "../debug/symbols.ts";
import { decode } from "../instructions/decode.ts";
import { Blocks } from "./blocks.ts";
import { Bus, MARK, RAM_END, siteOf, unalias } from "./bus.ts";
import { Clock } from "./clock.ts";
import { setsWaits } from "./fetch.ts";
import { serve } from "./host-io.ts";
import { Interrupts } from "./interrupts.ts";
import { BOOT_STACK, load, put, stackLimit, unloadedData } from "./loader.ts";
import { newRegisters, SLOT, TIME_SLOTS } from "./registers.ts";
import { ROM } from "./rom.ts";
import { servicesOf } from "./services.ts";
import { AMODE, BOOT_ST1, setSt0, setSt1 } from "./status.ts";
import { Waits } from "./waits.ts";

const { TIME, LIMIT, TOP, SP, STACK_END, DEPTH, LOOPING } = SLOT;

const HALTED: Error = new Error("the run has stopped");
/** Start-up code that takes longer than this is waiting for something, and time must pass. */
const LONGEST_START = 2 ** 24;
/** Keeps times small integers. */
const OLDEST_TIME = 2 ** 29;
const CIO_WORDS = 0x120;

/** The ePWMs and the ADC, whose times matter. */
const isTimed = (address: number): boolean => (address >= 0x6800 && address < 0x6a00) || (address & ~0x1f) === 0x7100;

export class Machine implements Cpu {
  readonly R: Int32Array = newRegisters();
  readonly clock: Clock;
  readonly bus: Bus;
  readonly blocks: Blocks;
  readonly interrupts: Interrupts;
  /** Of the next instruction, whenever translated code is not running. */
  pc: number;
  halted: Halt | undefined;
  mainReturned: boolean = false;
  private readonly startNotes: string[] = [];
  private readonly waits: Waits;
  private readonly hooks: Map<number, (pc: number) => void> = new Map();
  private readonly noted: Set<string> = new Set();
  private readonly unloaded: readonly Datum[];
  /** As RAM was on entry to `main`. */
  private initial: Uint16Array | undefined;
  private sleeping: boolean = false;
  private slept: number = 0;
  private caller: number = -1;
  private readonly lineStarts: Map<number, boolean> = new Map();

  /** Without `shortcuts` it translates one instruction at a time, and skips no wait. */
  constructor(
    readonly code: Code,
    readonly target: Target,
    shortcuts: boolean,
    private readonly tracer?: Tracer,
  ) {
    const { R } = this;
    const clock = new Clock(target, R);
    this.clock = clock;
    this.bus = new Bus(target, R, clock, {
      fault: (detail, pc) => this.fault(detail, pc),
      meant: (pc) => code.meant(pc),
      overwritten: (address) => this.blocks.drop(address),
      unwritten: (address, pc) => this.readUnwritten(address, pc),
      wroteChip: (address) => this.wroteChip(address),
      wroteRam: tracer && ((address, words, pc) => clock.frozen || tracer.wrote(address, words, siteOf(pc))),
    });
    this.waits = new Waits(target, R, clock, this.bus, shortcuts);
    this.interrupts = new Interrupts(target, R, clock, this.bus, {
      handlerAt: (address, vector) => this.handlerAt(address, vector),
      setSt1: (word, pc) => this.setSt1(word, pc),
      growStack: (words, pc) => {
        if (R[SP] < R[STACK_END] && R[SP] + words >= R[STACK_END]) this.overflowStack(pc);
        R[SP] = (R[SP] + words) & 0xffff;
      },
      depthChanged: () => this.waits.depthChanged(),
      halt: (halt) => this.halt(halt),
    });
    const wires = {
      scope: servicesOf(this),
      routineAt: (address: number) => code.routineAt(address),
      isHooked: (address: number) => this.hooks.has(address),
      startsEndlessLoop: (address: number) => code.endlessLoopAt(address)?.start === address,
      prepare: (address: number) => this.copyIfForgotten(address),
      illegal: (address: number) => this.illegal(address),
    };
    this.blocks = new Blocks(target, R, this.bus, wires, shortcuts);

    this.pc = load(code, target);
    this.unloaded = unloadedData(code);
    for (const { address, type } of this.unloaded)
      for (let i = 0; i < sizeOf(type); i++) this.bus.mark(address + i, MARK.unwritten);
    this.addHooks();
    setSt0(R, 0);
    setSt1(R, target.cpu, BOOT_ST1);
    R[SP] = BOOT_STACK;
    R[STACK_END] = stackLimit(code).limit + 1;
    R[TOP] = tracer ? 0 : RAM_END;
    this.guarded(() => this.start());
  }

  get atRest(): boolean {
    const hasExited = this.mainReturned && this.R[DEPTH] === 0;
    return (this.sleeping || hasExited || this.waits.atRest) && !this.target.interruptPending();
  }

  get notes(): string[] {
    return [...this.startNotes, ...(isFlash(this.code.addressOf("main") ?? 0) ? slowFlashNotes(this.target) : [])];
  }

  get inMainLoop(): boolean {
    return (
      this.mainReturned ||
      this.R[LOOPING] !== 0 ||
      (this.waits.loops[0] !== undefined && this.waiting()[0]?.addresses.length === 0)
    );
  }

  waiting(): Wait[] {
    const serves = this.interrupts.tally.calls > 0;
    return this.waits.loops.flatMap((loop, depth) =>
      loop && (depth > 0 || !this.mainReturned) ? (waitOf(this.code, loop, serves && depth === 0) ?? []) : [],
    );
  }

  profile(): FunctionCycles[] {
    const named = [...this.blocks.tallies].map(([routine, tally]) => ({
      name: routine?.name ?? "(no symbol)",
      ...tally,
    }));
    return [
      ...named,
      { name: "(entering interrupts)", ...this.interrupts.tally },
      { name: "(asleep in IDLE)", cycles: this.slept, calls: 0 },
    ];
  }

  run(): Halt | undefined {
    const { R, clock } = this;
    clock.pausing = false;
    if (this.halted) return this.halted;
    this.guarded(() => {
      while (this.serveChip()) {
        if (clock.now >= clock.horizon) this.waits.look(this);
        else if (this.tracer) this.step();
        else while (R[TIME] < R[LIMIT]) this.runBlock();
      }
    });
    return this.halted;
  }

  pause(): void {
    this.clock.pausing = true;
    this.R[LIMIT] = 0;
  }

  halt(halt: Halt): never {
    this.halted = { site: siteOf(this.pc), ...halt };
    throw HALTED;
  }

  fault(detail: string, pc: number): never {
    this.clock.sync();
    return this.halt({ reason: "fault", detail, site: siteOf(pc) });
  }

  step(): boolean {
    const { R, clock, tracer, pc } = this;
    clock.sync();
    if (clock.pausing || this.sleeping || this.target.interruptPending()) return false;
    const [cycle, frame] = [clock.now, R[SP]];
    // Translating may drop other blocks, which ends a turn before it has begun.
    this.blocks.at(pc);
    R[LIMIT] = R[TIME] + 1;
    clock.stepping = true;
    tracer?.step(siteOf(pc), cycle, frame, this.startsLine(pc));
    this.runBlock();
    clock.stepping = false;
    return true;
  }

  /** By the address alone, so that coming back to a line after a call or a handler is no new pass of it. */
  private startsLine(pc: number): boolean {
    let starts = this.lineStarts.get(pc);
    if (starts === undefined) {
      const [here, before] = [pc, pc - 1].map((address) => this.code.place(siteOf(address)));
      starts = here?.line !== before?.line || here?.file !== before?.file;
      this.lineStarts.set(pc, starts);
    }
    return starts;
  }

  skipUntil(since: number): number {
    return this.tracer?.skipUntil(since, true) ?? NEVER;
  }

  skipped(cycles: number): void {
    this.clock.origin += cycles;
    this.blocks.at(this.pc).tally.cycles += cycles;
  }

  call(address: number, pc: number): number {
    const { blocks } = this;
    this.caller = pc;
    blocks.at(address).tally.calls++;
    return blocks.land(address);
  }

  hook(pc: number): void {
    this.target.cpu.site = siteOf(this.caller);
    this.clock.sync();
    this.bus.watcher?.wrote(false);
    this.hooks.get(pc)?.(pc);
    this.clock.resume();
  }

  setSt1(word: number, pc: number): void {
    const { clock } = this;
    clock.sync();
    const mode = setSt1(this.R, this.target.cpu, word);
    if (mode) this.fault(`The firmware selects ${mode}. The simulator lacks that mode of the older C27x.`, pc);
    clock.resume();
    this.blocks.setAmode((word & AMODE) !== 0);
  }

  idle(pc: number): void {
    this.target.cpu.site = siteOf(pc);
    this.clock.sync();
    this.target.idle();
    this.sleeping = true;
    this.R[LIMIT] = 0;
  }

  overflowStack(pc: number): never {
    const { start, limit, next } = stackLimit(this.code);
    const beyond = next ? `, and have run into ${next}` : "";
    return this.fault(
      `Stack overflow: the calls and their locals need more than the ${limit - start} words at ${formatHex(start)}${beyond}.`,
      pc,
    );
  }

  note(note: Omit<NotModelled, "time" | "site">, pc: number): void {
    if (this.noted.has(note.subject)) return;
    this.noted.add(note.subject);
    this.target.events.chip.notModelled.emit({ ...note, time: this.clock.seconds, site: siteOf(pc) });
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error !== HALTED) throw error;
    }
  }

  private runBlock(): void {
    const { R, pc } = this;
    const block = this.blocks.at(pc);
    const before = R[TIME];
    this.pc = block.run(pc);
    block.tally.cycles += R[TIME] - before;
  }

  /** Runs up to `main` with the chip's time standing still. */
  private start(): void {
    const { R, clock, code } = this;
    const main = code.addressOf("main");
    try {
      while (main !== undefined && this.pc !== main && clock.frozen && R[TIME] < LONGEST_START && !this.sleeping) {
        R[LIMIT] = LONGEST_START;
        this.runBlock();
      }
    } finally {
      if (main === undefined) this.startNotes.push("The program has no main, so times count from its entry point.");
      else if (this.pc !== main && !this.halted)
        this.startNotes.push(
          `Times count from ${code.describe(this.pc)}, not from main: start-up code needs time to pass there.`,
        );
      if (clock.frozen) clock.thaw();
      this.initial = this.target.memory.slice(0, RAM_END);
      for (const tally of this.blocks.tallies.values()) tally.cycles = tally.calls = 0;
      this.waits.depthChanged();
    }
  }

  /** Brings the chip up to the CPU's time, and takes an interrupt if one is due. Returns false for a pause. */
  private serveChip(): boolean {
    const { R, clock, target } = this;
    if (R[TIME] > OLDEST_TIME) this.moveOrigin();
    clock.sync();
    while (this.sleeping && !clock.pausing) this.sleep();
    if (clock.pausing) return false;
    if (target.interruptPending()) {
      this.pc = this.blocks.land(this.interrupts.accept(this.pc));
      this.blocks.at(this.pc).tally.calls++;
      clock.sync();
    }
    clock.resume();
    return !clock.pausing;
  }

  private sleep(): void {
    const { target, clock } = this;
    this.sleeping = target.asleep();
    if (!this.sleeping) return;
    if (target.scheduler.next === NEVER) this.halt({ reason: "finished" });
    const cycles = target.scheduler.next - clock.now;
    clock.origin += cycles;
    this.slept += cycles;
    clock.sync();
  }

  private moveOrigin(): void {
    const { R } = this;
    const cycles = OLDEST_TIME / 2;
    for (const slot of TIME_SLOTS) R[slot] = Math.max(0, R[slot] - cycles);
    this.bus.age(cycles);
    this.clock.origin += cycles;
  }

  private wroteChip(address: number): void {
    if (setsWaits(address)) this.blocks.drop();
    if (!this.clock.frozen) return;
    // A kernel sets the PLL before main.
    this.target.lockPll();
    if (!isTimed(address)) return;
    this.clock.thaw();
    this.R[LIMIT] = 0;
  }

  private addHooks(): void {
    const { code, target, clock, hooks } = this;
    hooks.set(ADC_CAL_ADDRESS, () => target.calibrateAdc());
    // What follows it spins, where interrupts still reach it.
    hooks.set(code.valueOf("C$$EXIT") ?? -1, () => {
      if (!this.mainReturned) this.pause();
      this.mainReturned = true;
    });
    const buffer = code.addressOf("_CIOBUF_") ?? code.valueOf("__CIOBUF_");
    if (buffer === undefined || buffer + CIO_WORDS > ROM) return;
    hooks.set(code.valueOf("C$$IO$$") ?? -1, (pc) =>
      serve(target.memory.subarray(unalias(buffer), unalias(buffer) + CIO_WORDS), {
        print: (text) => target.events.chip.output.emit({ time: clock.seconds, text }),
        refuse: (what) =>
          this.note(
            { kind: "stub", subject: "C I/O", detail: `The firmware asks the debugger for ${what}, and gets none.` },
            pc,
          ),
        cycles: () => clock.now,
      }),
    );
  }

  private handlerAt(address: number, vector: number): { name: string; address: number } | undefined {
    const { code, blocks } = this;
    const routine = code.handlerBehind(address, vector, blocks.fetch);
    if (routine) return { name: routine.name, address: routine.start };
    return address !== 0 && decode(blocks.fetch, address) ? { name: formatHex(address, 6), address } : undefined;
  }

  /** As from source, a call into a section that was never copied from flash works, and is reported. */
  private copyIfForgotten(address: number): void {
    const { code, target } = this;
    const section = code.sectionAt(address);
    if (!section?.words || section.load === section.run) return;
    const fits = ({ run, size, words }: typeof section): boolean =>
      address >= run && address < run + size && words?.[address - run] === target.peek(address);
    if (
      code.image.sections.some(fits) ||
      (this.initial && this.initial[address] !== target.peek(address) && address < RAM_END)
    )
      return;
    put(target, section.run, section.words);
    const callee = code.routineAt(address)?.name ?? formatHex(address, 6);
    target.events.cpu.uncopiedCall.emit({
      time: this.clock.seconds,
      callee,
      section: section.name,
      site: siteOf(this.caller),
    });
  }

  private readUnwritten(address: number, pc: number): void {
    const { target, bus, initial } = this;
    const datum = this.unloaded.find((each) => address >= each.address && address < each.address + sizeOf(each.type));
    if (!datum || !initial) return;
    for (let i = 0; i < sizeOf(datum.type); i++) bus.unmark(datum.address + i, MARK.unwritten);
    // The DMA and a debugger write behind the CPU's back.
    if (target.memory[address] === initial[address])
      target.events.cpu.unwrittenRead.emit({ time: this.clock.seconds, address, site: siteOf(pc) });
  }

  private illegal(address: number): never {
    const { code, blocks } = this;
    const where = formatHex(address, 6);
    if (address >= ROM)
      this.fault(
        `The firmware jumped to ${where}, in the boot ROM. The simulator has the ROM's tables, but not its code.`,
        this.pc,
      );
    const inCode = code.routineAt(address) !== undefined;
    const why = inCode
      ? `in ${code.describe(address)}`
      : "where the program has no code: a wild function pointer or a damaged stack";
    return this.fault(
      `The CPU reached ${where}, ${why}. ${formatHex(blocks.fetch(address))} is no instruction, so the chip takes its illegal-instruction trap.`,
      inCode ? address : this.pc,
    );
  }
}
