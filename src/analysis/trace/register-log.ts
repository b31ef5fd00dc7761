// Keeps the value of each register, and the line that last wrote each field, through time.

import type { AdcAction, AdcStatus, RegisterWrite } from "../../core/index.ts";
import { ADC_REGS, type Fields, FRAMES, maskOf, type Register, registerAt } from "../../registers/index.ts";
import type { Tape, TrackWriter } from "./tape.ts";

const { ADCTRL2, ADCASEQSR, ADCST, ADCREFSEL, ADCOFFTRIM } = ADC_REGS.members;
const STATUS_REGISTERS: readonly Register[] = [ADCTRL2, ADCASEQSR, ADCST];
const FLAGS = ["SEQ1_BSY", "SEQ2_BSY", "INT_SEQ1", "INT_SEQ2"] as const;

/** The registers on the ADC's path. The watchdog's key is left out, since firmware writes it without pause. */
const LOGGED = /^(?:AdcRegs\.(?!ADCRESULT)|SysCtrlRegs\.(?!WDKEY)|EPwm|DmaRegs|PieCtrlRegs|CpuTimer)/;

export function adcAddress(register: Register): number {
  return FRAMES.AdcRegs.base + register.offset;
}

/** The fields that C can name, under whichever member of the register's union. */
export function fieldsOf(register: Register): Fields {
  return Object.assign({}, register.fields, ...Object.values(register.views ?? {}).map((view) => view.fields));
}

interface LoggedWord {
  /** Absent where the ADC's status events give the value. */
  readonly value: TrackWriter | undefined;
  readonly stored: number;
  readonly fields: readonly { readonly mask: number; readonly writer: TrackWriter }[];
}

export class RegisterLog {
  private readonly words: Map<number, LoggedWord | undefined> = new Map();
  private readonly status: readonly TrackWriter[];
  private readonly flags: readonly TrackWriter[];

  constructor(
    private readonly tape: Tape,
    private readonly peek: (address: number) => number,
  ) {
    this.status = STATUS_REGISTERS.map((register) => tape.track("registers", adcAddress(register)));
    this.flags = FLAGS.map((name) => tape.track("flags", name));
    this.readTrims(0);
  }

  write({ time, address, value, mask, site, dropped }: Readonly<RegisterWrite>): void {
    if (dropped) return;
    if (!this.words.has(address)) this.words.set(address, this.describe(address));
    const word = this.words.get(address);
    if (!word) return;
    word.value?.change(time, value & word.stored);
    for (const field of word.fields) if (field.mask & mask) field.writer.change(time, site);
  }

  change(status: Readonly<AdcStatus>): void {
    const { time } = status;
    this.status[0].change(time, status.ADCTRL2);
    this.status[1].change(time, status.ADCASEQSR);
    this.status[2].change(time, status.ADCST);
    for (let i = 0; i < FLAGS.length; i++) this.flags[i].change(time, ADCST.fields[FLAGS[i]].get(status.ADCST));
  }

  act({ time, action, site }: Readonly<AdcAction>): void {
    if (action === "calibration") {
      this.readTrims(time);
      for (const register of [ADCREFSEL, ADCOFFTRIM]) this.blame(register, time, site);
    } else if (action === "module-reset") {
      for (const register of Object.values<Register>(ADC_REGS.members)) {
        this.tape.track("registers", adcAddress(register)).add(time, 0);
        this.blame(register, time, site);
      }
    }
  }

  private readTrims(time: number): void {
    for (const address of [ADCREFSEL, ADCOFFTRIM].map(adcAddress))
      this.tape.track("registers", address).change(time, this.peek(address));
  }

  private blame(register: Register, time: number, site: number): void {
    for (const { writer } of this.describe(adcAddress(register))?.fields ?? []) writer.change(time, site);
  }

  private describe(address: number): LoggedWord | undefined {
    const located = registerAt(address);
    if (!located || !LOGGED.test(located.path)) return undefined;
    const { path, register } = located;
    const shift = 16 * (address - located.address);
    const fields = Object.entries(fieldsOf(register))
      .filter(([, field]) => field.access !== "read-only")
      .map(([name, field]) => ({ mask: field.mask >>> shift, writer: this.tape.track("writers", `${path}.${name}`) }));
    const whole = Object.keys(register.fields).length === 0 || register === ADCREFSEL;
    return {
      value: STATUS_REGISTERS.includes(register) ? undefined : this.tape.track("registers", address),
      stored: whole ? 0xffff : maskOf(register, "read-write") >>> shift,
      fields: fields.length > 0 ? fields : [{ mask: 0xffff, writer: this.tape.track("writers", path) }],
    };
  }
}
