// unconverted-result: a register is read that nothing fills.

import type { ResultRead } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { Reads } from "../reads.ts";
import { ADC, assign } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { bitsOf, lines, reader, results, sentences } from "../wording.ts";

const BANK = 8;

export class Unconverted implements Rule {
  static readonly codes = {
    "unconverted-result": warning("A result register is read that nothing fills"),
  };

  private readonly reads: readonly Reads[] = PINS.map(() => new Reads());

  constructor(private readonly run: Run) {
    run.context.events.adc.resultRead.on((read) => read.conversion.serial === 0 && this.read(read));
  }

  /** Of a register that is still empty. */
  private read(read: Readonly<ResultRead>): void {
    const [seq1, seq2] = this.run.sequencers;
    if (seq1.ended + seq2.ended > 0) this.reads[read.register].add(read);
  }

  *drafts(): Generator<Draft> {
    const { run } = this;
    const unfilled = this.reads.filter(({ count }, register) => count > 0 && !((run.filled >> register) & 1));
    const first = unfilled[0]?.first;
    if (!first) return;
    const registers = unfilled.reduce((mask, reads) => mask | reads.registers, 0);
    const highest = bitsOf(registers).at(-1) as number;
    const { cascaded, simultaneous } = run.settings();
    const inSecondBank = !cascaded && highest >= BANK;
    const sequencer = run.sequencer(inSecondBank && run.sequencer(2).ended > 0 ? 2 : 1);
    const lastStep = (highest - (sequencer.number - 1) * BANK) >> Number(simultaneous);
    const needsCascade = inSecondBank && sequencer.number === 1;
    yield {
      code: "unconverted-result",
      message: sentences(
        `${reader(first.dmaChannel)} reads ${results(registers)}, which nothing ever fills. Only ${results(run.filled)} are converted,`,
        `with ${sequencer.maxConv.name} = ${run.get(sequencer.maxConv)}.`,
        needsCascade && "In dual mode the registers from ADCRESULT8 on belong to SEQ2, which never ran.",
      ),
      why: `Such a register stays 0. MAX_CONV is the number of ${simultaneous ? "pairs" : "conversions"} minus one.`,
      fix: lines(
        needsCascade && assign(ADC.ADCTRL1.SEQ_CASC, 1),
        `${assign(sequencer.maxConv, lastStep)} // or drop the read`,
      ),
      manual: "SPRU812A, 2.2",
      site: first.site || run.writes.blame(sequencer.maxConv),
      time: first.time,
      count: unfilled.reduce((sum, { count }) => sum + count, 0),
      causes: ["seq2-starved"],
    };
  }
}
