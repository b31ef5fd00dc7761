// stale-result: the results walk on, and the firmware reads where they were.

import type { ResultRead } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { Reads } from "../reads.ts";
import { ADC, assign } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { bitsOf, lines, plural, reader, results, sentences } from "../wording.ts";

const BANK = 8;

export class Stale implements Rule {
  static readonly codes = {
    "stale-result": warning("An old result is read again while new ones land elsewhere"),
  };

  private readonly reads: Reads = new Reads();
  /** By register, at its last read: the conversion, and how many sequences had ended. */
  private readonly serials: Float64Array = new Float64Array(PINS.length);
  private readonly ended: Float64Array = new Float64Array(PINS.length);

  constructor(private readonly run: Run) {
    run.context.events.adc.resultRead.on(
      (read) => read.conversion.serial !== 0 && !read.conversion.settings.continuous && this.read(read),
    );
  }

  /** In start-stop mode. A free-running ADC is read for its latest values. */
  private read(read: Readonly<ResultRead>): void {
    const { register, conversion } = read;
    const { ended, sequence } = this.run.sequencer(conversion.sequencer);
    const again = this.serials[register] === conversion.serial && this.ended[register] !== ended;
    if (again && sequence > conversion.sequence) this.reads.add(read);
    this.serials[register] = conversion.serial;
    this.ended[register] = ended;
  }

  *drafts(): Generator<Draft> {
    const { run } = this;
    const { first, registers, count } = this.reads;
    if (!first) return;
    const { sequencer: number, settings } = first.conversion;
    const bank = settings.cascaded ? 0xffff : 0xff << ((number - 1) * BANK);
    // Firmware that reads the whole bank lets the results walk on purpose.
    const unread = run.filled & bank & ~run.readRegisters;
    if (unread === 0) return;
    const sequencer = run.sequencer(number);
    const reset = assign(sequencer.reset, 1);
    const fillBank = `${assign(sequencer.maxConv, (bitsOf(bank).length >> Number(settings.simultaneous)) - 1)} // fill the whole bank, so that it wraps by itself`;
    yield {
      code: "stale-result",
      message: sentences(
        `${reader(first.dmaChannel)} reads the same old sample from ${results(registers)} again, while newer ones land in ${results(unread)}, which nothing reads.`,
        `Each sequence stores ${plural(sequencer.results, "result")}, and ${sequencer.name} is not reset in between.`,
      ),
      why: "In start-stop mode a sequencer goes on from where it stopped, so the results walk through the registers and each is new only now and then.",
      fix:
        first.dmaChannel === 0
          ? `${reset} // after each sequence`
          : lines(fillBank, "// or let the DMA's source walk along, with a transfer step and a wrap"),
      manual: "SPRU812A, 1.3.1",
      site: first.site || run.writes.blame(sequencer.maxConv, ADC.ADCTRL1.CONT_RUN),
      time: first.time,
      count,
      causes: ["handler-overrun"],
    };
  }
}
