// dma-step, and interrupt-blocked for a channel that is set up to copy results and never does.

import { MIRROR_BASE } from "../../adc/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { type Cure, together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { addressIn, copiesResults, dmaBlock } from "../paths/dma.ts";
import { pendingWrites } from "../paths/reach.ts";
import { siteOf } from "../paths/stop.ts";
import { dmaChannel, ONE_TO_SIX, type Setting } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, plural } from "../wording.ts";
import { MISSED } from "./adc-interrupt.ts";

/** SPRUFB8D, 9.11. */
const STEP_LIMIT = 4096;

export class DmaSetUp implements Rule {
  static readonly codes = {
    "dma-step": warning("A DMA step is out of range, or odd for 32-bit moves"),
  };

  /** By channel: when its first burst began. */
  private readonly firstBursts: (number | undefined)[] = [];

  constructor(private readonly run: Run) {
    run.context.events.chip.dmaBurst.onNews(({ channel, time }) => {
      this.firstBursts[channel] ??= time;
    });
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    for (const channel of ONE_TO_SIX) {
      const time = this.firstBursts[channel];
      if (time !== undefined) yield* this.steps(channel, time);
      else if (stop && this.run.isSettled() && copiesResults(this.run, channel)) yield* this.idle(channel);
    }
  }

  /** Those that the channel takes: a burst of one move never steps within itself. */
  private stepsInUse(channel: number): [step: Setting, value: number][] {
    const { run } = this;
    const registers = dmaChannel(channel);
    const bursts = run.get(registers.TRANSFER_SIZE);
    const steps = (["SRC", "DST"] as const).flatMap((side) => [
      ...(run.get(registers.BURST_SIZE) > run.get(registers.MODE.DATASIZE) ? [registers[`${side}_BURST_STEP`]] : []),
      ...(bursts > 0 && run.get(registers[`${side}_WRAP_SIZE`]) > 0 ? [registers[`${side}_TRANSFER_STEP`]] : []),
      ...(run.get(registers[`${side}_WRAP_SIZE`]) < bursts ? [registers[`${side}_WRAP_STEP`]] : []),
    ]);
    return steps.map((step) => [step, (run.get(step) << 16) >> 16]);
  }

  private *steps(channel: number, time: number): Generator<Draft> {
    const { run } = this;
    const steps = this.stepsInUse(channel);
    const draft = (wrong: typeof steps, fault: string, why: string, cure: Cure): Draft => ({
      code: "dma-step",
      message: `DMA channel ${channel} has ${list(wrong.map(([{ name }, value]) => `${name} = ${value}`))}, ${fault}.`,
      why,
      ...cure,
      manual: "SPRUFB8D, 4 and 9.11",
      site: run.writes.blame(wrong[0][0]),
      time,
    });
    const far = steps.filter(([, value]) => value < -STEP_LIMIT || value >= STEP_LIMIT);
    const odd = steps.filter(([, value]) => value % 2 !== 0 && run.get(dmaChannel(channel).MODE.DATASIZE));
    if (far.length > 0) {
      const fix = "Put the buffers within 4095 words of each other, or give each a channel of its own.";
      yield draft(
        far,
        "but a step is from -4096 to 4095",
        "TI calls no other value valid, so a board may put the words elsewhere than here.",
        { fix },
      );
    } else if (odd.length > 0) {
      const doubled = odd.map(([step, value]) => setTo(run, step, Math.abs(value) === 1 ? 2 * value : value + 1));
      const why =
        "Steps count 16-bit words, and a 32-bit move ignores the lowest bit of its address. So some words are moved twice and others never.";
      yield draft(
        odd,
        "but it moves 32 bits at a time",
        why,
        together(...doubled, "// or move 16 bits at a time, with DATASIZE = 0"),
      );
    }
  }

  private *idle(channel: number): Generator<Draft> {
    const { run } = this;
    const { MODE, SRC_ADDR_SHADOW, CONTROL } = dmaChannel(channel);
    const selected = run.get(MODE.PERINTSEL);
    const sequencer =
      selected === 1 || selected === 2
        ? run.sequencer(selected)
        : run.ownerOf(addressIn(run, SRC_ADDR_SHADOW) - MIRROR_BASE);
    const block =
      sequencer.flagged >= (run.context.atRest() ? 1 : MISSED) ? dmaBlock(run, channel, sequencer) : undefined;
    // Other code may start the channel when it is wanted, or force its bursts.
    const later =
      block?.isSwitch &&
      pendingWrites(run, block.settings[0], CONTROL.PERINTFRC).some(
        ({ site, routine }) => site || (routine.name === `StartDMACH${channel}` && block.stage === "the channel"),
      );
    if (!block || later) return;
    yield {
      code: "interrupt-blocked",
      message: `${sequencer.name} ended ${plural(sequencer.ended, "sequence")}, but DMA channel ${channel}, which is set up to copy results, never ran. The path is blocked at ${block.stage}: ${block.reason}.`,
      why: "The buffer keeps whatever it held, and nothing reports it.",
      ...block.cure,
      manual: block.manual,
      site: siteOf(run, block),
      time: sequencer.firstTrigger,
      count: sequencer.flagged,
      doubt: [0, run.context.now()],
    };
  }
}
