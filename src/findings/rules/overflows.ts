// field-overflow: the field does not hold what the firmware wrote.

import { prescale } from "../../adc/index.ts";
import type { FieldOverflow } from "../../core/index.ts";
import { formatHex } from "../../core/index.ts";
import { registerAt } from "../../registers/index.ts";
import { type Cure, edit, together } from "../cures/cure.ts";
import { readingsOf } from "../cures/intent.ts";
import { setTo } from "../cures/settings.ts";
import { ADC, epwm, frameAt, type OneToSix, SYS, spell } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, sentences } from "../wording.ts";

/** Dividers that firmware writes as a whole word. */
const DIVIDERS = [SYS.HISPCP.HSPCLK, SYS.LOSPCP.LSPCLK, SYS.PLLCR.DIV];
const MANUALS: Readonly<Record<string, string>> = {
  AdcRegs: "SPRU812A, chapter 2",
  SysCtrlRegs: "SPRUFB0D, 5.1",
  EPwmRegs: "SPRUG04A, chapter 4",
};

const manualOf = (address: number): string | undefined => MANUALS[frameAt(address)?.replace(/\d/, "") ?? ""];

export class Overflows implements Rule {
  static readonly codes = {
    "field-overflow": warning("A value is too wide for its field"),
  };

  private readonly overflows: Map<string, { first: FieldOverflow; count: number }> = new Map();

  constructor(private readonly run: Run) {
    const { cpu, chip } = run.context.events;
    cpu.fieldOverflow.on((overflow) => this.overflowed(overflow));
    chip.write.onNews(({ address, value, mask, site, time }) => {
      if (address < SYS.HISPCP.address || address > SYS.PLLCR.address || mask !== 0xffff) return;
      const divider = DIVIDERS.find((each) => each.address === address);
      if (divider && value > divider.field.mask)
        this.overflowed({ address, value, site, time, lsb: 0, width: divider.field.width });
    });
  }

  private overflowed(overflow: Readonly<FieldOverflow>): void {
    const { address, value, site, lsb } = overflow;
    // A negative trim that went through a Uint16 on its way.
    const isTrim = address === ADC.ADCOFFTRIM.address && value >= 0xff00 && value <= 0xffff;
    if (isTrim || !manualOf(address)) return;
    const key = `${site} ${address} ${lsb}`;
    const entry = this.overflows.get(key) ?? { first: { ...overflow }, count: 0 };
    this.overflows.set(key, entry);
    entry.count++;
  }

  /** One slip that is copied from module to module is one finding. */
  *drafts(): Generator<Draft> {
    const slips = new Map<string, Draft[]>();
    for (const [slip, draft] of this.each()) slips.set(slip, [...(slips.get(slip) ?? []), draft]);
    for (const drafts of slips.values()) {
      const [first, ...rest] = drafts;
      const places = rest.map(({ site }) => this.run.at(site).slice(" at ".length));
      yield {
        ...first,
        ...(first.changes && together(...drafts)),
        message: sentences(first.message, rest.length > 0 && `The same happens at ${list(places)}.`),
        count: drafts.reduce((sum, { count = 1 }) => sum + count, 0),
      };
    }
  }

  private *each(): Generator<[slip: string, Draft]> {
    for (const { first, count } of this.overflows.values()) {
      const { address, lsb, width, value, site, time } = first;
      const path = spell(address, (2 ** width - 1) << lsb) ?? formatHex(address);
      const name = path.split(".").at(-1) as string;
      const field = registerAt(address)?.register.fields[name];
      const [least, most] = field?.signed ? [-(2 ** (width - 1)), 2 ** (width - 1) - 1] : [0, 2 ** width - 1];
      const kept = field ? field.get(value << lsb) : value & most;
      yield [
        `${path.replace(/^EPwm\d/, "")} ${value}`,
        {
          code: "field-overflow",
          message: `${value} does not fit the ${width} bits of ${path}, which hold ${least} to ${most}. Cut down to them, it is ${kept}.`,
          why: "C keeps the low bits and says nothing, so the setting can be far from the one meant.",
          ...(this.meant(first, path, name, kept) ?? {
            fix: `Keep it from ${least} to ${most}${field?.meaning && !field.signed ? `. ${name}: ${field.meaning}.` : "."}`,
          }),
          manual: manualOf(address),
          site,
          time,
          count,
        },
      ];
    }
  }

  private meant(
    { address, lsb, width, value, site }: FieldOverflow,
    path: string,
    name: string,
    kept: number,
  ): Cure | undefined {
    const { run } = this;
    const register = registerAt(address);
    const signed = register?.register.fields[name]?.signed ?? false;
    const naming = new RegExp(
      String.raw`\b(?:${name}|${register?.path.split(".").at(-1)}\.all)\s*=(?!=)\s*(?:(\d\w*)\s*;)?`,
    );
    const literal = naming.exec(run.textAt(site))?.[1];
    const give = (meant: number, because: string): Cure => ({
      ...edit("value", run.context.place(site), `${meant}`, undefined, naming),
      fix: `${path} = ${meant}; // ${because}`,
    });
    if (name === "TBPRD" && value > 0) return this.longPeriod(Number(/\d/.exec(path)?.[0]) as OneToSix, value, give);
    const [likeliest, ...others] = readingsOf(name, { lsb, width, signed }, value, literal);
    const rivals = others
      .filter((other) => other.value !== likeliest.value)
      .map((other) => `// or ${other.value}: ${other.because}`);
    if (likeliest) return together(give(likeliest.value, likeliest.because), ...rivals);
    // All ones say "the most", and that is what the field gets.
    return literal && kept === 2 ** width - 1 && (value & (value + 1)) === 0
      ? give(kept, "what it holds already")
      : undefined;
  }

  /** The same period in slower ticks. */
  private longPeriod(
    module: OneToSix,
    ticks: number,
    give: (value: number, because: string) => Cure,
  ): Cure | undefined {
    const { run } = this;
    const { TBCTL, TBPRD } = epwm(module);
    const shift = Math.ceil(Math.log2((ticks + 1) / 0x10000));
    const divider = run.get(TBCTL.CLKDIV) + shift;
    if (divider > 7) return undefined;
    const comment = `ticks of ${prescale(run.get(TBCTL.HSPCLKDIV)) * 2 ** divider} cycles; divide the compare values by ${2 ** shift} too`;
    return together(
      give(Math.floor(ticks / 2 ** shift), "the same period"),
      setTo(run, TBCTL.CLKDIV, divider, { comment, near: [TBPRD] }),
    );
  }
}
