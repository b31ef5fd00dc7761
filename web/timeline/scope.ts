// What is being looked at: a run, the part of it in view, and the two cursors.

import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Trace } from "../../src/analysis/index.ts";
import { clamp } from "../../src/core/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { centred, contains, lengthOf, type Span, shifted } from "../drawing/span.ts";
import { Viewport } from "../drawing/viewport.ts";
import { clockLanes, flagLanes, resultLanes, triggerLanes, windowLanes } from "./adc-lanes.ts";
import { Arrangement } from "./arrangement.ts";
import { dmaLanes, epwmLanes, handlerLanes, readLanes, serialLanes } from "./chip-lanes.ts";
import { curveLanes } from "./curve-lanes.ts";
import { type Curve, curvesOf } from "./curves.ts";
import { type CloseUp, marginFor, type Subject, subjectOf, usuallyShown } from "./first-view.ts";
import { frameSequence, frameTriggers, frameWindow, triggerBeside } from "./framing.ts";
import { type Lane, momentBeside } from "./lane.ts";

const SHORTEST_VIEW = 20e-9;

export const FRAMINGS = {
  "Whole run": (trace: Trace): Span => boundsOf(trace),
  Triggers: frameTriggers,
  Sequence: frameSequence,
  Window: frameWindow,
} as const;

export type Framing = keyof typeof FRAMINGS;

function boundsOf({ from, to }: Trace): Span {
  return { from, to: Math.max(to, from + 1e-6) };
}

function chipLanesOf(trace: Trace): Lane[] {
  const makers = [epwmLanes, triggerLanes, clockLanes, windowLanes, resultLanes, flagLanes];
  return [...makers, handlerLanes, dmaLanes, readLanes, serialLanes].flatMap((make) => make(trace));
}

export class Scope {
  readonly run: Signal<RecordedRun>;
  readonly viewport: Viewport;
  readonly cursor: Signal<number> = signal(0);
  /** The second cursor, while measuring. */
  readonly mark: Signal<number | undefined> = signal(undefined);
  readonly arrangement: Arrangement = new Arrangement();
  /** The lane that fills the window, or `""` for all of them. */
  readonly filling: Signal<string | undefined> = signal(undefined);
  /** The debugger's. */
  readonly passLanes: Signal<readonly Lane[]> = signal([]);
  readonly exactVariables: Signal<Trace["variables"]> = signal(new Map());
  readonly chipLanes: ReadonlySignal<Lane[]> = computed(() => chipLanesOf(this.run.value.trace));
  readonly curves: ReadonlySignal<Curve[]> = computed(() => {
    const run = this.run.value;
    const variables = new Map([...run.trace.variables, ...this.exactVariables.value]);
    return curvesOf({ ...run, trace: { ...run.trace, variables } });
  });
  readonly lanes: ReadonlySignal<Lane[]> = computed(() => {
    const curves = this.curves.value.filter(({ id }) => this.shows(id));
    const chip = this.chipLanes.value.filter(({ group }) => this.shows(group));
    const all = [...chip, ...this.passLanes.value, ...curveLanes(curves, this.arrangement)];
    const alone = all.filter(({ group }) => group === this.filling.value);
    return alone.length > 0 ? alone : all;
  });
  /** The width of the lanes' names. */
  readonly margin: ReadonlySignal<number> = computed(() => marginFor(this.lanes.value));
  private readonly choices: Signal<ReadonlyMap<string, boolean>> = signal(new Map());
  private readonly subject: Subject;
  private readonly closeUp: Signal<CloseUp | undefined> = signal(undefined);
  private readonly usual: ReadonlySignal<ReadonlySet<string>> = computed(() =>
    usuallyShown(this.run.value, this.subject, this.closeUp.value, this.chipLanes.value, this.curves.value),
  );

  constructor(run: RecordedRun) {
    this.run = signal(run);
    this.subject = subjectOf(run);
    this.viewport = new Viewport(boundsOf(run.trace), SHORTEST_VIEW);
    this.start();
  }

  get trace(): Trace {
    return this.run.value.trace;
  }

