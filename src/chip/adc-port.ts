import type { AdcModule } from "../adc/index.ts";
import type { RegisterWrite } from "../core/index.ts";
import type { CpuState } from "../cpu/index.ts";
import { ADC_REGS, FRAMES, type Frame } from "../registers/index.ts";
import { Peripheral } from "./peripheral.ts";

const ADCTRL2 = FRAMES.AdcRegs.base + ADC_REGS.members.ADCTRL2.offset;
const { EXT_SOC_SEQ1 } = ADC_REGS.members.ADCTRL2.fields;

/** The ADC's registers, or its result mirror, on the bus. */
export class AdcPort extends Peripheral {
  private readonly base: number;
  private takesPin: boolean = false;

  /** `wantsPin` hears of EXT_SOC_SEQ1, because an ePWM on the start pin has its edges worked out only on demand. */
  constructor(
    { base, block }: Frame,
    private readonly adc: AdcModule,
    private readonly cpu: CpuState,
    private readonly wantsPin?: (on: boolean) => void,
  ) {
    super(block);
    this.base = base;
  }

  override peek(offset: number): number {
    return this.adc.peek(this.base + offset);
  }

  override read(offset: number): number {
    return this.adc.read(this.base + offset, this.cpu.site);
  }

  override write(offset: number, value: number, mask?: number): void {
    const address = this.base + offset;
    this.adc.write(address, value, mask, this.cpu.site);
    if (address !== ADCTRL2 || EXT_SOC_SEQ1.isSet(value) === this.takesPin) return;
    this.takesPin = !this.takesPin;
    this.wantsPin?.(this.takesPin);
  }

  override steadyUntil(offset: number): number {
    return this.adc.steadyUntil(this.base + offset);
  }

  override refusal(): RegisterWrite["dropped"] {
    return this.adc.refusal();
  }

  override canAct(): boolean {
    return !this.adc.idle;
  }
}
