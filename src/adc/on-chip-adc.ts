// The ADC module as the rest of the chip sees it: its registers on the bus, its clocks, triggers and interrupt lines.
//
// It does not tick. Every method first catches up with the scheduler, and an alarm is set only for a cycle at which an
// interrupt line could pulse. Whatever the ADC does in a cycle comes before whatever is done to it in that cycle.

import type {
  AdcAction,
  AdcEvents,
  AdcSettings,
  AdcStatus,
  Conversion,
  ResultRead,
  SequencerNumber,
  SourceImpedance,
  Timebase,
  TriggerSource,
  Voltage,
} from "../core/index.ts";
import { type Alarm, NEVER, NO_SITE, RANK, type Scheduler, type Site } from "../core/index.ts";
import { AnalogCore, type AnalogOptions } from "./analog/analog-core.ts";
import type { ConverterErrors } from "./analog/chips.ts";
import { AdcClock, adcclkDivisor, sameSettings, settingsOf } from "./clock-prescaler.ts";
import {
  ADC_BASE,
  ADCASEQSR,
  ADCMAXCONV,
  ADCOFFTRIM,
  ADCREFSEL,
  ADCST,
  ADCTRL1,
  ADCTRL2,
  ADCTRL3,
  ControlRegisters,
  RESULT_SHIFT,
  resultAt,
} from "./registers.ts";
import { Autosequencer, type Hold } from "./sequencer/autoconversion.ts";
import { type TriggerLine, Triggers } from "./sequencer/input-triggers.ts";
import { MODULE_RESET_PERIODS } from "./sequencer/sampling-modes.ts";
import type { Sequencer } from "./sequencer/seq1-seq2.ts";
import { BatchingAutosequencer } from "./shortcuts/batching.ts";
import { keptUntil, nextPulseCycle, nextStatusCycle } from "./shortcuts/forecast.ts";
import {
  MOST_DRAINED,
  type Repetition,
  repetitionOf,
  sequenceCycles,
  sequencesToDrain,
} from "./shortcuts/repetition.ts";

export type LowPowerMode = "run" | "standby" | "halt";

export interface AdcModuleOptions {
  readonly scheduler: Scheduler;
  readonly timebase: Timebase;
  readonly events: AdcEvents;
  /** A pulse on SEQ1INT or SEQ2INT, and so on ADCINT, in the present cycle. `sync` is ADCSYNC. It may call back in. */
  readonly interrupt: (sequencer: SequencerNumber, sync: boolean) => void;
  readonly analog?: AnalogOptions;
  /** False makes it wake for everything that it does. The results are the same. */
  readonly shortcuts?: boolean;
}

const HISPCP_AT_RESET = 1;
/** Emulation suspend, by SUSMOD (SPRU812A, Table 2-1). The last mode stops the clock instead. */
const HOLDS: readonly Hold[] = ["nothing", "sequences", "windows", "nothing"];
const STOP_AT_ONCE = 3;

/** It starts as the boot ROM leaves it: calibrated, and with its clock off. */
export class AdcModule {
  private readonly scheduler: Scheduler;
  private readonly timebase: Timebase;
  private readonly events: AdcEvents;
  private readonly interrupt: AdcModuleOptions["interrupt"];
  private readonly shortcuts: boolean;
  private readonly alarm: Alarm;
  private readonly registers: ControlRegisters = new ControlRegisters();
  private readonly clock: AdcClock;
  private readonly analog: AnalogCore;
  private readonly sequencers: Autosequencer;
  private readonly triggers: Triggers;
  private readonly readEvent: ResultRead;
  private readonly status: AdcStatus = { time: 0, ADCTRL2: 0, ADCASEQSR: 0, ADCST: 0 };
  private hispcp: number = HISPCP_AT_RESET;
  private clocked: boolean = false;
  private lowPower: LowPowerMode = "run";
  private suspended: boolean = false;
  private resetEnds: number = 0;
  /** The first cycle that there is anything to catch up with. */
  private due: number = NEVER;
  /** Result registers from this one up keep their values until that cycle. */
  private keptFrom: number = 0;
  private keptUntil: number = 0;
  /** The cycle of the last write, or change of clocks. */
  private touched: number = 0;
  private drained: Uint16Array | undefined = undefined;

