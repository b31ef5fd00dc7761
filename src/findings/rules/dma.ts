// dma-unreachable and dma-overflow.

import { ADC_BASE, MIRROR_BASE } from "../../adc/index.ts";
import type { DmaMiss } from "../../core/index.ts";
import { formatHex } from "../../core/index.ts";
import { edit } from "../cures/cure.ts";
import { dmaChannel, spell } from "../registers.ts";
import { type Draft, error, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { plural } from "../wording.ts";

const RESULTS = ADC_BASE + 8;

function regionOf(address: number): string {
  if (address < 0x800)
    return `in M${address >> 10} RAM${address >= 0x400 ? ", where the stack and so the locals usually are" : ""}`;
  if (address >= 0x8000 && address < 0xc000) return `in L${(address - 0x8000) >> 12} RAM`;
  return address >= 0x300000 && address < 0x340000 ? "in flash" : "outside the DMA's bus";
}

export class DmaFaults implements Rule {
  static readonly codes = {
    "dma-unreachable": error("The DMA was given an address that it cannot reach"),
    "dma-overflow": warning("A DMA trigger was lost"),
  };

  private readonly misses: Map<number, { draft: Draft; count: number }> = new Map();
  private readonly overflows: Map<number, { time: number; count: number }> = new Map();

  constructor(private readonly run: Run) {
    const { dmaMiss, dmaOverflow } = run.context.events.chip;
    dmaMiss.on((miss) => {
      const key = 2 * miss.channel + Number(miss.side === "source");
      const entry = this.misses.get(key) ?? { draft: this.unreachable(miss), count: 0 };
      this.misses.set(key, entry);
      entry.count++;
    });
    dmaOverflow.on(({ channel, time }) => {
      const entry = this.overflows.get(channel) ?? { time, count: 0 };
      this.overflows.set(channel, entry);
      entry.count++;
    });
  }

  *drafts(): Generator<Draft> {
    for (const { draft, count } of this.misses.values()) yield { ...draft, count };
    for (const [channel, { time, count }] of this.overflows) {
      const { MODE, BURST_SIZE } = dmaChannel(channel);
      const words = this.run.get(BURST_SIZE) + 1;
      const moves = Math.ceil(words / (this.run.get(MODE.DATASIZE) + 1));
      yield {
        code: "dma-overflow",
        message: `DMA channel ${channel} lost ${plural(count, "trigger")}: each came while the one before was still waiting. A burst of ${plural(words, "word")} takes ${1 + 4 * moves} cycles, and the channels share one engine.`,
        why: "A lost trigger is a burst that is never copied, so the buffer has gaps that nothing marks.",
        fix: `Trigger less often, shorten the bursts, or move 32 bits at a time with ${MODE.DATASIZE.path} = 1.`,
        manual: "SPRUFB8D, 8",
        site: this.run.writes.blame(BURST_SIZE, MODE.PERINTSEL),
        time,
        count,
      };
    }
  }

  private unreachable({ channel, side, address, time }: Readonly<DmaMiss>): Draft {
    const { run } = this;
    const shadow = dmaChannel(channel)[side === "source" ? "SRC_ADDR_SHADOW" : "DST_ADDR_SHADOW"];
    const site = run.writes.blame(shadow, dmaChannel(channel).CONTROL.RUN);
    const register = spell(address);
    const variable = register ? undefined : run.context.nameAt(address)?.name;
    const isResult = address >= RESULTS && address < RESULTS + 16;
    const what = register ?? `${variable ? `${variable}, at ` : ""}${formatHex(address)} ${regionOf(address)}`;
    const pragma = `#pragma DATA_SECTION(${variable ?? "buffer"}, "DMARAML4") // on a global; the linker file must put DMARAML4 in L4-L7`;
    const overran = address >= MIRROR_BASE + 16 && address < MIRROR_BASE + 0x100;
    const mirror = overran
      ? "Set the source's transfer step or wrap so that it returns to AdcMirror.ADCRESULT0."
      : `Use &AdcMirror.ADCRESULT${address - RESULTS} as the source.`;
    return {
      code: "dma-unreachable",
      message: `DMA channel ${channel} ${side === "source" ? "reads" : "writes"} ${what}, which it cannot reach.`,
      why: "The DMA reaches only L4-L7, the external zones, the ADC's mirror registers, the McBSPs and the remapped ePWMs. Elsewhere nothing is moved, and nothing says so.",
      changes: isResult
        ? edit("text", run.context.place(site), "AdcMirror.ADCRESULT", undefined, /AdcRegs\.ADCRESULT/).changes
        : undefined,
      fix: isResult || overran ? mirror : register ? "Use an address that the DMA reaches." : pragma,
      manual: "SPRUFB8D, 2.1",
      site,
      time,
    };
  }
}
