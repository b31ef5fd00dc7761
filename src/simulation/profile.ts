// Where the CPU's cycles go, by function, from the first conversion on.

import { tidy } from "../analysis/index.ts";
import { NEVER, NO_SITE } from "../core/index.ts";
import type { FunctionCycles, Program } from "../cpu/index.ts";
import type { ProfileRow } from "../report/index.ts";
import type { Execution } from "./execution.ts";

/** A CPU that counts nothing itself is followed statement by statement, as a debugger follows it. */
export function profiled(program: Program): Program {
  const bySite = new Map<number, number>();
  let [running, since] = [NO_SITE, 0];
  const reach = (cycle: number): void => {
    if (cycle <= since) return;
    bySite.set(running, (bySite.get(running) ?? 0) + cycle - since);
    since = cycle;
  };
  const traced = program.traced?.({
    step(site, cycle) {
      reach(cycle);
      running = site;
    },
    wrote() {},
    held() {},
    skipUntil: () => NEVER,
  });
  if (!traced) return program;
  return {
    ...traced,
    load(target, shortcuts) {
      const profile = (): FunctionCycles[] => {
        reach(target.scheduler.now);
        return [...bySite].map(([site, cycles]) => ({
          name:
            (traced.scope(site) ?? traced.functions.find((each) => site !== NO_SITE && each.site === site))?.name ??
            "(no function)",
          cycles,
          calls: null,
        }));
      };
      return Object.assign(traced.load(target, shortcuts), { profile });
    },
  };
}

export class Profile {
  private before: ReadonlyMap<string, FunctionCycles> = new Map();

  constructor(private readonly execution: Execution) {
    execution.chip.events.adc.firstSample.on(() => {
      this.before = this.totals();
    });
  }

  rows(): ProfileRow[] {
    const spent = [...this.totals().values()].map(({ name, cycles, calls }) => {
      const before = this.before.get(name);
      return {
        function: name,
        cycles: cycles - (before?.cycles ?? 0),
        calls: calls === null ? null : calls - (before?.calls ?? 0),
      };
    });
    const total = spent.reduce((sum, { cycles }) => sum + cycles, 0);
    const rows = spent.filter(({ cycles }) => cycles > 0).map((row) => ({ ...row, share: tidy(row.cycles / total) }));
    return rows.sort((a, b) => b.cycles - a.cycles);
  }

  /** Static functions may share a name. */
  private totals(): Map<string, FunctionCycles> {
    const totals = new Map<string, FunctionCycles>();
    for (const { name, cycles, calls } of this.execution.cpu.profile?.() ?? []) {
      const other = totals.get(name);
      totals.set(name, {
        name,
        cycles: cycles + (other?.cycles ?? 0),
        calls: calls === null ? null : calls + (other?.calls ?? 0),
      });
    }
    return totals;
  }
}