  constructor({ scheduler, timebase, events, interrupt, analog = {}, shortcuts = true }: AdcModuleOptions) {
    this.scheduler = scheduler;
    this.timebase = timebase;
    this.events = events;
    this.interrupt = interrupt;
    this.shortcuts = shortcuts;
    this.alarm = scheduler.alarm(RANK.adc, () => {
      this.catchUp();
      this.setAlarm();
    });
    const settings = settingsOf(timebase.hertz, this.hispcp, {});
    this.clock = new AdcClock(adcclkDivisor(this.hispcp, 0, 0), scheduler.now);
    this.analog = new AnalogCore(analog, this.seconds);
    this.sequencers = new (shortcuts ? BatchingAutosequencer : Autosequencer)(
      settings,
      this.registers.channels,
      this.clock,
      this.analog,
      timebase,
      events,
    );
    this.triggers = new Triggers(this.sequencers, this.clock, scheduler, timebase, events);
    this.readEvent = { time: 0, register: 0, dmaChannel: 0, site: NO_SITE, conversion: this.held(0) };
    this.loadFactoryTrims();
    this.reconfigure();
  }

  get settings(): AdcSettings {
    return this.sequencers.settings;
  }

  /** Those of the chip that was drawn. */
  get errors(): ConverterErrors {
    return this.analog.converter.errors;
  }

  /** Nothing more will happen unless something is done to it. */
  get idle(): boolean {
    this.catchUp();
    return this.due === NEVER;
  }

  catchUp(): void {
    const { now } = this.scheduler;
    if (now < this.due) return;
    // A listener that looks at the module must not start another catch-up inside this one.
    this.due = NEVER;
    this.sequencers.runUntil(now);
    this.publish();
  }

  /** What a result register holds. The record is reused once the register is overwritten. */
  held(register: number): Readonly<Conversion> {
    const { now } = this.scheduler;
    if (now >= this.due && (now >= this.keptUntil || register < this.keptFrom)) this.renew(register);
    return this.sequencers.pipeline.results[register];
  }

  read(address: number, site: Site = NO_SITE, dmaChannel: number = 0): number {
    const register = resultAt(address);
    if (address === ADC_BASE + ADCREFSEL.offset && this.clocked) this.announce("reference-read", site);
    if (register < 0 || !this.clocked || !this.events.resultRead.heard) return this.peek(address);
    const conversion = this.held(register);
    const event = this.readEvent;
    event.time = this.seconds;
    event.register = register;
    event.dmaChannel = dmaChannel;
    event.site = site;
    event.conversion = conversion;
    this.events.resultRead.emit(event);
    return address < ADC_BASE ? conversion.code : conversion.code << RESULT_SHIFT;
  }

  /** A read that no listener hears. */
  peek(address: number): number {
    if (!this.clocked) return 0;
    this.catchUp();
    const register = resultAt(address);
    if (register < 0) return address < ADC_BASE ? 0 : this.controlWord(address - ADC_BASE);
    const { code } = this.sequencers.pipeline.results[register];
    return address < ADC_BASE ? code : code << RESULT_SHIFT;
  }

  /** The first cycle at which a read could give another value. Listeners hear every read of a result. */
  steadyUntil(address: number): number {
    this.catchUp();
    if (resultAt(address) >= 0) return this.events.resultRead.heard ? this.scheduler.now : this.due;
    const offset = address - ADC_BASE;
    const { sequencers } = this;
    if (offset === ADCST.offset) return this.clock.running ? nextStatusCycle(sequencers) : NEVER;
    if (offset === ADCTRL2.offset) return sequencers.seq1.pending || sequencers.seq2.pending ? this.due : NEVER;
    return offset === ADCASEQSR.offset ? this.due : NEVER;
  }

  /** Why a write would be dropped now. */
  refusal(): "no-clock" | "module-reset" | undefined {
    if (!this.clocked) return "no-clock";
    return this.scheduler.now < this.resetEnds ? "module-reset" : undefined;
  }

  /** The whole word is written. `mask` is the bits that the firmware meant, and only shapes the events. */
  write(address: number, value: number, mask: number = 0xffff, site: Site = NO_SITE): void {
    if (address < ADC_BASE || this.refusal() !== undefined) return;
    this.catchUp();
    const offset = address - ADC_BASE;
    const { seq1, seq2, settings } = this.sequencers;
    this.touched = this.scheduler.now;
    this.registers.store(offset, value);
    if (offset === ADCTRL2.offset) {
      this.writeControl2(seq1, value, mask, site);
      // The cascaded sequencer uses SEQ1's bits, and SEQ2's strobes then do nothing.
      if (settings.cascaded) this.configureInterrupt(seq2, value);
      else this.writeControl2(seq2, value, mask, site);
    } else if (offset === ADCST.offset) {
      if (seq1.fields.INT_CLR.isSet(value)) seq1.interrupt.flag = false;
      if (seq2.fields.INT_CLR.isSet(value)) seq2.interrupt.flag = false;
    } else if (offset === ADCMAXCONV.offset) {
      this.loadLengths(value);
    } else if (offset === ADCTRL1.offset || offset === ADCTRL3.offset) {
      if (offset === ADCTRL1.offset && ADCTRL1.fields.RESET.isSet(value)) this.resetModule(site);
      this.reconfigure();
    } else if (offset === ADCREFSEL.offset || offset === ADCOFFTRIM.offset) {
      this.applyTrims();
    }
    this.changed();
  }

