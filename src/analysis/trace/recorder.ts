// Listens to a run and keeps a bounded trace of it.

import type {
  Channel,
  Conversion,
  Events,
  HandlerActivity,
  Place,
  RegisterWrite,
  SampleWindow,
  Site,
} from "../../core/index.ts";
import { RegisterLog } from "./register-log.ts";
import { Tape, type TrackWriter } from "./tape.ts";
import { OUTCOMES, type Trace } from "./trace.ts";

/** What the recorder needs of a run. */
export interface Traceable {
  readonly events: Events;
  readonly probes: readonly { readonly name: string; read(): number }[];
  peek(address: number): number;
  place(site: Site): Place | undefined;
}

export interface TraceLimits {
  /** Where the kept window starts, in seconds. */
  readonly from?: number;
  /** The window ends after this many conversions, or sooner if other events fill their share of memory. */
  readonly conversions?: number;
}

const CELLS_PER_CONVERSION = 40;
/** Of all watched variables together; a plot of more could not be read. */
const MOST_PROBES = 32;

/** A long array gives up its last elements, so that it cannot crowd out a variable named after it. */
function fairShare(probes: Traceable["probes"]): Traceable["probes"] {
  const roots = probes.map(({ name }) => name.split(/[.[]/)[0]);
  const ranks = roots.map((root, i) => roots.slice(0, i).filter((other) => other === root).length);
  const kept = [...probes.keys()].sort((a, b) => ranks[a] - ranks[b]).slice(0, MOST_PROBES);
  return probes.filter((_, i) => kept.includes(i));
}

export class TraceRecorder {
  private readonly tape: Tape;
  private readonly mostConversions: number;
  private readonly unsubscribe: (() => void)[] = [];
  private readonly variables: readonly { readonly track: TrackWriter; read(): number }[];
  private readonly depths: Map<string, number> = new Map();
  private conversions: number = 0;
  private fullAt: number | undefined;
  private variablesRead: number = 0;
  private windowOpened: number = 0;
  private clock: { edge: number; period: number } = { edge: 0, period: 0 };

  constructor(
    private readonly run: Traceable,
    { from = 0, conversions = 1_000_000 }: TraceLimits = {},
  ) {
    const tape = new Tape(from);
    this.tape = tape;
    this.mostConversions = conversions;
    this.variables = fairShare(run.probes).map(({ name, read }) => ({ track: tape.track("variables", name), read }));
    const { adc, chip, cpu } = run.events;
    const registers = new RegisterLog(tape, (address) => run.peek(address));

    // A main loop that only rewrites its registers can then still be skipped.
    this.listen({ on: (listener: (write: RegisterWrite) => void) => chip.write.onNews(listener) }, (write) =>
      registers.write(write),
    );
    this.listen(adc.status, (status) => registers.change(status));
    this.listen(adc.action, (action) => registers.act(action));
    this.listen(adc.conversion, (conversion) => this.convert(conversion));
    this.listen(adc.window, (window) => this.sample(window));
    this.listen(adc.sequenceEnd, ({ time }) => this.readVariables(time));
    this.listen(cpu.handler, (activity) => this.handle(activity));
    this.listen(adc.trigger, ({ time, source, sequencer, outcome }) => {
      tape.track("triggers", source).add(time, sequencer, OUTCOMES.indexOf(outcome));
      if (outcome === "lost" || outcome === "reset") tape.track("lostTriggers", source).add(time);
    });
    this.listen(adc.ignoredTrigger, ({ time, source }) =>
      tape.track("triggers", source).add(time, 0, OUTCOMES.indexOf("ignored")),
    );
    this.listen(adc.resultRead, ({ time, dmaChannel, register, site }) =>
      tape.track("reads", dmaChannel).add(time, register, site),
    );
    this.listen(chip.ports.serial, ({ time, port, fate, value }) => {
      if (fate === "sent" || fate === "received") tape.track("characters", `SCI-${port} ${fate}`).add(time, value);
    });
    this.listen(chip.dmaBurst, ({ time, channel, active }) => tape.track("dma", channel).change(time, Number(active)));
    this.listen(chip.epwmCounter, ({ time, module, count, step, tick }) =>
      tape.track("counters", module).add(time, count, step === 0 ? 0 : step / tick),
    );
    this.listen(chip.epwmOutput, ({ time, module, output, level }) =>
      tape.track("outputs", `EPWM${module}${output}`).change(time, level === "z" ? 0.5 : level),
    );
  }

  /** It does so by itself after each sequence and each handler. */
  readVariables(time: number): void {
    if (this.fullAt !== undefined) return;
    // The ADC may tell of a sequence late.
    this.variablesRead = Math.max(time, this.variablesRead);
    for (const { track, read } of this.variables) track.change(this.variablesRead, read());
  }

  /** Gives what takes the points of one of the plant's waveforms. They come late, so also after the trace is full. */
  waveform(name: string): (time: number, value: number) => void {
    const track = this.tape.track("plant", name);
    let last = Number.NEGATIVE_INFINITY;
    return (time, value) => {
      if (this.fullAt !== undefined && last > this.fullAt) return;
      last = Math.max(last, time);
      track.add(last, Math.fround(value));
    };
  }

  /** `end` is the time at which the run stopped. */
  finish(end: number): Trace {
    this.readVariables(end);
    this.stopListening();
    const tracks = this.tape.finish();
    const places = new Map<Site, Place>();
    for (const track of [...tracks.writers.values(), ...tracks.reads.values()]) {
      for (const site of new Set(track.site)) {
        const place = this.run.place(site);
        if (place) places.set(site, place);
      }
    }
    const from = Math.min(this.tape.from, end);
    return { ...tracks, from, to: this.fullAt ?? end, end, conversions: this.conversions, places };
  }

  private listen<T extends { time: number } | Conversion>(
    channel: Pick<Channel<T>, "on">,
    keep: (event: T) => void,
  ): void {
    const mostCells = this.mostConversions * CELLS_PER_CONVERSION;
    const listener = (event: T): void => {
      keep(event);
      if (this.conversions < this.mostConversions && this.tape.cells < mostCells) return;
      this.fullAt = "time" in event ? event.time : event.stored;
      this.stopListening();
    };
    this.unsubscribe.push(channel.on(listener));
  }

  private stopListening(): void {
    for (const stop of this.unsubscribe.splice(0)) stop();
  }

  private convert(conversion: Conversion): void {
    const { pin, sampled, stored, code } = conversion;
    this.tape.track("samples", pin).add(sampled, Math.fround(conversion.volts), code);
    this.tape.track("results", conversion.register).add(stored, sampled, code, pin, conversion.state);
    if (stored >= this.tape.from) this.conversions++;

    // Windows close on rising edges of ADCCLK, which gives its phase.
    const clock = this.tape.track("clock", 0);
    const period = 1 / conversion.settings.adcclk;
    const edges = (sampled - this.clock.edge) / period;
    if (period === this.clock.period && Math.abs(edges - Math.round(edges)) < 1e-3) {
      clock.amend(stored);
    } else {
      clock.add(sampled - conversion.delay, stored, sampled, period);
      this.clock = { edge: sampled, period };
    }
  }

  private sample({ time, open, pin, state, simultaneous }: SampleWindow): void {
    if (open) {
      this.windowOpened = time;
      return;
    }
    this.tape.track("windows", pin >> 3).add(this.windowOpened, time, pin, state);
    if (simultaneous) this.tape.track("windows", 1).add(this.windowOpened, time, pin + 8, state);
  }

  private handle({ time, handler, entered }: HandlerActivity): void {
    const depth = (this.depths.get(handler) ?? 0) + (entered ? 1 : -1);
    this.depths.set(handler, depth);
    this.tape.track("handlers", handler).change(time, depth > 0 ? 1 : 0);
    if (!entered) this.readVariables(time);
  }
}
