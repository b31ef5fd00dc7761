// The engine that the six DMA channels share: triggers, priority and timing (SPRUFB8D, 3 to 6).

import type { DmaBurst } from "../../core/index.ts";
import { type Alarm, NEVER, NO_SITE, RANK } from "../../core/index.ts";
import { CH_REGS, DMA_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";
import { DmaChannel } from "./channel.ts";

const { DMACTRL, PRIORITYCTRL1, PRIORITYSTAT } = DMA_REGS.members;
const CHANNELS = 6;

/** The values of PERINTSEL. Lines, timers and modules count from 0. */
export const DMA_TRIGGER = {
  sequencer: (number: number): number => number,
  pin: (line: number): number => 3 + line,
  timer: (timer: number): number => 11 + timer,
  epwm: (module: number, line: "soca" | "socb"): number => 18 + 2 * module + (line === "soca" ? 0 : 1),
} as const;

/** A move takes four cycles, and reads in the second. Its write is made together with the read. */
const MOVE = 4;
const READ = 2;

export interface DmaWires {
  /** Undefined if the DMA cannot reach the address. */
  read(address: number, channel: number): number | undefined;
  /** False if it cannot. */
  write(address: number, value: number): boolean;
  /** The usual move, from the ADC's mirror to RAM. Returns false, and does nothing, for any other. */
  copyResult(source: number, destination: number, channel: number): boolean;
  /** Cycles that a move takes beyond its four. */
  waitStates(source: number, destination: number): number;
  interrupt(channel: number): void;
  /** A channel has just selected this trigger. */
  selected(trigger: number): void;
  /** As `Streaming.repeat`. */
  repeat(channel: DmaChannel, source: number, last: number): void;
}

export class Dma extends Peripheral {
  private channels: readonly DmaChannel[];
  private readonly alarm: Alarm;
  private active: DmaChannel | undefined;
  private displaced: DmaChannel | undefined;
  /** The active burst has made its last move. */
  private ending: boolean = false;
  /** Where the active burst began to read. */
  private firstSource: number = 0;
  /** The rotation goes on above this channel. */
  private lastServed: number = 0;
  private readonly burst: DmaBurst = { time: 0, channel: 0, active: false };

  constructor(
    private readonly context: Context,
    private readonly wires: DmaWires,
  ) {
    super(DMA_REGS);
    this.channels = this.freshChannels();
    this.alarm = context.scheduler.alarm(RANK.dma, () => this.advance());
  }

  /** A pulse from a peripheral. Returns whether a channel latched it, which clears the peripheral's flag. */
  trigger(source: number, sync: boolean = false): boolean {
    if (!this.clocked) return false;
    let latched = false;
    for (const channel of this.channels) {
      if (channel.trigger !== source) continue;
      latched = true;
      if (channel.latch(sync))
        this.context.events.dmaOverflow.emit({ time: this.context.seconds, channel: channel.number });
    }
    if (latched) this.wake();
    return latched;
  }

  override peek(offset: number): number {
    if (offset >= CH_REGS.words) return this.channelAt(offset).peek(offset % CH_REGS.words);
    if (offset !== PRIORITYSTAT.offset) return this.words[offset];
    const { ACTIVESTS, ACTIVESTS_SHADOW } = PRIORITYSTAT.fields;
    return ACTIVESTS_SHADOW.put(ACTIVESTS.put(0, this.active?.number ?? 0), this.displaced?.number ?? 0);
  }

  override write(offset: number, value: number): void {
    if (offset >= CH_REGS.words) {
      const channel = this.channelAt(offset);
      const { trigger } = channel;
      channel.write(offset % CH_REGS.words, value);
      if (channel.trigger !== trigger) this.wires.selected(channel.trigger);
      this.wake();
      return;
    }
    super.write(offset, value);
    if (offset !== DMACTRL.offset) return;
    if (DMACTRL.fields.PRIORITYRESET.isSet(value)) this.lastServed = 0;
    if (DMACTRL.fields.HARDRESET.isSet(value)) this.hardReset();
  }

  override setClocked(on: boolean): void {
    super.setClocked(on);
    if (on) this.wake();
    else this.alarm.cancel();
  }

  override canAct(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  private freshChannels(): DmaChannel[] {
    return Array.from({ length: CHANNELS }, (_, i) => new DmaChannel(i + 1, () => this.wires.interrupt(i + 1)));
  }

  private channelAt(offset: number): DmaChannel {
    return this.channels[Math.floor(offset / CH_REGS.words) - 1];
  }

  private hardReset(): void {
    if (this.active) this.release(this.active);
    this.words.fill(0);
    this.channels = this.freshChannels();
    this.displaced = undefined;
    this.lastServed = 0;
    this.alarm.cancel();
  }

  /** A burst begins one cycle after its channel is ready. */
  private wake(): void {
    if (this.alarm.cycle !== NEVER || !this.clocked) return;
    if (this.active || this.choose()) this.alarm.set(this.context.scheduler.now + 1);
    else this.lastServed = 0;
  }

  private get urgent(): DmaChannel | undefined {
    return this.words[PRIORITYCTRL1.offset] !== 0 && this.channels[0].ready ? this.channels[0] : undefined;
  }

  private choose(): DmaChannel | undefined {
    const first = this.urgent ?? (this.displaced?.ready ? this.displaced : undefined);
    if (first) return first;
    const { channels, lastServed } = this;
    for (let i = lastServed; i < CHANNELS; i++) if (channels[i].ready) return channels[i];
    for (let i = 0; i < lastServed; i++) if (channels[i].ready) return channels[i];
    return undefined;
  }

  private advance(): void {
    const { active } = this;
    if (!active) {
      this.grant(this.context.scheduler.now + READ);
    } else if (this.ending || !active.inBurst) {
      const last = active.source.address;
      if (active.inBurst) active.endBurst();
      this.release(active);
      this.wake();
      if (active.source.address === this.firstSource && this.streams(active))
        this.wires.repeat(active, this.firstSource, last);
    } else {
      this.moveOn(active);
    }
  }

  private streams(channel: DmaChannel): boolean {
    const isIdle = this.context.shortcuts && this.alarm.cycle === NEVER && channel.trigger === DMA_TRIGGER.sequencer(1);
    return isIdle && this.channels.every((other) => other === channel || other.trigger !== channel.trigger);
  }

  private grant(firstRead: number): void {
    const channel = this.choose();
    if (!channel) return;
    if (channel === this.displaced) this.displaced = undefined;
    if (channel !== this.urgent) this.lastServed = channel.number;
    this.active = channel;
    this.alarm.set(firstRead);
    if (!channel.inBurst) channel.beginBurst();
    this.firstSource = channel.source.address;
    this.announce(channel, true);
  }

  private moveOn(channel: DmaChannel): void {
    const { scheduler, shortcuts } = this.context;
    for (;;) {
      if (!channel.running || (channel.number !== 1 && this.urgent)) {
        if (channel.running) this.displaced = channel;
        this.release(channel);
        this.grant(scheduler.now + 1);
        return;
      }
      const next = scheduler.now + MOVE + this.move(channel);
      if (this.context.events.memoryWrite.heard) this.announceMove(channel);
      this.ending = !channel.moved();
      if (this.ending || !shortcuts || !scheduler.hop(next)) {
        this.alarm.set(this.ending ? next - READ : next);
        return;
      }
    }
  }

  /** Returns its wait states. */
  private move({ source, destination, wordsPerMove, number }: DmaChannel): number {
    const { wires } = this;
    const from = source.address & -wordsPerMove;
    const to = destination.address & -wordsPerMove;
    if (wordsPerMove === 1 && wires.copyResult(from, to, number)) return 0;
    for (let i = 0; i < wordsPerMove; i++) {
      const word = wires.read(from + i, number);
      if (word === undefined) this.miss(number, "source", from + i);
      if (!wires.write(to + i, word ?? 0)) this.miss(number, "destination", to + i);
    }
    return wires.waitStates(from, to);
  }

  private announceMove({ destination, wordsPerMove, number }: DmaChannel): void {
    const to = destination.address & -wordsPerMove;
    for (let address = to; address < to + wordsPerMove; address++)
      this.context.events.memoryWrite.emit({ address, site: NO_SITE, dmaChannel: number });
  }

  private miss(channel: number, side: "source" | "destination", address: number): void {
    this.context.events.dmaMiss.emit({ time: this.context.seconds, channel, side, address });
  }

  private release(channel: DmaChannel): void {
    this.active = undefined;
    this.ending = false;
    this.announce(channel, false);
  }

  private announce({ number }: DmaChannel, active: boolean): void {
    const { burst, context } = this;
    if (!context.events.dmaBurst.heard) return;
    burst.time = context.seconds;
    burst.channel = number;
    burst.active = active;
    context.events.dmaBurst.emit(burst);
  }
}
