// The software start that a snippet gets if it has none of its own.

import { NO_SITE } from "../../core/index.ts";
import type { Cpu, Program, Target } from "../../cpu/index.ts";
import type { Register } from "../../registers/index.ts";
import { ADC_REGS, EPWM_REGS, FRAMES } from "../../registers/index.ts";

const { ADCTRL1, ADCTRL2, ADCTRL3, ADCMAXCONV, ADCCHSELSEQ3, ADCCHSELSEQ4 } = ADC_REGS.members;
const { ETSEL, TBPRD } = EPWM_REGS.members;

/** The variable by which a snippet that is about to read a result asks for its start. It waits until this is 0 again. */
export const START_WANTED = "__start_wanted";

/** Seconds for the reference to settle (SPRU812A, 1.6), and for the slowest ADCCLK to finish a module reset. */
const AFTER_POWER_UP = 5e-3;
const AFTER_RESET = 1e-5;

const address = (register: Register): number => FRAMES.AdcRegs.base + register.offset;

/** Unless the snippet has set up an ePWM to do so. Returns a sentence for the report if it did. */
function start(chip: Target): string | undefined {
  const adc = (register: Register): number => chip.peek(address(register));
  const anyEpwm = (register: Register, mask: number): boolean =>
    Object.values(FRAMES).some(({ base, block }) => block === EPWM_REGS && chip.peek(base + register.offset) & mask);

  const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, SOC_SEQ1, SOC_SEQ2 } = ADCTRL2.fields;
  const listens = (adc(ADCTRL2) & (EPWM_SOCA_SEQ1.mask | EPWM_SOCB_SEQ.mask | EPWM_SOCB_SEQ2.mask)) !== 0;
  // Half a trigger is the user's own attempt. Starting the ADC for them would hide why it fails.
  if (anyEpwm(ETSEL, ETSEL.fields.SOCAEN.mask | ETSEL.fields.SOCBEN.mask)) return undefined;
  if (listens && (anyEpwm(ETSEL, 0xffff) || anyEpwm(TBPRD, 0xffff))) return undefined;

  const usesSeq2 = ADCMAXCONV.fields.MAX_CONV2.isSet(adc(ADCMAXCONV)) || (adc(ADCCHSELSEQ3) | adc(ADCCHSELSEQ4)) !== 0;
  const both = usesSeq2 && !ADCTRL1.fields.SEQ_CASC.isSet(adc(ADCTRL1));
  const bits = SOC_SEQ1.mask | (both ? SOC_SEQ2.mask : 0);
  chip.write(address(ADCTRL2), adc(ADCTRL2) | bits, 0xffff);
  const reason = listens ? "lets an ePWM start the ADC but sets up no ePWM" : "starts no conversion";
  return `The snippet ${reason}, so ${both ? "SEQ1 and SEQ2 each" : "SEQ1"} got one software start.`;
}

export class AssumedStart {
  /** Until the snippet has triggered the ADC, or has got its start. */
  private needed: boolean = true;
  /** A start any sooner would earn the snippet a finding that is not its own. */
  private earliest: number = 0;
  private readonly wanted: number | undefined;

  constructor(
    private readonly chip: Target,
    private readonly cpu: Cpu,
    program: Program,
    private readonly notes: string[],
  ) {
    this.wanted = program.variables.find(({ name }) => name === START_WANTED)?.address;
    const { ADCPWDN, ADCBGRFDN } = ADCTRL3.fields;
    const power = ADCPWDN.mask | ADCBGRFDN.mask;
    let powered = 0;
    const stopWatching = chip.events.chip.write.onNews(({ address: written, value, site }) => {
      const resets = written === address(ADCTRL1) && ADCTRL1.fields.RESET.isSet(value);
      if (!resets && written !== address(ADCTRL3)) return;
      const delay = resets ? AFTER_RESET : value & power & ~powered && site !== NO_SITE ? AFTER_POWER_UP : 0;
      this.earliest = Math.max(this.earliest, this.seconds + delay);
      powered = resets ? 0 : value & power;
    });
    const stopListening = chip.events.adc.trigger.on(() => {
      this.needed = false;
      stopWatching();
      stopListening();
    });
  }

  private get seconds(): number {
    return this.chip.timebase.seconds(this.chip.scheduler.now);
  }

  /** Acts if the snippet has ended, settled into a loop or asked. Returns whether the run must go on for it. */
  poll(): boolean {
    const { chip, cpu, wanted } = this;
    const asks = wanted !== undefined && chip.memory[wanted] !== 0;
    const isDue = this.needed && (asks || cpu.inMainLoop || cpu.waiting().some(({ site }) => site !== NO_SITE));
    if (!isDue && !asks) return false;
    if (isDue && this.seconds < this.earliest) return true;
    chip.cpu.site = NO_SITE;
    if (isDue) this.notes.push(...[start(chip) ?? []].flat());
    this.needed = false;
    if (asks) chip.write(wanted, 0, 0xffff);
    return true;
  }
}
