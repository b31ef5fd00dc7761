// max-conv-too-large, sequence-out-of-step, unused-slot and unset-slot: the sequence is not the one that was written down.

import { bankSize, STATES } from "../../adc/index.ts";
import { PINS } from "../../core/index.ts";
import { type Cure, edit, together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { stepsOf } from "../pacing.ts";
import { pendingWrites } from "../paths/reach.ts";
import { ADC, assign, channelSelect } from "../registers.ts";
import { type Draft, note, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { BANK, type Sequencer } from "../sequencer.ts";
import { bitsOf, list, plural, results, sentences } from "../wording.ts";

const { SEQ_CASC } = ADC.ADCTRL1;
const EVERY_STATE = Array.from({ length: STATES }, (_, state) => state);

const nameOf = (state: number): string => channelSelect(state).name;

export class Slots implements Rule {
  static readonly codes = {
    "max-conv-too-large": warning("MAX_CONV asks for more than the sequencer has states or results"),
    "sequence-out-of-step": note("A full bank begins at another state than the first"),
    "unset-slot": note("A result is read from a state whose pin was never chosen"),
    "unused-slot": note("A CONVnn is set that no sequence reaches"),
  };

  constructor(private readonly run: Run) {}

  *drafts(): Generator<Draft> {
    const { run } = this;
    const active = run.sequencers.filter(({ ended }) => ended > 0);
    for (const sequencer of active) {
      const size = bankSize(sequencer.number, run.cascaded);
      if (sequencer.results > size) yield this.tooLarge(sequencer, size);
      else if (sequencer.results === size) yield* this.outOfStep(sequencer);
    }
    if (active.length === 0) return;
    yield* this.unset();
    yield* this.unused();
  }

  /** The states that name a pin other than A0. */
  private chosen(): number[] {
    return EVERY_STATE.filter((state) => this.run.get(channelSelect(state)) !== 0);
  }

  private statesOf(registers: number): number[] {
    return bitsOf(registers).map((register) => this.run.context.held(register).state);
  }

  private tooLarge(sequencer: Sequencer, size: number): Draft {
    const { run } = this;
    const { simultaneous } = run.settings();
    const steps = sequencer.results >> Number(simultaneous);
    const room = size >> Number(simultaneous);
    const canCascade = !run.cascaded && sequencer.results <= STATES && run.sequencer(2).triggers === 0;
    // With pairs, a count of results is the likelier slip, unless the later states have pins of their own.
    const meantResults = simultaneous && steps <= size && !this.chosen().some((state) => state % size >= steps / 2);
    const fitted = meantResults ? Math.ceil(steps / 2) : room;
    return {
      code: "max-conv-too-large",
      message: sentences(
        `${sequencer.maxConv.name} = ${steps - 1} asks for ${plural(steps, simultaneous ? "pair" : "conversion")}, but ${sequencer.name} has room for ${room}`,
        `in ${run.cascaded ? "cascaded" : "dual"} mode. It wraps to its first state, and overwrites ${results(((1 << Math.min(size, sequencer.results - size)) - 1) << (BANK * (sequencer.number - 1)))}.`,
      ),
      why: `MAX_CONV is the number of ${simultaneous ? "pairs" : "conversions"} minus one. The states beyond the bank are never reached, and the sequence takes longer for nothing.`,
      ...(canCascade && !meantResults
        ? setTo(run, SEQ_CASC, 1, { comment: "one sequencer of 16 states", near: [sequencer.maxConv] })
        : setTo(run, sequencer.maxConv, fitted - 1, { comment: plural(fitted << Number(simultaneous), "result") })),
      manual: "SPRU812A, 2.2",
      site: run.writes.blame(sequencer.maxConv),
      time: sequencer.firstTrigger,
      count: sequencer.ended,
    };
  }

  private *outOfStep(sequencer: Sequencer): Generator<Draft> {
    const { run } = this;
    const first = run.context.held(sequencer.firstRegister);
    const pins = new Set(
      bitsOf(sequencer.registers).map(
        (register) => run.context.held(register).pin % (first.settings.simultaneous ? 8 : 16),
      ),
    );
    if (sequencer.firstRegister === BANK * (sequencer.number - 1) || sequencer.ended < 2 || pins.size < 2) return;
    const site = run.writes.blame(sequencer.maxConv);
    yield {
      code: "sequence-out-of-step",
      message: `Every sequence of ${sequencer.name} fills its bank, but begins at ${nameOf(first.state)}: shorter sequences ran first, and no reset followed. So ${PINS[first.pin]} is sampled first.`,
      why: "Each register still gets its own pin, but the pins are sampled in a rotated order, and so at other delays from the trigger than meant.",
      ...edit("after", run.context.place(site), assign(sequencer.reset, 1), "after MAX_CONV is set", /MAXCONV/),
      manual: "SPRU812A, 1.3.1",
      site,
      time: sequencer.endTime,
    };
  }

  private *unset(): Generator<Draft> {
    const { run } = this;
    const used = bitsOf(run.steadilyFilled() & run.readSince(run.firstSample ?? 0)).map((register) =>
      run.context.held(register),
    );
    // Firmware often leaves a first state at A0 on purpose.
    const unset = used.filter(({ state }) => state % BANK !== 0 && !run.writes.blame(channelSelect(state)));
    if (unset.length === 0 || this.chosen().length === 0) return;
    const [{ state, pin, register }] = unset;
    const names = [...new Set(unset.map((each) => nameOf(each.state)))];
    yield {
      code: "unset-slot",
      message: `${results(unset.reduce((mask, each) => mask | (1 << each.register), 0))} is read, but the firmware never sets ${list(names)}. That leaves ${PINS[pin]} there, as after reset.`,
      why: "A result belongs to a state, not to a pin: ADCRESULTn holds whichever pin CONVnn names.",
      fix: `${assign(channelSelect(state), "PIN")} // 0-7 for A0-A7, 8-15 for B0-B7`,
      manual: "SPRU812A, 2.7",
      site: run.readSites[register] || run.writes.blame(channelSelect(this.chosen()[0])),
      time: run.firstSample,
      causes: ["stale-result", "max-conv-too-large"],
    };
  }

  private *unused(): Generator<Draft> {
    const { run } = this;
    const reached = this.statesOf(run.steadilyFilled() | (run.filled & run.readSince(0)));
    const unused = this.chosen().filter((state) => !reached.includes(state));
    const [seq1, seq2] = run.sequencers;
    if (
      unused.length === 0 ||
      pendingWrites(run, seq1.maxConv, seq2.maxConv, seq2.start, SEQ_CASC).some(({ site }) => site)
    )
      return;
    const isIdle = (state: number): boolean => run.ownerOf(state).ended === 0;
    const sequencer = run.ownerOf(unused[0]);
    const pins = unused.map((state) => `${nameOf(state)} (${PINS[run.get(channelSelect(state))]})`);
    yield {
      code: "unused-slot",
      message: sentences(
        `${list(pins)} ${unused.length > 1 ? "are" : "is"} set, but no sequence gets there:`,
        isIdle(unused[0])
          ? `${sequencer.name} never runs.`
          : `${sequencer.maxConv.name} = ${run.get(sequencer.maxConv)} ends each after ${plural(stepsOf(run, sequencer), "state")}.`,
      ),
      why: "That is harmless if those pins are spare. MAX_CONV is the number of states minus one.",
      ...(isIdle(unused[0])
        ? { fix: "If they are wanted, start that sequencer too, or cascade the two with SEQ_CASC = 1." }
        : this.longer(sequencer, unused)),
      manual: "SPRU812A, 2.2 and 2.7",
      site: run.writes.blame(channelSelect(unused[0])),
      time: run.firstSample,
      causes: ["max-conv-too-large", "unconverted-result", "sequence-aborted", "seq2-starved"],
    };
  }

  private longer(sequencer: Sequencer, unused: readonly number[]): Cure {
    const { run } = this;
    const room = bankSize(sequencer.number, run.cascaded) >> Number(run.settings().simultaneous);
    const steps = unused
      .map((state) => state - BANK * (sequencer.number - 1))
      .filter((step) => step >= 0 && step < room);
    if (steps.length === 0) return { fix: `In this mode ${sequencer.name} has ${plural(room, "state")}.` };
    return together(
      setTo(run, sequencer.maxConv, Math.max(...steps), {
        comment: "if they are wanted",
        near: [channelSelect(unused[0])],
      }),
    );
  }
}
