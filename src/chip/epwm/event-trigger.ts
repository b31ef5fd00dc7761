// The event trigger: INT, SOCA and SOCB (SPRUG04A, 2.8).

import type { Field } from "../../registers/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import { flag } from "../peripheral.ts";
import { ALL_EVENTS } from "./counter.ts";

const { ETSEL, ETPS, ETFLG, ETCLR, ETFRC } = EPWM_REGS.members;

/** Pulses are passed around as their bits in ETFLG. */
export const { INT, SOCA, SOCB } = ETFLG.fields;

type ChannelName = keyof typeof ETFLG.fields;

class TriggerChannel {
  readonly bit: Field;
  flagged: boolean = false;
  /** The event that it counts. */
  event: number = 0;
  private enabled: boolean = false;
  private period: number = 0;
  private count: number = 0;
  private readonly fields: Readonly<Record<"select" | "enable" | "period" | "count", Field>>;

  constructor(name: ChannelName) {
    this.bit = ETFLG.fields[name];
    this.fields = {
      select: ETSEL.fields[`${name}SEL`],
      enable: ETSEL.fields[`${name}EN`],
      period: ETPS.fields[`${name}PRD`],
      count: ETPS.fields[`${name}CNT`],
    };
  }

  /** The event that can lead to a pulse, or 0. */
  get awaited(): number {
    return this.open ? this.event : 0;
  }

  get countBits(): number {
    return this.fields.count.put(0, this.count);
  }

  /** Returns its bit if it fires, as do the other methods that can make it fire. */
  hear(events: number): number {
    if ((events & this.event) === 0) return 0;
    this.countEvent();
    return this.test();
  }

  write(offset: number, value: number): number {
    if (offset === ETSEL.offset) {
      this.event = (1 << this.fields.select.get(value)) & ALL_EVENTS;
      this.enabled = this.fields.enable.isSet(value);
    } else if (offset === ETPS.offset) {
      this.period = this.fields.period.get(value);
      if (this.count > this.period) this.count = 0;
    } else if (offset === ETCLR.offset && this.bit.isSet(value)) {
      this.flagged = false;
    } else if (offset === ETFRC.offset && this.bit.isSet(value)) {
      this.countEvent();
      if (!this.enabled) this.flagged = true;
    }
    return this.test();
  }

  /** Only the interrupt waits for its flag to be cleared. */
  private get open(): boolean {
    return this.enabled && this.period > 0 && !(this.flagged && this.bit === INT);
  }

  private countEvent(): void {
    if (this.count < this.period) this.count++;
  }

  private test(): number {
    if (this.count !== this.period || !this.open) return 0;
    this.count = 0;
    this.flagged = true;
    return this.bit.mask;
  }
}

export class EventTrigger {
  private readonly int: TriggerChannel = new TriggerChannel("INT");
  private readonly socA: TriggerChannel = new TriggerChannel("SOCA");
  private readonly socB: TriggerChannel = new TriggerChannel("SOCB");

  static owns(offset: number): boolean {
    return offset >= ETSEL.offset && offset <= ETFRC.offset;
  }

  /** The events that can lead to a pulse. */
  get awaited(): number {
    return this.int.awaited | this.socA.awaited | this.socB.awaited;
  }

  /** The counters' part of ETPS. */
  get counts(): number {
    return this.int.countBits | this.socA.countBits | this.socB.countBits;
  }

  get flags(): number {
    return flag(INT, this.int.flagged) | flag(SOCA, this.socA.flagged) | flag(SOCB, this.socB.flagged);
  }

  /** Returns the pulses that result. */
  hear(events: number): number {
    if ((events & (this.int.event | this.socA.event | this.socB.event)) === 0) return 0;
    return this.int.hear(events) | this.socA.hear(events) | this.socB.hear(events);
  }

  /** Returns the pulses that result. */
  write(offset: number, value: number): number {
    return this.int.write(offset, value) | this.socA.write(offset, value) | this.socB.write(offset, value);
  }
}