  trigger(line: TriggerLine, source: TriggerSource): void {
    this.catchUp();
    const listening = this.clocked && this.lowPower === "run";
    this.triggers.pulse(line, source, listening ? this.registers.words[ADCTRL2.offset] : 0);
    this.changed();
  }

  /** The DMA clears the flag that triggered it (SPRUFB8D, 2.2). */
  clearFlag(sequencer: SequencerNumber): void {
    this.catchUp();
    (sequencer === 1 ? this.sequencers.seq1 : this.sequencers.seq2).interrupt.flag = false;
    this.changed();
  }

  /** For the DMA's shortcut, from its alarm. */
  repetition(): Repetition | undefined {
    const { scheduler, sequencers } = this;
    const { now } = scheduler;
    if (!this.settings.continuous || this.keepsStep || !this.clock.running) return undefined;
    const sequences = sequencesToDrain(sequencers, now - this.touched, scheduler.reach(this.alarm) - now);
    if (sequences < 1) return undefined;
    this.catchUp();
    return repetitionOf(sequencers, sequences, now);
  }

  /** Moves time on by that many sequences, whose flags the DMA clears as it reads these registers. Returns the codes. */
  drain(sequences: number, firstRegister: number, registers: number): Uint16Array {
    const { scheduler, sequencers } = this;
    this.drained ??= new Uint16Array(MOST_DRAINED);
    this.alarm.cancel();
    scheduler.hop(scheduler.now + sequences * sequenceCycles(sequencers));
    this.due = NEVER;
    (sequencers as BatchingAutosequencer).drainUntil(scheduler.now, this.drained);
    this.changed();
    this.events.repeatedReads.emit({ firstRegister, registers, times: sequences });
    return this.drained;
  }

  /** ADC_cal (SPRU812A, 1.8). Its two writes are dropped like any other. */
  calibrate(site: Site = NO_SITE): void {
    if (this.refusal() !== undefined) return;
    this.catchUp();
    this.loadFactoryTrims();
    this.announce("calibration", site);
  }

  /** After a write to HISPCP, or a change of SYSCLKOUT. */
  setClocks(hispcp: number): void {
    this.catchUp();
    this.touched = this.scheduler.now;
    this.hispcp = hispcp;
    this.reconfigure();
    this.changed();
  }

  /** ADCENCLK. */
  setClocked(clocked: boolean): void {
    this.catchUp();
    this.clocked = clocked;
    this.setClocks(this.hispcp);
  }

  /** IDLE is `run` to the ADC. */
  setLowPower(mode: LowPowerMode): void {
    this.catchUp();
    this.lowPower = mode;
    this.setClocks(this.hispcp);
  }

  /** A debugger halts or releases the CPU. */
  setSuspended(suspended: boolean): void {
    this.catchUp();
    this.suspended = suspended;
    this.setClocks(this.hispcp);
  }

  setInput(pin: number, input: Voltage): void {
    this.catchUp();
    this.analog.setInput(pin, input, this.seconds);
  }

  setSource(pin: number, source: SourceImpedance | undefined): void {
    this.catchUp();
    this.analog.setSource(pin, source, this.seconds);
  }

  /** Catches up only if the register could have changed, so that a burst of reads costs one catch-up. */
  private renew(register: number): void {
    this.keptFrom = register;
    this.keptUntil = this.keepsStep ? 0 : keptUntil(this.sequencers, register);
    if (this.scheduler.now >= this.keptUntil) this.catchUp();
  }

  private get seconds(): number {
    return this.timebase.seconds(this.scheduler.now);
  }

  private controlWord(offset: number): number {
    const { seq1, seq2, counter } = this.sequencers;
    if (offset === ADCST.offset) return seq1.status | seq2.status;
    if (offset === ADCASEQSR.offset) {
      return ADCASEQSR.fields.SEQ_CNTR.put(
        seq2.fields.STATE.put(seq1.fields.STATE.put(0, seq1.state), seq2.state),
        counter,
      );
    }
    const stored = this.registers.words[offset];
    if (offset !== ADCTRL2.offset) return stored;
    return stored | (seq1.pending ? seq1.fields.SOC.mask : 0) | (seq2.pending ? seq2.fields.SOC.mask : 0);
  }

  private writeControl2(sequencer: Sequencer, value: number, mask: number, site: Site): void {
    this.configureInterrupt(sequencer, value);
    this.triggers.write(sequencer, value, mask, site);
  }

