// write-ignored and field-overflow: the register does not hold what the firmware wrote.

import type { FieldOverflow } from "../../core/index.ts";
import { formatHex } from "../../core/index.ts";
import type { DroppedWrite } from "../history.ts";
import { ADC, assign, frameAt, type Setting, SYS, spell } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, sentences } from "../wording.ts";

/** Dividers that firmware writes as a whole word. */
const DIVIDERS = [SYS.HISPCP.HSPCLK, SYS.LOSPCP.LSPCLK, SYS.PLLCR.DIV];
const JUDGED = /^(AdcRegs|SysCtrlRegs|EPwm\dRegs)$/;

interface Reset {
  readonly time: number;
  readonly ends: number;
}

const REMEMBERED_RESETS = 16;

function clockOf(frame: string): Setting | undefined {
  const name = `${frame.replace(/Regs$|Mirror$/, "").toUpperCase()}ENCLK`;
  const gates = [SYS.PCLKCR0, SYS.PCLKCR1, SYS.PCLKCR3] as unknown as Readonly<Record<string, Setting | undefined>>[];
  return gates.map((register) => register[name]).find(Boolean);
}

function ignored(run: Run, [first, ...rest]: readonly DroppedWrite[], resets: readonly Reset[]): Draft {
  const { address, mask, value, dropped, site, time } = first;
  const frame = frameAt(address) ?? "";
  const name = spell(address, mask) ?? formatHex(address);
  const clock = clockOf(frame);
  const [reason, fix, manual] = {
    "no-eallow": [
      "the register is protected and EALLOW is off",
      "EALLOW; // before this line, and EDIS; after it",
      "SPRUFB0D, 7.2",
    ],
    "no-clock": ["the module has no clock", `${clock ? assign(clock, 1) : ""} // before this line`, "SPRUFB0D, 5.1"],
    "module-reset": [
      "the ADC is still in the reset that ADCTRL1.RESET began",
      "DELAY_US(2); // after the reset, which takes 2 ADC clocks",
      "SPRU812A, Table 2-1",
    ],
  }[dropped ?? "no-eallow"];
  const lines = [
    ...new Set(
      rest.filter((other) => other.site !== site).flatMap((other) => run.context.place(other.site)?.line ?? []),
    ),
  ];
  return {
    code: "write-ignored",
    message: sentences(
      `The write ${mask === 0xffff ? `of ${formatHex(value)} ` : ""}to ${name} is dropped, because ${reason}. No later write makes up for it.`,
      lines.length > 0 &&
        `So are the writes to ${frame} on line${lines.length > 1 ? "s" : ""} ${list(lines.map(String))}.`,
    ),
    why: `The chip drops such a write without a sign.${dropped === "no-eallow" ? " Any called function that ends in EDIS closes the caller's window too." : ""}`,
    fix,
    manual,
    site,
    time,
    count: [first, ...rest].reduce((sum, { count }) => sum + count, 0),
    margin:
      dropped === "module-reset" ? (resets.findLast((reset) => reset.time <= time)?.ends ?? time) - time : undefined,
  };
}

export class Writes implements Rule {
  static readonly codes = {
    "write-ignored": warning("A register write was dropped"),
    "field-overflow": warning("A value is too wide for its field"),
  };

  private readonly overflows: Map<string, { first: FieldOverflow; count: number }> = new Map();
  private readonly resets: Reset[] = [];

  constructor(private readonly run: Run) {
    const { cpu, chip } = run.context.events;
    chip.write.on(({ address, value, time, dropped }) => {
      if (address !== ADC.ADCTRL1.address || dropped || !ADC.ADCTRL1.RESET.field.isSet(value)) return;
      if (this.resets.length < REMEMBERED_RESETS) this.resets.push({ time, ends: time + 2 / run.settings().adcclk });
    });
    cpu.fieldOverflow.on((overflow) => this.overflowed(overflow));
    chip.write.on(({ address, value, mask, site, time }) => {
      const divider =
        address >= SYS.HISPCP.address && address <= SYS.PLLCR.address
          ? DIVIDERS.find((each) => each.address === address)
          : undefined;
      if (divider && mask === 0xffff && value > divider.field.mask)
        this.overflowed({ address, value, site, time, lsb: 0, width: divider.field.width });
    });
  }

  *drafts(): Generator<Draft> {
    const groups = new Map<string, DroppedWrite[]>();
    for (const write of this.run.writes.dropped()) {
      const key = `${write.dropped} ${frameAt(write.address)} ${this.run.context.place(write.site)?.file}`;
      groups.set(key, [...(groups.get(key) ?? []), write]);
    }
    for (const group of groups.values()) yield ignored(this.run, group, this.resets);

    for (const { first, count } of this.overflows.values()) {
      const { address, lsb, width, value, site, time } = first;
      const most = 2 ** width - 1;
      const name = spell(address, most << lsb) ?? formatHex(address);
      yield {
        code: "field-overflow",
        message: `${value} does not fit the ${width} bits of ${name}, which hold 0 to ${most}. Cut down to them, it is ${value & most}.`,
        why: "C keeps the low bits and says nothing, so the setting can be far from the one meant.",
        fix: `${name} = ${value < 0 ? 0 : most}; // or another value from 0 to ${most}`,
        manual:
          address >= ADC.ADCTRL1.address && address <= ADC.ADCOFFTRIM.address
            ? "SPRU812A, chapter 2"
            : name.startsWith("EPwm")
              ? "SPRUG04A, chapter 4"
              : "SPRUFB0D, 5.1",
        site,
        time,
        count,
      };
    }
  }

  private overflowed(overflow: Readonly<FieldOverflow>): void {
    const { address, value, site, lsb } = overflow;
    // A negative trim that went through a Uint16 on its way.
    const isTrim = address === ADC.ADCOFFTRIM.address && value >= 0xff00 && value <= 0xffff;
    if (isTrim || !JUDGED.test(frameAt(address) ?? "")) return;
    const key = `${site} ${address} ${lsb}`;
    const entry = this.overflows.get(key) ?? { first: { ...overflow }, count: 0 };
    this.overflows.set(key, entry);
    entry.count++;
  }
}
