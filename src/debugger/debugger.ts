// Goes to any moment of a run, and steps from there both ways.
//
// One replay is kept under way, with a journal of its recent past. Going forward runs it on. Going back winds the
// journal back, or starts the replay again if the journal does not reach so far.

import { NEVER } from "../core/index.ts";
import { type LocalSymbol, Variables } from "../cpu/index.ts";
import type { SimulationOptions } from "../simulation/index.ts";
import { Historian, type History, isStorage } from "./histories.ts";
import { cellOf, Journal, NOBODY, OUTSIDE, type Position } from "./journal.ts";
import { type Instruction, listingAt } from "./listing.ts";
import { isOn, type Line, PassCounter, type Passes } from "./passes.ts";
import { Replay, type Work } from "./replay.ts";
import { formatScalar, type Row, rowsOf, type View, type Write } from "./rows.ts";

/** The firmware at one moment. The variables are as they were when the running statement began. */
export interface Snapshot {
  readonly time: number;
  readonly line: Line | undefined;
  readonly function: string | undefined;
  readonly rows: readonly Row[];
  readonly listing: readonly Instruction[];
}

/** Of a busy CPU, about 60 ms. */
const JOURNAL_STEPS = 2 ** 20;
/** Seconds before the moment wanted from which a replay skips nothing, so that going back a little needs no other. */
const LEAD = 0.03;
/** A loop on one line is stepped through this many instructions at a time. */
const LONGEST_LINE = 1000;

export class Debugger {
  /** It starts when first needed. */
  private current: { readonly journal: Journal; readonly replay: Replay } | undefined;
  private position: Position = { step: 0, cycle: 0 };

  /** `end` is for a run that was cut short. */
  constructor(
    private readonly options: SimulationOptions,
    private readonly end: number = NEVER,
    private readonly journalSteps: number = JOURNAL_STEPS,
  ) {}

  /** With `line`, it goes to where that line last began, which is how to get to a write or a pass. */
  *seek(seconds: number, line?: Line): Work<void> {
    yield* this.reach(seconds);
    if (!line) return;
    const { journal, replay } = this;
    for (let step = this.position.step; step >= journal.oldest; step--) {
      if (isOn(replay.program.place(journal.siteOf(step)), line)) return yield* this.moveTo(step);
    }
  }

  /** To the next or the previous statement, wherever it is. Returns false at the end of the run, or its start. */
  *step(direction: 1 | -1): Work<boolean> {
    const wanted = this.position.step + direction;
    yield* this.replay.until(() => this.isSettled(wanted) || this.replay.now > this.end);
    if (wanted < 0 || wanted >= this.journal.steps) return false;
    if (direction > 0 && this.replay.seconds(this.journal.cycleOf(wanted)) > this.end) return false;
    yield* direction > 0 ? this.moveTo(wanted) : this.moveTo(this.position.step, 1);
    return true;
  }

  /** For a binary: on to the first instruction of the next line to run, or back to that of the last. */
  *stepLine(direction: 1 | -1): Work<void> {
    const lineAt = (step: number): Line | undefined => this.replay.lineOf(this.journal.siteOf(step));
    if (direction < 0 && !(yield* this.step(-1))) return;
    const line = lineAt(this.position.step);
    // Going back, the step before is the one that must be on the line still.
    const isOnLine = (): boolean =>
      line !== undefined && isOn(lineAt(this.position.step + Math.min(0, direction)), line);
    for (let steps = 0; steps < LONGEST_LINE && isOnLine(); steps++) if (!(yield* this.step(direction))) return;
  }

  /** When a line ran, from `from` to `to`. This takes a replay of its own. */
  *passes(line: Line, from: number = 0, to: number = this.end): Work<Passes> {
    const counter = new PassCounter((site) => isOn(replay.program.place(site), line));
    const replay: Replay = new Replay(this.options, counter);
    // No heartbeat is this long, at any clock.
    yield* replay.until(() => replay.now > from - 0.1);
    counter.from = 0;
    yield* replay.until(() => replay.now > to || counter.full);
    const times = Float64Array.from(counter.cycles, (cycle) => replay.seconds(cycle));
    return { times: times.filter((time) => time >= from && time <= to), complete: !counter.full };
  }

  /** Of these scalars up to `to`, less any that change too often. This takes a replay of its own. */
  *histories(names: readonly string[], to: number = this.end): Work<Map<string, History>> {
    const historian = new Historian();
    const replay = new Replay(this.options, historian);
    historian.attach(replay.target, new Variables(replay.program, replay.target), names);
    yield* replay.until(() => replay.now > to || historian.followed.length === 0);
    historian.note(replay.target.scheduler.now);
    return new Map(
      historian.followed.map(({ name, cycles, values }) => [
        name,
        { time: Float64Array.from(cycles, (cycle) => replay.seconds(cycle)), value: Float64Array.from(values) },
      ]),
    );
  }

  /** When any of these bits of a peripheral's word were last written. */
  registerWrite(address: number, mask: number): number | undefined {
    const { journal } = this;
    const cells = journal.cellsOfRegister(address, mask);
    const writes = journal.woundBack(this.position, 0, () => cells.flatMap((cell) => this.lastWrite(cell, 1) ?? []));
    return writes.length > 0 ? Math.max(...writes.map(({ time }) => time)) : undefined;
  }