  /** Takes a rerun, and stays on the same place in it, though an edit may have moved the first conversion. */
  replace(run: RecordedRun): void {
    const [before, after] = [this.run.value.report.firstConversion, run.report.firstConversion];
    const span = this.viewport.span.value;
    const showedAll = lengthOf(span) >= lengthOf(this.viewport.bounds);
    batch(() => {
      this.run.value = run;
      this.exactVariables.value = new Map();
      this.viewport.bounds = boundsOf(run.trace);
      if (before === null || after === null) {
        this.start();
        return;
      }
      this.viewport.show(showedAll ? this.viewport.bounds : shifted(span, after - before));
      this.cursor.value = this.kept(this.cursor.value + after - before);
      if (this.mark.value !== undefined) this.mark.value = this.kept(this.mark.value + after - before);
    });
  }

  /** `key` is a curve's id or a group of lanes. */
  shows(key: string): boolean {
    return this.choices.value.get(key) ?? this.usual.value.has(key);
  }

  fill(lane: string | undefined): void {
    this.filling.value = lane;
  }

  choose(group: string, shown: boolean): void {
    this.choices.value = new Map(this.choices.value).set(group, shown);
  }

  /** The cursor if it is in view, or else the middle of the view. */
  focus(): number {
    return contains(this.viewport.span.value, this.cursor.value) ? this.cursor.value : this.viewport.at(0.5);
  }

  frame(framing: Framing): void {
    const span = FRAMINGS[framing](this.trace, this.focus());
    if (!span) return;
    batch(() => {
      this.closeUp.value = framing === "Sequence" || framing === "Window" ? framing : undefined;
      this.viewport.show(span);
    });
  }

  /** Puts the cursor on a moment, with the nearest sequence in view if that is not far off. */
  visit(time: number): void {
    // A plant's ripple needs whole periods.
    const periods = this.subject === "plant" ? frameTriggers(this.trace, time) : undefined;
    const sequence = periods ?? frameSequence(this.trace, time) ?? this.viewport.bounds;
    const both = { from: Math.min(sequence.from, time), to: Math.max(sequence.to, time) };
    const length = lengthOf(both) > 4 * lengthOf(sequence) ? lengthOf(sequence) : lengthOf(both);
    const span = contains(sequence, time) ? sequence : { from: time - 1.1 * length, to: time + 1.1 * length };
    batch(() => {
      this.cursor.value = this.kept(time);
      this.viewport.show(span);
    });
  }

  place(cursor: Signal<number | undefined>, time: number): void {
    const span = this.viewport.span.value;
    batch(() => {
      cursor.value = this.kept(time);
      if (!contains(span, time)) this.viewport.show(centred(span, time));
    });
  }

  /** Moves cursor 1, and if it leaves the view, the view by as much, so that like moments are seen alike. */
  jump(time: number): void {
    const span = this.viewport.span.value;
    batch(() => {
      if (!contains(span, time)) this.viewport.show(shifted(span, time - this.focus()));
      this.place(this.cursor, time);
    });
  }

  /** Moves a cursor to the next or previous thing that happens in the lanes shown. */
  step(cursor: Signal<number | undefined>, direction: 1 | -1): void {
    const moment = momentBeside(this.lanes.value, cursor.value ?? this.cursor.value, direction);
    if (moment) this.place(cursor, moment.time);
  }

  /** Moves the view on by one trigger, as a retriggered oscilloscope would. */
  skip(direction: 1 | -1): void {
    const from = triggerBeside(this.trace, this.focus() + 2e-12, -1) ?? this.focus();
    const to = triggerBeside(this.trace, from, direction);
    if (to === undefined) return;
    batch(() => {
      const focus = this.focus();
      this.viewport.show(shifted(this.viewport.span.value, to - from));
      this.place(this.cursor, Math.min(focus + to - from, (triggerBeside(this.trace, to, 1) ?? Infinity) - 1e-9));
    });
  }

  private kept(time: number): number {
    return clamp(time, this.viewport.bounds.from, this.viewport.bounds.to);
  }

  private start(): void {
    const { trace } = this;
    // A closed loop is best seen once it has settled.
    const from = this.subject === "plant" ? trace.to - (trace.to - trace.from) / 10 : trace.from;
    const sampled = [...trace.samples.values()].flatMap(({ time }) => time.find((at) => at >= from) ?? []);
    this.cursor.value = Math.min(trace.to, ...sampled);
    this.mark.value = undefined;
    const sequence = this.subject === "plant" ? undefined : frameSequence(trace, this.cursor.value);
    this.viewport.show(sequence ?? this.viewport.bounds);
  }
}
