// mixed-sequence: one set of reads takes results of two sequences.

import type { Conversion, ResultRead, Site } from "../../core/index.ts";
import { edit, together } from "../cures/cure.ts";
import { untilIdle } from "../cures/waiting.ts";
import { slowerConversions } from "../pacing.ts";
import { onSequenceEnd } from "../paths/dma.ts";
import { copyRead } from "../reads.ts";
import { ADC, dmaChannel } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { BANK } from "../sequencer.ts";
import { results, seconds, sentences } from "../wording.ts";

/** The register in which a conversion's sequence began. Sequences that share it overwrite each other. */
function origin({ register, step, settings }: Readonly<Conversion>): number {
  const first = settings.simultaneous ? (register & ~1) - 2 * step : register - step;
  return first & (settings.cascaded ? 2 * BANK - 1 : BANK - 1);
}

/** The reads of one handler pass or DMA burst, from one sequencer. */
class Visit {
  sequence: number = 0;
  origin: number = 0;
  /** Of its first read. */
  site: Site = 0;
  registers: number = 0;
  stored: number = 0;
  time: number = 0;
  mixed: boolean = false;
}

export class Mixed implements Rule {
  static readonly codes = {
    "mixed-sequence": warning("Results of two sequences are read as one set"),
  };

  /** Two sequencers each, for the CPU and then the six DMA channels. */
  private readonly visits: readonly Visit[] = Array.from({ length: 14 }, () => new Visit());
  private first: { read: ResultRead; others: number; late: number; opening: Site; handler?: string } | undefined;
  private count: number = 0;

  constructor(private readonly run: Run) {
    const { adc, chip, cpu } = run.context.events;
    adc.resultRead.onNews((read) => read.conversion.serial !== 0 && this.read(read));
    cpu.handler.on(() => this.begin(0));
    chip.dmaBurst.onNews(({ channel }) => this.begin(channel));
    // A handler that starts a sequence itself knows of it.
    adc.trigger.on(({ source }) => source === "software" && this.begin(0));
  }

  private read(read: Readonly<ResultRead>): void {
    const { conversion, dmaChannel } = read;
    const { pass } = this.run;
    // Outside the ADC's own handler, a free-running ADC is read for its latest values.
    if (dmaChannel === 0 && (!pass || (conversion.settings.continuous && !pass.servesAdc))) return;
    const visit = this.visits[2 * dmaChannel + conversion.sequencer - 1];
    const bit = 1 << read.register;
    if ((visit.registers & bit) !== 0) visit.registers = 0;
    if (visit.registers === 0) {
      visit.origin = origin(conversion);
      visit.site = read.site;
    } else if (visit.sequence !== conversion.sequence) this.judge(read, visit);
    visit.sequence = conversion.sequence;
    visit.registers |= bit;
    visit.stored = conversion.stored;
    visit.time = read.time;
  }

  *drafts(): Generator<Draft> {
    if (!this.first) return;
    const { read, others, late, handler } = this.first;
    const { dmaChannel: channel, conversion } = read;
    const sequencer = this.run.sequencer(conversion.sequencer);
    const steps = sequencer.results >> Number(conversion.settings.simultaneous);
    const isPaced = channel === 0 || this.run.get(dmaChannel(channel).MODE.PERINTSEL) === sequencer.number;
    const slower =
      conversion.settings.continuous && isPaced
        ? slowerConversions(this.run, conversion.settings, steps, sequencer.period + late * steps)
        : undefined;
    const wait = together(
      edit(
        "before",
        this.run.context.place(this.first.opening),
        untilIdle(sequencer),
        "before the first read",
        /ADCRESULT/,
      ),
      "// or read them first thing in the ADC's own handler",
    );
    yield {
      code: "mixed-sequence",
      message: sentences(
        `In one ${channel === 0 ? `pass, ${handler}` : `burst, DMA channel ${channel}`} reads ${results(others)} from one sequence and`,
        `${results(1 << read.register)} from another. The newer result had landed ${seconds(late)} before it was read.`,
      ),
      why: "Results are overwritten one at a time, so values that should belong together were sampled a whole period apart.",
      ...(slower ?? (channel === 0 ? wait : onSequenceEnd(this.run, channel, sequencer))),
      manual: "SPRU812A, 1.3.4",
      site:
        read.site || this.run.writes.blame(...(slower ? [ADC.ADCTRL1.ACQ_PS] : []), dmaChannel(channel).MODE.PERINTSEL),
      time: read.time,
      count: this.count,
      margin: channel === 0 ? late : undefined,
      causes: [
        "handler-overrun",
        "stale-result",
        "dma-overflow",
        "read-before-done",
        "double-trigger",
        "free-running-trigger",
      ],
    };
  }

  private judge(read: Readonly<ResultRead>, visit: Visit): void {
    const { conversion } = read;
    if (visit.mixed || visit.origin !== origin(conversion)) return;
    visit.mixed = true;
    const late = conversion.sequence > visit.sequence ? read.time - conversion.stored : visit.time - visit.stored;
    // The first may come from enabling interrupts in the middle of a sequence.
    if (++this.count === 2)
      this.first = {
        read: copyRead(read),
        others: visit.registers,
        late,
        opening: visit.site,
        handler: this.run.pass?.handler,
      };
  }

  private begin(reader: number): void {
    for (let i = 2 * reader; i < 2 * reader + 2; i++) {
      this.visits[i].registers = 0;
      this.visits[i].mixed = false;
    }
  }
}