  /**
   * Locals come first, then the variables that the running function names, then those of its file. `unfolded` are the
   * paths of the arrays and structs whose parts are wanted.
   */
  snapshot(unfolded: readonly string[] = []): Snapshot {
    const { journal, replay, position } = this;
    const { program, target } = replay;
    const site = position.step < journal.steps ? journal.siteOf(position.step) : OUTSIDE;
    const [place, scope] = [replay.lineOf(site), program.scope(site)];
    // A linked program without debugging information has symbols for places, on line 0.
    const line = place?.line ? place : undefined;
    const rows = journal.woundBack(position, this.endOfStatement(), (coming) => {
      const reading = (peek: (cell: number) => number): Variables =>
        new Variables(program, Object.assign(Object.create(target), { peek }));
      const view: View = {
        now: reading((cell) => journal.valueOf(cell)),
        after: reading((cell) => coming.get(cell) ?? journal.valueOf(cell)),
        isComing: (cell) => coming.has(cell),
        lastWrite: (cell, count) => this.lastWrite(cell, count),
      };
      // Of two with one name, the later hides the earlier.
      const declared = (scope?.locals ?? []).filter((local) => local.line <= (line?.line ?? 0));
      const locals = new Map(declared.map((local) => [local.name, local]));
      const globals = view.now
        .named()
        .filter(([, { address, type, place }]) => isStorage(address) && (!type.const || replay.has(place.file)));
      const nearness = ([, { name, place }]: (typeof globals)[number]): number =>
        scope?.globals?.has(name) ? 2 : Number(place.file === line?.file) - Number(name.startsWith("_"));
      globals.sort((a, b) => nearness(b) - nearness(a));
      return [
        ...[...locals.values()].flatMap((local) => this.localRows(view, unfolded, local, coming)),
        ...globals.flatMap(([path, part]) => rowsOf(view, unfolded, path, part, false)),
      ];
    });
    const name = scope?.name ?? (line && program.functions.find((each) => each.site === site)?.name);
    return {
      time: replay.seconds(position.cycle),
      line,
      function: name,
      rows,
      listing: listingAt(program, journal, position.step),
    };
  }

  private get journal(): Journal {
    return this.start().journal;
  }

  private get replay(): Replay {
    return this.start().replay;
  }

  private start(): { journal: Journal; replay: Replay } {
    if (this.current) return this.current;
    const journal = new Journal(this.journalSteps);
    const replay = new Replay(this.options, journal);
    journal.attach(replay.target);
    this.current = { journal, replay };
    return this.current;
  }

  /** Until the chip has caught up with a step, an interrupt may still move it to an earlier cycle. */
  private isSettled(step: number): boolean {
    const { journal, replay } = this;
    return step < journal.oldest || (step < journal.steps && journal.cycleOf(step) < replay.target.scheduler.now);
  }

  /** To `back` steps before the one under way at that time. A new replay may number its steps differently. */
  private *reach(seconds: number, back: number = 0): Work<void> {
    for (const isLastTry of [false, true]) {
      const { journal, replay } = this.start();
      journal.completeFrom = seconds - LEAD;
      // The margin lets the running statement end, so that its writes are known.
      yield* replay.until(() => replay.now > seconds + 2e-5);
      journal.completeFrom = 0;
      const wanted = replay.cycleAt(seconds);
      const step = journal.stepAt(wanted) - back;
      const cycle = back > 0 && step >= journal.oldest ? journal.cycleOf(step) : wanted;
      if (isLastTry || journal.reaches({ step, cycle })) {
        this.position = { step: Math.max(journal.oldest, step), cycle };
        return;
      }
      this.current = undefined;
    }
  }

  /** To a step that is kept, or with `back`, to one before it. */
  private *moveTo(step: number, back: number = 0): Work<void> {
    const cycle = this.journal.cycleOf(step);
    yield* this.reach(this.replay.seconds(cycle), this.journal.stepAt(cycle) - step + back);
  }

  /** The first step after the running one that is not within a call that it makes, or a handler. */
  private endOfStatement(): number {
    const { journal } = this;
    const { step } = this.position;
    const [site, frame] = [journal.siteOf(step), journal.frameOf(step)];
    let next = step + 1;
    while (next < journal.steps && journal.frameOf(next) > frame && journal.siteOf(next) !== site) next++;
    return next;
  }

  private lastWrite(first: number, count: number): Write | undefined {
    let last = { writer: NOBODY, cycle: -1 };
    for (let cell = first; cell < first + count; cell++) {
      const each = this.journal.writerOf(cell);
      if (each.writer !== NOBODY && each.cycle >= last.cycle) last = each;
    }
    const { writer, cycle } = last;
    if (writer === NOBODY) return undefined;
    const other = writer < 0 ? `DMA CH${-writer}` : writer === OUTSIDE ? "set from outside" : "code with no source";
    return { by: (writer > 0 && this.replay.lineOf(writer)) || other, time: this.replay.seconds(cycle) };
  }

  private localRows(
    view: View,
    unfolded: readonly string[],
    { name, type, home }: LocalSymbol,
    coming: ReadonlyMap<number, number>,
  ): Row[] {
    const frame = this.journal.frameOf(this.position.step);
    if ("offset" in home) return rowsOf(view, unfolded, name, { address: frame + home.offset, type }, true);
    const cell = cellOf(frame, home.slot);
    const [write, next] = [view.lastWrite(cell, 1), coming.get(cell)];
    const [row] = rowsOf(view, [], name, { address: 0, type }, true);
    const value = write ? formatScalar(this.journal.valueOf(cell), type) : "not set";
    return [{ ...row, value, write, becomes: next === undefined ? undefined : formatScalar(next, type) }];
  }
}
