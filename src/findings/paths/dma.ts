// From the end of a sequence to a DMA burst (SPRUFB8D, 2.2).

import { MIRROR_BASE, STATES } from "../../adc/index.ts";
import { type Cure, together } from "../cures/cure.ts";
import { afterSetUp, setTo } from "../cures/settings.ts";
import { assign, dmaChannel, type Setting } from "../registers.ts";
import type { Run } from "../run.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Block, switchedOff } from "./stop.ts";

const MANUAL = "SPRUFB8D, 2.2";

export function addressIn(run: Run, register: Setting): number {
  return run.get(register) + 0x10000 * run.context.peek(register.address + 1);
}

export function copiesResults(run: Run, channel: number): boolean {
  const source = addressIn(run, dmaChannel(channel).SRC_ADDR_SHADOW);
  return source >= MIRROR_BASE && source < MIRROR_BASE + STATES;
}

/** Lets a channel copy each sequence as it ends. */
export function onSequenceEnd(run: Run, channel: number, sequencer: Sequencer): Cure {
  const { PERINTSEL } = dmaChannel(channel).MODE;
  if (run.get(PERINTSEL) === sequencer.number)
    return { fix: "Shorten the burst, or trigger less often, so that the copy ends before the next result lands." };
  return together(
    setTo(run, PERINTSEL, sequencer.number, {
      comment: `on ${sequencer.name}INT, so that it copies a finished sequence`,
    }),
    !run.get(sequencer.interruptEnable) && setTo(run, sequencer.interruptEnable, 1),
  );
}

/** What keeps a sequencer's interrupt from a channel that has not moved a word. */
export function dmaBlock(run: Run, channel: number, sequencer: Sequencer): Block | undefined {
  const { MODE, CONTROL } = dmaChannel(channel);
  const block = (stage: string, reason: string, rest: Pick<Block, "cure" | "settings">): Block => {
    return { kind: "block", stage, reason, manual: MANUAL, isSwitch: true, ...rest };
  };
  if (run.get(MODE.PERINTSEL) === 0) {
    const cure = setTo(run, MODE.PERINTSEL, sequencer.number, { comment: `${sequencer.name}INT` });
    return block("its trigger", "none is selected (PERINTSEL = 0)", { cure, settings: [MODE.PERINTSEL, CONTROL.RUN] });
  }
  if (run.get(MODE.PERINTSEL) !== sequencer.number) return undefined;
  if (!run.get(sequencer.interruptEnable))
    return switchedOff(run, "the enable", `${sequencer.name} sends no interrupt`, MANUAL, sequencer.interruptEnable);
  if (!run.get(MODE.PERINTE)) return switchedOff(run, "its trigger", "the channel takes none", MANUAL, MODE.PERINTE);
  if (!run.get(CONTROL.RUNSTS)) {
    const cure = afterSetUp(run, assign(CONTROL.RUN, 1), "after the channel is set up", MODE);
    return block("the channel", "it is never started", { cure, settings: [CONTROL.RUN, MODE.PERINTSEL] });
  }
  if (!run.get(sequencer.flag)) return undefined;
  const cure = afterSetUp(run, assign(sequencer.flagClear, 1), "after the channel is started");
  const reason = `${sequencer.flag.name} was set before the channel was ready, so no new request is sent`;
  return { ...block("the flag", reason, { cure, settings: [CONTROL.RUN] }), isSwitch: false };
}
