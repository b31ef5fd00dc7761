// write-ignored: the chip dropped a write, and no later one made up for it.

import { formatHex } from "../../core/index.ts";
import { type Cure, edit } from "../cures/cure.ts";
import { namingRegister } from "../cures/settings.ts";
import type { DroppedWrite } from "../history.ts";
import { ADC, assign, frameAt, type Setting, SYS, spell } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, sentences } from "../wording.ts";

interface Reset {
  readonly time: number;
  readonly ends: number;
  readonly site: number;
}

const REMEMBERED_RESETS = 16;

const REASONS = {
  "no-eallow": ["the register is protected and EALLOW is off", "SPRUFB0D, 7.2"],
  "no-clock": ["the module has no clock", "SPRUFB0D, 5.1"],
  "module-reset": ["the ADC is still in the reset that ADCTRL1.RESET began", "SPRU812A, Table 2-1"],
} as const;

function clockOf(frame: string): Setting | undefined {
  const name = `${frame.replace(/Regs$|Mirror$/, "").toUpperCase()}ENCLK`;
  const gates = [SYS.PCLKCR0, SYS.PCLKCR1, SYS.PCLKCR3] as unknown as Readonly<Record<string, Setting | undefined>>[];
  return gates.map((register) => register[name]).find(Boolean);
}

export class Writes implements Rule {
  static readonly codes = {
    "write-ignored": warning("A register write was dropped"),
  };

  private readonly resets: Reset[] = [];

  constructor(private readonly run: Run) {
    run.context.events.chip.write.onNews(({ address, value, time, site, dropped }) => {
      if (address !== ADC.ADCTRL1.address || dropped || !ADC.ADCTRL1.RESET.field.isSet(value)) return;
      if (this.resets.length < REMEMBERED_RESETS)
        this.resets.push({ time, site, ends: time + 2 / run.settings().adcclk });
    });
  }

  *drafts(): Generator<Draft> {
    const groups = new Map<string, DroppedWrite[]>();
    for (const write of this.run.writes.dropped()) {
      const key = `${write.dropped} ${frameAt(write.address)} ${this.run.context.place(write.site)?.file}`;
      groups.set(key, [...(groups.get(key) ?? []), write]);
    }
    for (const group of groups.values()) yield this.ignored(group);
  }

  private ignored(group: readonly DroppedWrite[]): Draft {
    const { run } = this;
    const [{ address, mask, value, dropped = "no-eallow", site, time }] = group;
    const [reason, manual] = REASONS[dropped];
    const reset = dropped === "module-reset" ? this.resets.findLast((each) => each.time <= time) : undefined;
    const lines = [
      ...new Set(
        group.filter((other) => other.site !== site).flatMap((other) => run.context.place(other.site)?.line ?? []),
      ),
    ];
    return {
      code: "write-ignored",
      message: sentences(
        `The write ${mask === 0xffff ? `of ${formatHex(value)} ` : ""}to ${spell(address, mask) ?? formatHex(address)} is dropped, because ${reason}. No later write makes up for it.`,
        lines.length > 0 &&
          `So are the writes to ${frameAt(address)} on line${lines.length > 1 ? "s" : ""} ${list(lines.map(String))}.`,
      ),
      why: `The chip drops such a write without a sign.${dropped === "no-eallow" ? " Any called function that ends in EDIS closes the caller's window too." : ""}`,
      ...this.cure(group, reset),
      manual,
      site,
      time,
      count: group.reduce((sum, { count }) => sum + count, 0),
      margin: reset && reset.ends - time,
      doubt: dropped === "no-eallow" ? undefined : [reset?.time ?? 0, time],
    };
  }

  private cure(group: readonly DroppedWrite[], reset: Reset | undefined): Cure {
    const { context } = this.run;
    const [{ address, site, dropped }] = group;
    const clock = clockOf(frameAt(address) ?? "");
    if (dropped === "module-reset") {
      const microseconds = Math.max(2, Math.ceil(1e6 * (reset ? reset.ends - reset.time : 0)));
      return edit(
        "after",
        reset && context.place(reset.site),
        `DELAY_US(${microseconds});`,
        "after the reset, which takes 2 ADC clocks",
        /ADCTRL1/,
      );
    }
    if (dropped === "no-clock")
      return clock
        ? edit("before", context.place(site), assign(clock, 1), "before this line", namingRegister(address))
        : { fix: "Switch its clock on first." };
    // Neighbouring lines share a window.
    const writes = [
      ...new Map(group.map((write) => [write.site, { ...write, place: context.place(write.site) }])).values(),
    ];
    const isDropped = (line: number): boolean => writes.some(({ place }) => place?.line === line);
    const changes = writes.flatMap(({ place, address: at }) => [
      ...(place && isDropped(place.line - 1)
        ? []
        : (edit("before", place, "EALLOW;", undefined, namingRegister(at)).changes ?? [])),
      ...(place && isDropped(place.line + 1) ? [] : (edit("after", place, "EDIS;").changes ?? [])),
    ]);
    return { fix: "EALLOW; // before this line, and EDIS; after it", changes };
  }
}
