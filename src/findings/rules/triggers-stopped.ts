// triggers-stopped: a hardware trigger worked, and then a write that was meant for something else ended it.

import { formatHex, type Site, type TriggerSource } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { type Cure, edit } from "../cures/cure.ts";
import { namingRegister } from "../cures/settings.ts";
import type { Stamp } from "../history.ts";
import { epwmLineOf, sourceName } from "../pacing.ts";
import { pulsePeriod } from "../paths/epwm.ts";
import type { Block } from "../paths/stop.ts";
import { triggerBlock } from "../paths/trigger.ts";
import { ADC, spell } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { plural, seconds } from "../wording.ts";

interface Pulses {
  count: number;
  last: number;
  longestGap: number;
}

export class TriggersStopped implements Rule {
  static readonly codes = {
    "triggers-stopped": warning("A periodic trigger stops, and the firmware did not turn it off"),
  };

  private readonly sources: Map<TriggerSource, Pulses> = new Map();
  private moduleReset: Stamp | undefined;

  constructor(private readonly run: Run) {
    run.context.events.adc.action.on(({ action, time, site }) => {
      if (action === "module-reset") this.moduleReset = { time, site };
    });
    run.beforeTrigger.push(({ source, time }) => {
      if (source === "software") return;
      const pulses = this.sources.get(source);
      if (!pulses) {
        this.sources.set(source, { count: 1, last: time, longestGap: 0 });
        return;
      }
      pulses.longestGap = Math.max(pulses.longestGap, time - pulses.last);
      pulses.count++;
      pulses.last = time;
    });
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const { run } = this;
    if (!stop) return;
    for (const [source, { count, last, longestGap }] of this.sources) {
      const from = epwmLineOf(source);
      const block =
        run.isOverdue(last, Math.max(longestGap, from ? pulsePeriod(run, from) : 0)) && triggerBlock(run, source);
      if (
        block &&
        this.moduleReset &&
        this.moduleReset.time >= last &&
        block.settings[0].address === ADC.ADCTRL2.address &&
        !this.wasSetSince(block, this.moduleReset)
      ) {
        yield this.draft(source, count, last, block, "This module reset cleared it.", this.moduleReset.site, {
          fix: `${block.cure.fix} // with the rest of the ADC's set-up, after the reset`,
        });
        continue;
      }
      if (!block || (block.isSwitch && !run.writes.clobbered(block.settings[0]))) continue;
      const writes = (block.isSwitch ? block.settings.slice(0, 1) : block.settings).flatMap(
        (each) => run.writes.setter(each) ?? [],
      );
      const [culprit] = writes.sort((a, b) => b.time - a.time);
      if (!culprit) continue;
      const register = spell(culprit.address)?.split(".").at(-1);
      const how = block.isSwitch
        ? `This write to all of ${register} cleared that in passing.`
        : `This write to ${register} did it.`;
      yield this.draft(
        source,
        count,
        last,
        block,
        how,
        culprit.site,
        block.isSwitch ? this.keeping(block, culprit.site) : block.cure,
      );
    }
  }

  private wasSetSince({ settings: [setting] }: Block, { time }: Stamp): boolean {
    return (this.run.writes.setter(setting)?.time ?? 0) > time;
  }

  private draft(
    source: TriggerSource,
    count: number,
    last: number,
    block: Block,
    how: string,
    site: Site,
    cure: Cure,
  ): Draft {
    return {
      code: "triggers-stopped",
      message: `${sourceName(source)} started ${plural(count, "sequence")}, the last at ${seconds(last)}, and then no more: ${block.reason}. ${how}`,
      why: "The results keep their last values, and a control loop that runs in the ADC's handler stops with the outputs as they were.",
      ...cure,
      manual: block.manual,
      site,
      time: last,
    };
  }

  /** Sets the same bits, and leaves the others alone. */
  private keeping({ settings: [setting], cure }: Block, site: number): Cure {
    const { run } = this;
    const path = `${spell(setting.address)}.all`;
    const naming = new RegExp(String.raw`(${namingRegister(setting.address).source}\.all\s*)=(?!=)`);
    const value = /\.all\s*=\s*([^;]+);/.exec(run.textAt(site))?.[1] ?? formatHex(run.context.peek(setting.address));
    if (!naming.test(run.textAt(site))) return cure;
    return {
      ...edit("text", run.context.place(site), "$1|=", undefined, naming),
      fix: `${path} |= ${value}; // keeps the other bits`,
    };
  }
}
