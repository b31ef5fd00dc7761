// near-edge: a result that is read was sampled just after a switch of the plant turned.

import { type GateEdge, NEVER, PINS } from "../../core/index.ts";
import { GateEdges, triggerSite } from "../gate-edges.ts";
import { Reads } from "../reads.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { bitsOf, list, reader, results, seconds, sentences } from "../wording.ts";

const RINGING = 500e-9;

export class NearEdge implements Rule {
  static readonly codes = { "near-edge": warning("A result is read that was sampled within 500 ns after a gate edge") };

  private readonly reads: Reads = new Reads();
  private total: number = 0;
  /** By result register: how long after an edge it was sampled, and which edge. */
  private readonly gaps: Float64Array = new Float64Array(16).fill(NEVER);
  private readonly edges: GateEdge[] = [];
  private closest: { gap: number; edge: GateEdge } | undefined;

  constructor(private readonly run: Run) {
    const { plant, events } = run.context;
    if (!plant) return;
    const edges = new GateEdges(plant);
    events.adc.conversion.on(({ register, sampled }) => {
      const edge = edges.lastUpTo(sampled);
      this.gaps[register] = edge ? sampled - edge.time : NEVER;
      if (edge && this.gaps[register] < RINGING) this.edges[register] = { ...edge };
    });
    events.adc.resultRead.on((read) => {
      const gap = this.gaps[read.register];
      this.total++;
      if (gap > RINGING - 1e-12 || read.conversion.serial === 0) return;
      this.reads.add(read);
      if (!this.closest || gap < this.closest.gap) this.closest = { gap, edge: this.edges[read.register] };
    });
  }

  *drafts(): Generator<Draft> {
    const { run, closest } = this;
    const { first, count, pins, registers } = this.reads;
    if (!first || !closest) return;
    const { gap, edge } = closest;
    const names = list(bitsOf(pins).map((pin) => PINS[pin]));
    const isRare = count < this.total / 32;
    yield {
      code: "near-edge",
      message: sentences(
        `${names} was sampled as little as ${seconds(gap)} after ${edge.output} ${edge.rising ? "rose" : "fell"}.`,
        `${reader(first.dmaChannel)} reads that from ${results(registers)}${isRare ? `, in ${count} of ${this.total} reads` : ""}.`,
      ),
      why: "A real stage rings for some hundreds of nanoseconds after it switches, and that reaches the pins. The switches here are ideal, so the codes do not show it.",
      fix: isRare
        ? "Limit the duty so that no edge reaches the sampling instant, or leave out the samples that one does."
        : `Start the ADC at least ${seconds(RINGING - gap)} later, best in the middle of the on-time or the off-time. With an up-down count those are ET_CTR_ZERO and ET_CTR_PRD.`,
      site: triggerSite(run, run.sequencer(first.conversion.sequencer).source) || first.site,
      alsoAt: first.site,
      time: first.conversion.sampled,
      count,
    };
  }
}
