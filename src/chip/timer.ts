// A CPU timer (SPRUFB0D, 5.5). The count is worked out when someone looks; only an enabled interrupt sets an alarm.

import { type Alarm, NEVER, RANK, type Scheduler } from "../core/index.ts";
import { CPUTIMER_REGS } from "../registers/index.ts";
import { Peripheral } from "./peripheral.ts";

const { TIM, PRD, TCR, TPR, TPRH } = CPUTIMER_REGS.members;
const { TSS, TRB, TIE, TIF } = TCR.fields;
const { TDDR, PSC } = TPR.fields;
const { TDDRH, PSCH } = TPRH.fields;

export class CpuTimer extends Peripheral {
  /** The cycle that the registers show. */
  private shown: number = 0;
  private readonly alarm: Alarm;

  constructor(
    private readonly scheduler: Scheduler,
    interrupt: () => void,
  ) {
    super(CPUTIMER_REGS);
    this.alarm = scheduler.alarm(RANK.timers, () => {
      this.advance();
      this.arm();
      interrupt();
    });
  }

  override peek(offset: number): number {
    this.advance();
    return this.words[offset];
  }

  override write(offset: number, value: number): void {
    this.advance();
    super.write(offset, value);
    if (offset === TCR.offset && TRB.isSet(value)) this.show(this.value(PRD), this.divider);
    this.arm();
  }

  override steadyUntil(offset: number): number {
    this.advance();
    if (!this.running) return NEVER;
    switch (offset) {
      case TIM.offset:
      case TIM.offset + 1:
        return this.cycleOfStep(1);
      case TCR.offset:
        return TIF.isSet(this.value(TCR)) ? NEVER : this.nextZero;
      case TPR.offset:
      case TPRH.offset:
        return this.shown + 1;
      default:
        return NEVER;
    }
  }

  override setClocked(on: boolean): void {
    this.advance();
    super.setClocked(on);
    // A zero in this very cycle still interrupts.
    if (this.alarm.cycle !== this.shown) this.arm();
  }

  override canAct(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  private get running(): boolean {
    return this.clocked && !TSS.isSet(this.value(TCR));
  }

  private get divider(): number {
    return (TDDRH.get(this.value(TPRH)) << TDDR.width) | TDDR.get(this.value(TPR));
  }

  private get prescale(): number {
    return (PSCH.get(this.value(TPRH)) << PSC.width) | PSC.get(this.value(TPR));
  }

  /** From 0, the next zero is a whole period away. */
  private get stepsToZero(): number {
    return this.value(TIM) || this.value(PRD) + 1;
  }

  private get nextZero(): number {
    return this.cycleOfStep(this.stepsToZero);
  }

  private cycleOfStep(step: number): number {
    return this.shown + this.prescale + 1 + (step - 1) * (this.divider + 1);
  }

  private show(count: number, prescale: number): void {
    this.words[TIM.offset] = count;
    this.words[TIM.offset + 1] = count >>> 16;
    this.put(TPR, PSC, prescale);
    this.put(TPRH, PSCH, prescale >> PSC.width);
  }

  private advance(): void {
    const elapsed = this.scheduler.now - this.shown;
    this.shown = this.scheduler.now;
    if (elapsed === 0 || !this.running) return;
    const { divider, prescale } = this;
    const count = this.value(TIM);
    if (elapsed <= prescale) {
      this.show(count, prescale - elapsed);
      return;
    }
    const sinceFirstStep = elapsed - prescale - 1;
    const steps = 1 + Math.floor(sinceFirstStep / (divider + 1));
    if (steps >= this.stepsToZero) this.put(TCR, TIF, 1);
    const period = this.value(PRD);
    const next = steps <= count ? count - steps : period - ((steps - count - 1) % (period + 1));
    this.show(next, divider - (sinceFirstStep % (divider + 1)));
  }

  private arm(): void {
    this.alarm.set(this.running && TIE.isSet(this.value(TCR)) ? this.nextZero : NEVER);
  }
}
