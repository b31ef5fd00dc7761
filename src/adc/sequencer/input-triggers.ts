// Start-of-conversion triggers, and the sequencer resets that share ADCTRL2 with them (SPRU812A, 1.3.3 and Table 2-2).

import type { AdcEvents, IgnoredTrigger, Timebase, Trigger, TriggerSource } from "../../core/index.ts";
import { NEVER, NO_SITE, type Scheduler, type Site } from "../../core/index.ts";
import type { AdcClock } from "../clock-prescaler.ts";
import { ADCTRL2 } from "../registers.ts";
import type { Autosequencer } from "./autoconversion.ts";
import type { Sequencer } from "./seq1-seq2.ts";

/** All six ePWMs share one SOCA line and one SOCB line. */
export const TRIGGER_LINES = ["soca", "socb", "external"] as const;
export type TriggerLine = (typeof TRIGGER_LINES)[number];

const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, EXT_SOC_SEQ1 } = ADCTRL2.fields;

export class Triggers {
  /** The cycle of the latest pulse that a sequencer took from each line. */
  private readonly pulsedAt: Float64Array = new Float64Array(TRIGGER_LINES.length).fill(NEVER);
  private readonly event: Trigger = { time: 0, source: "software", sequencer: 1, outcome: "started", site: NO_SITE };
  private readonly ignored: IgnoredTrigger = { time: 0, source: "external" };

  constructor(
    private readonly sequencers: Autosequencer,
    private readonly clock: AdcClock,
    private readonly scheduler: Scheduler,
    private readonly timebase: Timebase,
    private readonly events: AdcEvents,
  ) {}

  /** A hardware trigger. `enables` is ADCTRL2, or 0 while the module has no clock. */
  pulse(line: TriggerLine, source: TriggerSource, enables: number): void {
    const { now } = this.scheduler;
    const sequencer = this.listenerOf(line, enables);
    const index = TRIGGER_LINES.indexOf(line);
    if (sequencer === undefined) {
      if (!this.events.ignoredTrigger.heard) return;
      this.ignored.time = this.timebase.seconds(now);
      this.ignored.source = source;
      this.events.ignoredTrigger.emit(this.ignored);
    } else if (this.pulsedAt[index] !== now || !sequencer.pending) {
      // Pulses that coincide on a line are one pulse, so the second is not lost.
      this.pulsedAt[index] = now;
      this.request(sequencer, source, NO_SITE);
    }
  }

  /** A sequencer's SOC and RST bits in a write to ADCTRL2. `mask` is the bits that the firmware meant to write. */
  write(sequencer: Sequencer, value: number, mask: number, site: Site): void {
    const { SOC, RST } = sequencer.fields;
    const { now } = this.scheduler;
    if (RST.isSet(value)) {
      this.sequencers.reset(sequencer, now);
      if (this.events.action.heard) {
        const action = sequencer.number === 1 ? "seq1-reset" : "seq2-reset";
        this.events.action.emit({ time: this.timebase.seconds(now), action, site });
      }
      // The reset wins over a start in the same write.
      if (SOC.isSet(value & mask)) this.announce(sequencer, "software", "reset", site);
    } else if (!SOC.isSet(value)) {
      sequencer.requestEdge = NEVER;
      this.sequencers.arbitrate(now);
    } else if (!sequencer.pending || SOC.isSet(mask)) {
      this.request(sequencer, "software", site);
    }
  }

  private listenerOf(line: TriggerLine, enables: number): Sequencer | undefined {
    const { seq1, seq2, settings } = this.sequencers;
    if (line === "soca") return EPWM_SOCA_SEQ1.isSet(enables) ? seq1 : undefined;
    if (line === "external") return EXT_SOC_SEQ1.isSet(enables) ? seq1 : undefined;
    if (settings.cascaded) return EPWM_SOCB_SEQ.isSet(enables) ? seq1 : undefined;
    return EPWM_SOCB_SEQ2.isSet(enables) ? seq2 : undefined;
  }

  /** A trigger only sets the SOC bit, so one can wait and any more are lost. */
  private request(sequencer: Sequencer, source: TriggerSource, site: Site): void {
    if (sequencer.pending) {
      this.announce(sequencer, source, "lost", site);
      return;
    }
    const { sequencers } = this;
    const { now } = this.scheduler;
    const next = sequencers.free && !sequencers.seq1.waiting;
    sequencer.requestEdge = this.clock.edgeOfNextPeriod(now);
    sequencer.requested = this.timebase.seconds(now);
    sequencers.arbitrate(now);
    this.announce(sequencer, source, next ? "started" : "pending", site);
  }

  private announce(sequencer: Sequencer, source: TriggerSource, outcome: Trigger["outcome"], site: Site): void {
    if (!this.events.trigger.heard) return;
    const { event } = this;
    event.time = this.timebase.seconds(this.scheduler.now);
    event.source = source;
    event.sequencer = sequencer.number;
    event.outcome = outcome;
    event.site = site;
    this.events.trigger.emit(event);
  }
}
