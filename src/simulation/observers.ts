// Everything that listens to a run, and the report that it makes of it.

import {
  AfterEdge,
  HandlerStatistics,
  PairWrap,
  PinMeasurements,
  type PinSummary,
  PortStatistics,
  type PortSummaries,
  ResultStatistics,
  TriggerStatistics,
  tidyPwm,
} from "../analysis/index.ts";
import type { AdcSettings } from "../core/index.ts";
import { formatQuantity, hertz, NEVER, PINS } from "../core/index.ts";
import type { Halt } from "../cpu/index.ts";
import { type FindingCode, FindingsWatcher, type TextOf } from "../findings/index.ts";
import type { Firmware } from "../project/index.ts";
import type { Report } from "../report/index.ts";
import { settlesAt } from "../signals/index.ts";
import type { Board } from "./board.ts";
import type { Execution } from "./execution.ts";
import { portRemarks } from "./ports.ts";
import { contextOf } from "./run-context.ts";

const OUTPUT_CHARACTERS = 2 ** 20;

type Observed = Pick<
  Report,
  | "conversions"
  | "triggers"
  | "results"
  | "pins"
  | "pwm"
  | "interrupts"
  | "output"
  | "findings"
  | "unseen"
  | "stubs"
  | "notes"
> &
  PortSummaries;

export class Observers {
  private readonly results: ResultStatistics;
  private readonly triggers: TriggerStatistics;
  private readonly handlers: HandlerStatistics;
  private readonly pins: PinMeasurements;
  private readonly afterEdge: AfterEdge;
  private readonly pairWrap: PairWrap;
  private readonly ports: PortStatistics;
  private readonly watcher: FindingsWatcher;
  private readonly stubs: Set<string> = new Set();
  private output: string = "";

  constructor(
    private readonly execution: Execution,
    private readonly board: Board,
    firmware: Firmware,
    ignore: readonly FindingCode[],
    private readonly spectra: readonly number[],
  ) {
    const { adc, chip } = execution.chip.events;
    this.results = new ResultStatistics();
    this.triggers = new TriggerStatistics(adc);
    this.handlers = new HandlerStatistics(execution.chip.events, () => execution.chip.adc.catchUp());
    this.pins = new PinMeasurements(spectra);
    this.afterEdge = new AfterEdge(execution.chip.switching);
    this.pairWrap = new PairWrap(
      adc,
      () => execution.chip.adc.settings,
      (address) => execution.chip.peek(address),
    );
    this.ports = new PortStatistics(chip.ports);
    this.watcher = new FindingsWatcher(contextOf(execution, board, firmware, ignore));
    adc.conversion.onNews((conversion) => {
      this.results.converted(conversion);
      this.pins.converted(conversion);
      this.afterEdge.converted(conversion);
    });
    adc.laps.on((laps) => {
      this.results.repeated(laps);
      this.pins.repeated(laps);
      this.afterEdge.repeated(laps);
    });
    adc.resultRead.onNews((read) => this.results.read(read));
    adc.repeatedReads.on(({ firstRegister, registers, times }) => {
      for (let i = 0; i < registers; i++) this.results.reread(firstRegister + i, times);
    });
    chip.notModelled.on(({ kind, subject }) => kind === "stub" && this.stubs.add(subject));
    chip.output.on(({ text }) => {
      if (this.output.length <= OUTPUT_CHARACTERS) this.output += text;
    });
  }

  /** At the last conversion, or now if there was none. */
  get settings(): AdcSettings {
    return this.results.settings ?? this.execution.chip.adc.settings;
  }

  /** `stop` is absent at a pause. With `textOf`, findings have their edits. */
  summarise(stop: Halt | undefined, textOf?: TextOf): Observed {
    const { execution, board, results } = this;
    const pins = this.pins.summaries((pin) => board.tonesOn(pin, execution.chip.seconds), this.settings.adcclk);
    const { states } = execution.chip.ports;
    // Text that is written just before ESTOP0 is meant to be seen.
    const drained = stop?.reason === "estop";
    const output = this.output + (drained ? states.sci.map(({ waiting }) => waiting).join("") : "");
    const horizon = stop?.reason === "finished" ? NEVER : execution.chip.seconds;
    return {
      conversions: results.conversions,
      triggers: this.triggers.summaries(horizon),
      results: results.summaries(horizon),
      pins: pins.map((pin) => ({ ...pin, afterEdge: this.afterEdge.of(pin.pin, this.settings.sysclk) })),
      pwm: execution.chip.switching.outputs.map(tidyPwm),
      interrupts: this.handlers.summaries(execution.firstConversion, execution.chip.seconds, horizon),
      ...this.ports.summaries(states, drained),
      output: output.slice(0, OUTPUT_CHARACTERS),
      findings: this.watcher.findings(stop, textOf),
      unseen: this.watcher.unseen(),
      stubs: [...this.stubs],
      notes: [
        ...execution.notes,
        ...(execution.cpu.notes ?? []),
        ...this.remarks(pins, stop),
        ...(stop ? portRemarks(execution.chip, this.ports) : []),
      ],
    };
  }

  private *remarks(pins: readonly PinSummary[], stop: Halt | undefined): Generator<string> {
    const { firstConversion, cpu } = this.execution;
    for (const { pin, rate, aliases } of pins) {
      for (const { frequency, appearsAt } of aliases) {
        yield `${pin} aliases: ${hertz(frequency)} is not below half its sample rate of ${hertz(rate ?? 0)}, and shows as ${hertz(appearsAt)}.`;
      }
    }
    for (const pin of this.spectra)
      if (!pins.some((each) => each.pin === PINS[pin]))
        yield `${PINS[pin]} was never converted, so it has no spectrum.`;
    if (this.output.length > OUTPUT_CHARACTERS) yield "The firmware's output was cut off after 1 MiB.";
    if (this.pairWrap.note) yield this.pairWrap.note;
    const [late, ...later] = stop ? this.execution.actions.unreached : [];
    if (late)
      yield `The run ended before ${late.entry} was due, at ${formatQuantity(late.time, "s")}${later.length > 0 ? `, and before ${later.length} more` : ""}.`;
    if (firstConversion === null) return;
    for (const [pin, signal] of this.board.signals) {
      const end = settlesAt(signal);
      if (end > 0 && end < firstConversion) {
        yield `The ramp or step on ${PINS[pin]} was over before the first conversion at ${formatQuantity(firstConversion, "s")}: its times count from entry to main.`;
      }
    }
    const isUnderWay = !cpu.inMainLoop && cpu.waiting().length === 0;
    if (stop?.reason === "time" && isUnderWay && this.results.summaries().every(({ reads }) => reads === 0)) {
      yield "The run ended before main reached an endless loop or any result was read. If its set-up is long, raise --for.";
    }
  }
}
