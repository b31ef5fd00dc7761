// unconverted-result, stale-result and mixed-sequence: the firmware reads something other than it thinks.

import type { Conversion, ResultRead } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { copyRead, type Draft, Reads, type Rule } from "../draft.ts";
import { slowerConversions } from "../pacing.ts";
import { ADC, assign, dmaChannel } from "../registers.ts";
import type { Run } from "../run.ts";
import { bitsOf, lines, plural, reader, results, seconds, sentences } from "../wording.ts";
import { ADC_VECTORS } from "./interrupt-path.ts";

const BANK = 8;

export class Unconverted implements Rule {
  private readonly reads: readonly Reads[] = PINS.map(() => new Reads());

  constructor(private readonly run: Run) {}

  /** Of a register that is still empty. */
  read(read: Readonly<ResultRead>): void {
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

export class Stale implements Rule {
  private readonly reads: Reads = new Reads();
  /** By register, at its last read: the conversion, and how many sequences had ended. */
  private readonly serials: Float64Array = new Float64Array(PINS.length);
  private readonly ended: Float64Array = new Float64Array(PINS.length);

  constructor(private readonly run: Run) {}

  /** In start-stop mode. A free-running ADC is read for its latest values. */
  read(read: Readonly<ResultRead>): void {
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

/** A bank has twice as many states as it has room for pairs, and TI does not say what follows the last that fits. */
export class PairsBeyondBank implements Rule {
  private readonly reads: Reads = new Reads();

  constructor(private readonly run: Run) {}

  read(read: Readonly<ResultRead>): void {
    const { settings, state, pin } = read.conversion;
    const half = settings.cascaded ? BANK : BANK / 2;
    if ((state & half) === 0) return;
    const selects = this.run.context.peek(ADC.ADCCHSELSEQ1.address + ((state - half) >> 2));
    if (((selects >> (4 * (state & 3))) & 7) !== (pin & 7)) this.reads.add(read);
  }

  *drafts(): Generator<Draft> {
    const { first, count } = this.reads;
    if (!first) return;
    const { state, pin, sequencer, register } = first.conversion;
    yield {
      code: "not-modelled",
      message: sentences(
        `Simultaneous sampling ran past the last result register with no reset. Here the sequencer goes on to CONV${String(state).padStart(2, "0")},`,
        `so ADCRESULT${register} gets ${PINS[pin]}. A chip may instead return to its first state with the results.`,
      ),
      why: "TI's guide does not say which. The pins in this report may therefore differ from a board's.",
      fix: `${assign(this.run.sequencer(sequencer).reset, 1)} // after each sequence, which is right either way`,
      manual: "SPRU812A, 1.2 and 1.7",
      site: first.site,
      time: first.time,
      count,
    };
  }
}

/** The register in which a conversion's sequence began. Sequences that share it overwrite each other. */
function origin({ register, step, settings }: Readonly<Conversion>): number {
  const first = settings.simultaneous ? (register & ~1) - 2 * step : register - step;
  return first & (settings.cascaded ? 2 * BANK - 1 : BANK - 1);
}

/** The reads of one handler pass or DMA burst, from one sequencer. */
class Visit {
  sequence: number = 0;
  origin: number = 0;
  registers: number = 0;
  stored: number = 0;
  time: number = 0;
  mixed: boolean = false;
}

export class Mixed implements Rule {
  /** Two sequencers each, for the CPU and then the six DMA channels. */
  private readonly visits: readonly Visit[] = Array.from({ length: 14 }, () => new Visit());
  private first: { read: ResultRead; others: number; late: number; handler?: string } | undefined;
  private count: number = 0;

  constructor(private readonly run: Run) {
    const { adc, chip, cpu } = run.context.events;
    cpu.handler.on(() => this.begin(0));
    chip.dmaBurst.on(({ channel }) => this.begin(channel));
    // A handler that starts a sequence itself knows of it.
    adc.trigger.on(({ source }) => source === "software" && this.begin(0));
  }

  read(read: Readonly<ResultRead>): void {
    const { conversion, dmaChannel } = read;
    const { pass } = this.run;
    // Outside the ADC's own handler, a free-running ADC is read for its latest values.
    if (dmaChannel === 0 && (!pass || (conversion.settings.continuous && !ADC_VECTORS.includes(pass.vector)))) return;
    const visit = this.visits[2 * dmaChannel + conversion.sequencer - 1];
    const bit = 1 << read.register;
    if ((visit.registers & bit) !== 0) visit.registers = 0;
    if (visit.registers === 0) visit.origin = origin(conversion);
    else if (visit.sequence !== conversion.sequence) this.judge(read, visit);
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
    const slower = conversion.settings.continuous
      ? slowerConversions(conversion.settings, steps, sequencer.period + late * steps)
      : undefined;
    const wait = lines(
      `while (!${sequencer.flag.path}) {} // or read them first thing in the ADC's own handler`,
      assign(sequencer.flagClear, 1),
    );
    yield {
      code: "mixed-sequence",
      message: sentences(
        `In one ${channel === 0 ? `pass, ${handler}` : `burst, DMA channel ${channel}`} reads ${results(others)} from one sequence and`,
        `${results(1 << read.register)} from another. The newer result had landed ${seconds(late)} before it was read.`,
      ),
      why: "Results are overwritten one at a time, so values that should belong together were sampled a whole period apart.",
      fix:
        slower ??
        (channel === 0
          ? wait
          : `Trigger the DMA channel from SEQ${sequencer.number}INT, so that it copies a finished sequence.`),
      manual: "SPRU812A, 1.3.4",
      site:
        read.site || this.run.writes.blame(...(slower ? [ADC.ADCTRL1.ACQ_PS] : []), dmaChannel(channel).MODE.PERINTSEL),
      time: read.time,
      count: this.count,
      margin: channel === 0 ? late : undefined,
      causes: ["handler-overrun", "stale-result", "dma-overflow"],
    };
  }

  private judge(read: Readonly<ResultRead>, visit: Visit): void {
    const { conversion } = read;
    if (visit.mixed || visit.origin !== origin(conversion)) return;
    visit.mixed = true;
    const late = conversion.sequence > visit.sequence ? read.time - conversion.stored : visit.time - visit.stored;
    // The first may come from enabling interrupts in the middle of a sequence.
    if (++this.count === 2)
      this.first = { read: copyRead(read), others: visit.registers, late, handler: this.run.pass?.handler };
  }

  private begin(reader: number): void {
    for (let i = 2 * reader; i < 2 * reader + 2; i++) {
      this.visits[i].registers = 0;
      this.visits[i].mixed = false;
    }
  }
}
