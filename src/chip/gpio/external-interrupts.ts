// XINT1 to XINT7 and XNMI: which pin each watches, and for which edge (SPRUFB0D, 8.5).

import { NEVER, type Scheduler } from "../../core/index.ts";
import { GPIO_INT_REGS, XINTRUPT_REGS } from "../../registers/index.ts";
import { Peripheral, Settings } from "../peripheral.ts";

const { XINT1CTR, XINT2CTR, XNMICTR, XNMICR } = XINTRUPT_REGS.members;
const { ENABLE, SELECT, POLARITY } = XNMICR.fields;
const SELECTS = GPIO_INT_REGS.members;

/** Lines count from 0, in the order of their control registers. */
export const XINT2 = 1;
export const XNMI = 7;

const LINES = [
  ...[SELECTS.GPIOXINT1SEL, SELECTS.GPIOXINT2SEL, SELECTS.GPIOXINT3SEL, SELECTS.GPIOXINT4SEL],
  ...[SELECTS.GPIOXINT5SEL, SELECTS.GPIOXINT6SEL, SELECTS.GPIOXINT7SEL, SELECTS.GPIOXNMISEL],
];
/** The line that each counter times, by offset. */
const COUNTED: ReadonlyMap<number, number> = new Map([
  [XINT1CTR.offset, 0],
  [XINT2CTR.offset, XINT2],
  [XNMICTR.offset, XNMI],
]);

export interface ExternalWires {
  /** A valid edge on an enabled line. */
  edge(line: number): void;
  /** The pins that are watched may have changed. */
  rewired(): void;
}

export class ExternalInterrupts extends Peripheral {
  readonly selects: Peripheral;
  /** By line: the cycle at which its counter was 0. */
  private readonly zeroed: number[] = LINES.map(() => 0);

  constructor(
    private readonly scheduler: Scheduler,
    private readonly wires: ExternalWires,
  ) {
    super(XINTRUPT_REGS);
    this.selects = new Settings(GPIO_INT_REGS, () => wires.rewired());
  }

  /** XNMICR.SELECT gives INT13 to the pin, in place of timer 1. */
  get pinHasInt13(): boolean {
    return SELECT.isSet(this.value(XNMICR));
  }

  get watchedPins(): number[] {
    return LINES.flatMap((_, line) => (this.listens(line) ? [this.pinOf(line)] : []));
  }

  pinOf(line: number): number {
    return this.selects.value(LINES[line]) + (line > XINT2 && line < XNMI ? 32 : 0);
  }

  pinChanged(pin: number, level: 0 | 1): void {
    for (let line = 0; line < LINES.length; line++) {
      if (!this.listens(line) || this.pinOf(line) !== pin) continue;
      const polarity = POLARITY.get(this.words[line]);
      if (polarity !== 3 && (polarity & 1) !== level) continue;
      this.zeroed[line] = this.scheduler.now;
      this.wires.edge(line);
    }
  }

  override peek(offset: number): number {
    const line = COUNTED.get(offset);
    return line !== undefined && this.isEnabled(line)
      ? (this.scheduler.now - this.zeroed[line]) % 0x10000
      : this.words[offset];
  }

  override write(offset: number, value: number): void {
    // A counter holds its value while its line is off.
    for (const counter of COUNTED.keys()) this.words[counter] = this.peek(counter);
    super.write(offset, value);
    for (const [counter, line] of COUNTED) this.zeroed[line] = this.scheduler.now - this.words[counter];
    this.wires.rewired();
  }

  override steadyUntil(offset: number): number {
    return COUNTED.has(offset) ? this.scheduler.now : NEVER;
  }

  /** With SELECT, XNMI's pin raises INT13 whatever ENABLE says, though only ENABLE runs its counter (Table 123). */
  private listens(line: number): boolean {
    return this.isEnabled(line) || (line === XNMI && this.pinHasInt13);
  }

  private isEnabled(line: number): boolean {
    return ENABLE.isSet(this.words[line]);
  }
}
