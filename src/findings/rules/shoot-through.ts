// shoot-through: switches of the plant that are on together short a source or a capacitor.

import { formatQuantity } from "../../core/index.ts";
import { assign, epwm, type OneToSix } from "../registers.ts";
import { type Draft, error, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { lines, list, seconds, sentences } from "../wording.ts";

/** SYSCLKOUT cycles of the dead time that the fix suggests. */
const DEAD_CYCLES = 75;

export class ShootThrough implements Rule {
  static readonly codes = { "shoot-through": error("Switches of the plant short a source or a capacitor") };

  constructor(private readonly run: Run) {}

  *drafts(): Generator<Draft> {
    const { plant } = this.run.context;
    const shorts = plant?.shorts().toSorted((a, b) => a.time - b.time) ?? [];
    if (!plant || shorts.length === 0) return;
    const [{ switches, across, time, longest, amps }, ...others] = shorts;
    const outputs = plant.outputsOf(switches);
    yield {
      code: "shoot-through",
      message: sentences(
        `${list(switches)} ${switches.length > 1 ? "are on together, and short" : "is on, and shorts"} ${list(across)}`,
        `for up to ${seconds(longest)} at ${formatQuantity(amps, "A", 3)}.`,
        outputs.length > 0 && `That is the doing of ${list(outputs)}.`,
        others.length > 0 && `The same goes for ${others.map((other) => list(other.switches)).join("; ")}.`,
      ),
      why: "Only the switches' own resistance limits that current, and it destroys them. The run went on as if they survived.",
      ...this.cure(outputs),
      manual: "SPRUG04A, 2.5",
      time,
      count: shorts.reduce((sum, { count }) => sum + count, 0),
    };
  }

  private cure(outputs: readonly string[]): Pick<Draft, "fix" | "site"> {
    const { run } = this;
    const modules = [...new Set(outputs.map((output) => Number(/^ePWM(\d)/.exec(output)?.[1])))];
    if (outputs.length !== 2 || modules.length !== 1 || Number.isNaN(modules[0]))
      return { fix: "Turn each switch off before the other turns on, and check which output is wired to which gate." };
    const { DBCTL, DBRED, DBFED, TZCTL, AQCTLB, AQCTLA } = epwm(modules[0] as OneToSix);
    const site = run.writes.blame(DBCTL.POLSEL, DBCTL.OUT_MODE, AQCTLB, AQCTLA);
    if (run.get(DBCTL.OUT_MODE) === 3 && run.get(DBCTL.POLSEL) === 2) {
      const forcedHigh = run.get(TZCTL.TZA) === 1 && run.get(TZCTL.TZB) === 1;
      if (forcedHigh)
        return {
          fix: lines(assign(TZCTL.TZA, "TZ_FORCE_LO"), assign(TZCTL.TZB, "TZ_FORCE_LO")),
          site: run.writes.blame(TZCTL.TZA),
        };
      return { fix: "Set up the dead band before the actions, and check the polarity of the gate drivers.", site };
    }
    const fix = lines(
      assign(DBCTL.OUT_MODE, "DB_FULL_ENABLE"),
      `${assign(DBCTL.POLSEL, "DB_ACTV_HIC")} // B is the complement of A, for gates that are on when high`,
      `${DBRED.path} = ${assign(DBFED, DEAD_CYCLES)} // TBCLK periods; longer than the switches take to turn off`,
    );
    return { fix, site };
  }
}
