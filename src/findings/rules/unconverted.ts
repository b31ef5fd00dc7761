// unconverted-result: a register is read, or would be in another branch, that no sequence fills any more.

import { resultAt } from "../../adc/index.ts";
import type { ResultRead, Site } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import type { Access, Condition, Step } from "../../cpu/index.ts";
import { together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { callersOf, pendingWrites } from "../paths/reach.ts";
import { epwmChoices, epwmTriggerBlock } from "../paths/trigger.ts";
import { Reads } from "../reads.ts";
import { ADC } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { BANK } from "../sequencer.ts";
import { bitsOf, reader, results, sentences } from "../wording.ts";

const { SEQ_CASC } = ADC.ADCTRL1;

/** Whether only global state decides it. A parameter's choices may all be ruled out by the callers. */
function isOpen(condition: Condition): boolean {
  if (condition.kind === "test") return true;
  if (condition.kind === "unknown") return !condition.local;
  return condition.kind === "all" ? condition.of.every(isOpen) : condition.of.some(isOpen);
}

const mayRun = ({ guards }: Step): boolean => guards.every(isOpen);

export class Unconverted implements Rule {
  static readonly codes = {
    "unconverted-result": warning("A result register is read that nothing fills"),
  };

  private readonly reads: readonly Reads[] = PINS.map(() => new Reads());

  constructor(private readonly run: Run) {
    const [seq1, seq2] = run.sequencers;
    run.context.events.adc.resultRead.onNews(
      (read) => ((seq1.live | seq2.live) >> read.register) & 1 || this.read(read),
    );
  }

  /** Of a register that the latest sequences passed by. */
  private read(read: Readonly<ResultRead>): void {
    const { run } = this;
    const { serial, sequence, sequencer } = read.conversion;
    const [seq1, seq2] = run.sequencers;
    if (serial === 0 ? seq1.ended + seq2.ended > 0 : sequence < run.sequencer(sequencer).previousSequence)
      this.reads[read.register].add(read);
  }

  *drafts(): Generator<Draft> {
    const { run } = this;
    const [seq1, seq2] = run.sequencers;
    if (seq1.ended + seq2.ended === 0) return;
    const filled = run.steadilyFilled();
    // Reading once what set-up converted, an offset say, is what it is for.
    const dead = this.reads.filter(
      ({ count }, register) => !((filled >> register) & 1) && count > ((run.filled >> register) & 1) * 2,
    );
    const first = dead[0]?.first;
    if (first) {
      const registers = dead.reduce((mask, reads) => mask | reads.registers, 0);
      const fate = registers & run.filled ? "which only set-up filled" : "which nothing ever fills";
      const draft = this.draft(
        `${reader(first.dmaChannel)} reads ${results(registers)}, ${fate}.`,
        registers,
        filled,
        first.site,
      );
      yield { ...draft, time: first.time, count: dead.reduce((sum, { count }) => sum + count, 0) };
      return;
    }
    const untaken = this.untaken(filled | run.readSince(0));
    if (untaken.length === 0) return;
    const registers = untaken.reduce((mask, [register]) => mask | (1 << register), 0);
    const message = `This run did not take the branch that reads ${results(registers)}, but nothing fills ${untaken.length > 1 ? "them" : "it"}.`;
    yield { ...this.draft(message, registers, filled, untaken[0][1].site), time: run.firstSample };
  }

  /** Reads of other registers than `known`, in code that runs, unless code that has not run could change the sequence. */
  private untaken(known: number): [register: number, Access][] {
    const { run } = this;
    const { outline } = run;
    const running = [outline?.routines[0].name, ...run.handlers.all().map(({ handler }) => handler)];
    const reads = (outline?.accesses ?? []).flatMap((access): [number, Access][] => {
      const register = access.kind === "read" ? resultAt(access.address) : -1;
      if (
        register < 0 ||
        (known >> register) & 1 ||
        !access.site ||
        (access.guards.length === 0 && access.routine === outline?.routines[0])
      )
        return [];
      return mayRun(access) && [...callersOf(access.routine, mayRun)].some(({ name }) => running.includes(name))
        ? [[register, access]]
        : [];
    });
    const [seq1, seq2] = run.sequencers;
    const { EPWM_SOCB_SEQ2 } = ADC.ADCTRL2;
    const reshapes =
      reads.length > 0 &&
      pendingWrites(run, seq1.maxConv, seq2.maxConv, seq2.start, EPWM_SOCB_SEQ2, SEQ_CASC, ADC.ADCTRL3.SMODE_SEL).some(
        ({ site }) => site,
      );
    // Results that walk on may not have got that far yet.
    return reshapes || seq1.live !== seq1.registers || seq1.ended < 2 ? [] : reads;
  }

  private draft(opening: string, registers: number, filled: number, site: Site): Draft {
    const { run } = this;
    const highest = bitsOf(registers).at(-1) as number;
    const { cascaded, simultaneous } = run.settings();
    const inSecondBank = !cascaded && highest >= BANK;
    const sequencer = run.sequencer(inSecondBank && run.sequencer(2).ended > 0 ? 2 : 1);
    const lastStep = (highest - (sequencer.number - 1) * BANK) >> Number(simultaneous);
    const needsCascade = inSecondBank && sequencer.number === 1;
    // SEQ2 may be meant to run, and lack only one stage of its trigger.
    const second = needsCascade ? epwmChoices(run).find(({ from, begun }) => from.line === "SOCB" && begun) : undefined;
    const block = second && epwmTriggerBlock(run, second.from);
    const near = [sequencer.maxConv, ADC.ADCCHSELSEQ1];
    return {
      code: "unconverted-result",
      message: sentences(
        opening,
        `Only ${results(filled)} ${bitsOf(filled).length > 1 ? "are" : "is"} converted, with ${sequencer.maxConv.name} = ${run.get(sequencer.maxConv)}.`,
        needsCascade && "In dual mode the registers from ADCRESULT8 on belong to SEQ2, which never ran.",
        block && `Its trigger is blocked at ${block.stage}: ${block.reason}.`,
      ),
      why: `Such a register stays 0, or keeps what set-up left in it. MAX_CONV is the number of ${simultaneous ? "pairs" : "conversions"} minus one.`,
      ...(block?.cure ??
        together(
          needsCascade && setTo(run, SEQ_CASC, 1, { near }),
          lastStep > run.get(sequencer.maxConv) && setTo(run, sequencer.maxConv, lastStep, { near }),
          "// or drop the read",
        )),
      manual: "SPRU812A, 2.2",
      site: site || run.writes.blame(sequencer.maxConv),
      causes: ["seq2-starved", "sequence-aborted", "max-conv-too-large"],
    };
  }
}
