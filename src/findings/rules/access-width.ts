// access-width: peripheral frame 2 is on a 16-bit bus.

import type { WideAccess } from "../../core/index.ts";
import { formatHex } from "../../core/index.ts";
import { registerAt } from "../../registers/index.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";

export class AccessWidth implements Rule {
  static readonly codes = {
    "access-width": warning("A 32-bit access to a 16-bit peripheral"),
  };

  /** The first from each place, by its site and direction. */
  private readonly seen: Map<number, WideAccess & { count: number }> = new Map();

  constructor(run: Run) {
    run.context.events.chip.wideAccess.on((access) => {
      const key = 2 * access.site + Number(access.write);
      const first = this.seen.get(key) ?? { ...access, count: 0 };
      first.count++;
      this.seen.set(key, first);
    });
  }

  *drafts(): Generator<Draft> {
    for (const { address, write, site, time, count } of this.seen.values()) {
      const [low, high] = [address, address + 1].map((word) => registerAt(word)?.path ?? formatHex(word));
      const mirror = !write && low.startsWith("AdcRegs.ADCRESULT");
      yield {
        code: "access-width",
        message: `One 32-bit ${write ? "write covers" : "read covers"} ${low} and ${high}, but peripheral frame 2 takes only 16-bit accesses.`,
        why: `The chip ignores the access, and may ${write ? "write" : "return"} invalid data. Here it is two 16-bit accesses, so that the run can go on.`,
        fix: `${write ? "Write" : "Read"} each register by itself.${mirror ? " AdcMirror does take 32-bit reads; its results are right-justified." : ""}`,
        manual: "SPRUFB0D, Table 88",
        site,
        time,
        count,
      };
    }
  }
}
