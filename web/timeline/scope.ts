// What is being looked at: a run, the part of it in view, and the two cursors.

import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Trace } from "../../src/analysis/index.ts";
import { clamp, restingVolts, type Voltage } from "../../src/core/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { toVoltage } from "../../src/signals/index.ts";
import { centred, contains, lengthOf, type Span, shifted } from "../drawing/span.ts";
import { Viewport } from "../drawing/viewport.ts";
import { clockLanes, flagLanes, resultLanes, triggerLanes, windowLanes } from "./adc-lanes.ts";
import { dmaLanes, epwmLanes, handlerLanes, readLanes } from "./chip-lanes.ts";
import { frameSequence, frameTriggers, frameWindow, triggerBeside } from "./framing.ts";
import { inputLanes } from "./input-lane.ts";
import { type Lane, momentBeside } from "./lane.ts";

const SHORTEST_VIEW = 20e-9;

export const FRAMINGS = {
  Run: (trace: Trace): Span => boundsOf(trace),
  Triggers: frameTriggers,
  Sequence: frameSequence,
  Window: frameWindow,
} as const;

export type Framing = keyof typeof FRAMINGS;

function boundsOf({ from, to }: Trace): Span {
  return { from, to: Math.max(to, from + 1e-6) };
}

/** Of the pins that were converted or driven. An open pin has no voltage to draw. */
function voltagesOf({ trace, signals, seed, report }: RecordedRun): Map<number, Voltage> {
  const start = { seconds: report.firstConversion ?? Infinity };
  const voltages = new Map<number, Voltage>();
  for (const channel of new Set([...trace.samples.keys(), ...signals.keys()])) {
    const given = signals.get(channel);
    if (!given) voltages.set(channel, () => restingVolts(channel));
    else if (!given.open) voltages.set(channel, toVoltage(given, { seed, channel, start }));
  }
  return voltages;
}

function lanesOf(run: RecordedRun): Lane[] {
  const makers = [epwmLanes, triggerLanes, clockLanes, windowLanes, resultLanes, flagLanes];
  const lanes = [...makers, handlerLanes, dmaLanes, readLanes].flatMap((make) => make(run.trace));
  return [...lanes, ...inputLanes(run.trace, voltagesOf(run))];
}

export class Scope {
  readonly run: Signal<RecordedRun>;
  readonly viewport: Viewport;
  readonly cursor: Signal<number> = signal(0);
  /** The second cursor, while measuring. */
  readonly mark: Signal<number | undefined> = signal(undefined);
  readonly allLanes: ReadonlySignal<Lane[]> = computed(() => lanesOf(this.run.value));
  readonly lanes: ReadonlySignal<Lane[]> = computed(() => this.allLanes.value.filter(({ group }) => this.shows(group)));
  private readonly choices: Signal<ReadonlyMap<string, boolean>> = signal(new Map());

  constructor(run: RecordedRun, framing: Framing = "Sequence") {
    this.run = signal(run);
    this.viewport = new Viewport(boundsOf(run.trace), SHORTEST_VIEW);
    this.start(framing);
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
      this.viewport.bounds = boundsOf(run.trace);
      if (before === null || after === null) {
        this.start("Sequence");
        return;
      }
      this.viewport.show(showedAll ? this.viewport.bounds : shifted(span, after - before));
      this.cursor.value = this.kept(this.cursor.value + after - before);
      if (this.mark.value !== undefined) this.mark.value = this.kept(this.mark.value + after - before);
    });
  }

  /** Until the user chooses, one ePWM is shown: the first, or those that trigger the ADC. */
  shows(group: string): boolean {
    const chosen = this.choices.value.get(group);
    if (chosen !== undefined || !group.startsWith("ePWM")) return chosen ?? true;
    const triggering = [...this.trace.triggers.keys()].filter((source) => source.startsWith("epwm"));
    if (triggering.length === 0) return group === this.allLanes.value[0].group;
    return triggering.some((source) => source.startsWith(group.toLowerCase()));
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
    if (span) this.viewport.show(span);
  }

  /** Puts the cursor on a moment, with the nearest sequence in view if that is not far off. */
  visit(time: number): void {
    const sequence = frameSequence(this.trace, time) ?? this.viewport.bounds;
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

  private start(framing: Framing): void {
    const { trace } = this;
    const sampled = [...trace.samples.values()].flatMap(({ time }) => time.find((at) => at >= trace.from) ?? []);
    this.cursor.value = Math.min(trace.to, ...sampled);
    this.mark.value = undefined;
    this.viewport.show(FRAMINGS[framing](trace, this.cursor.value) ?? this.viewport.bounds);
  }
}