  private configureInterrupt({ interrupt, fields }: Sequencer, control2: number): void {
    interrupt.configure(fields.INT_ENA.isSet(control2), fields.INT_MOD.isSet(control2));
  }

  private loadLengths(lengths: number): void {
    const { seq1, seq2 } = this.sequencers;
    seq1.maxConv = seq1.fields.MAX_CONV.get(lengths);
    seq2.maxConv = seq2.fields.MAX_CONV.get(lengths);
  }

  private loadFactoryTrims(): void {
    const { referenceTrim, offsetTrim } = this.analog.converter.calibration;
    this.registers.store(ADCREFSEL.offset, referenceTrim);
    this.registers.store(ADCOFFTRIM.offset, offsetTrim);
    this.applyTrims();
  }

  private applyTrims(): void {
    const { words } = this.registers;
    this.analog.converter.setTrims(words[ADCREFSEL.offset], words[ADCOFFTRIM.offset]);
  }

  /** ADCTRL1.RESET clears every register, so it also powers the core off and loses the calibration. */
  private resetModule(site: Site): void {
    const { sequencers } = this;
    const { now } = this.scheduler;
    this.resetEnds = now + MODULE_RESET_PERIODS * this.clock.period;
    this.registers.clear();
    for (const sequencer of [sequencers.seq1, sequencers.seq2]) {
      sequencers.reset(sequencer, now);
      sequencer.interrupt.reset();
    }
    sequencers.end.flagCycle = NEVER;
    sequencers.pipeline.clearResults(this.settings);
    this.loadLengths(0);
    this.applyTrims();
    this.announce("module-reset", site);
  }

  /** Follows ADCTRL1, ADCTRL3 and the state of the chip's clocks. */
  private reconfigure(): void {
    const { sequencers, clock } = this;
    const { now } = this.scheduler;
    const control1 = this.registers.words[ADCTRL1.offset];
    const control3 = this.registers.words[ADCTRL3.offset];
    const settings = settingsOf(this.timebase.hertz, this.hispcp, { ADCTRL1: control1, ADCTRL3: control3 });
    if (!sameSettings(settings, sequencers.settings)) sequencers.settings = settings;
    if (settings.cascaded) sequencers.seq2.stopWaiting();
    clock.setPeriod(adcclkDivisor(this.hispcp, settings.adcclkps, settings.cps), now);

    const suspension = this.suspended ? ADCTRL1.fields.SUSMOD.get(control1) : 0;
    const running = this.clocked && this.lowPower === "run" && suspension !== STOP_AT_ONCE;
    if (running && !clock.running) sequencers.end.flagCycle += clock.resume(now);
    else if (!running && clock.running) clock.stop(now);
    sequencers.setHold(HOLDS[suspension], now);

    this.analog.power.update(control3, this.clocked && this.lowPower !== "halt", this.seconds);
    this.analog.converter.setClock(settings.adcclk);
  }

  private announce(action: AdcAction["action"], site: Site): void {
    this.events.action.emit({ time: this.seconds, action, site });
  }

  /** After anything was done to the module. */
  private changed(): void {
    this.publish();
    this.setAlarm();
  }

  private publish(): void {
    const { sequencers } = this;
    this.due = this.clock.running ? sequencers.nextCycle : NEVER;
    this.keptUntil = 0;
    if (this.events.status.heard) this.publishStatus();
    if (sequencers.seq1.interrupt.pulsed) this.pulse(sequencers.seq1);
    if (sequencers.seq2.interrupt.pulsed) this.pulse(sequencers.seq2);
  }

  private pulse({ interrupt, number }: Sequencer): void {
    interrupt.pulsed = false;
    this.interrupt(number, interrupt.sync);
  }

  private publishStatus(): void {
    const { status } = this;
    const control2 = this.controlWord(ADCTRL2.offset);
    const states = this.controlWord(ADCASEQSR.offset);
    const flags = this.controlWord(ADCST.offset);
    if (control2 === status.ADCTRL2 && states === status.ADCASEQSR && flags === status.ADCST) return;
    status.time = this.seconds;
    status.ADCTRL2 = control2;
    status.ADCASEQSR = states;
    status.ADCST = flags;
    this.events.status.emit(status);
  }

  /** Whether it wakes for everything that it does. */
  private get keepsStep(): boolean {
    return !this.shortcuts || !this.sequencers.hasSampled || this.events.window.heard || this.events.status.heard;
  }

  private setAlarm(): void {
    const { sequencers, due } = this;
    this.alarm.set(this.keepsStep || due === NEVER ? due : nextPulseCycle(sequencers));
  }
}
