// What is reported over spans of time: the plant's probes, and the variables of `over`.

import { SpanStatistics, type SpanSummary } from "../analysis/index.ts";
import { clamp, NEVER, RANK, seconds } from "../core/index.ts";
import { inSetting, SettingError, type Settings } from "../settings/index.ts";
import type { Execution } from "./execution.ts";
import { Timer } from "./timer.ts";

/** A variable is read as each handler returns, and this often while none runs. */
const LOOKS = { perSpan: 20_000, shortest: 1e-6, longest: 1e-5 };
/** A handler that lasts longer is where the program lives. */
const LONG_HANDLER = 1e-3;

/** Follows one variable. In mid-handler it may hold what the next line corrects, so it is not read there. */
class VariableSpan extends SpanStatistics {
  private value: number = 0;
  private time: number = NEVER;

  follow({ chip }: Execution, read: () => number): this {
    const step = clamp((this.to - this.from) / LOOKS.perSpan, LOOKS.shortest, LOOKS.longest);
    const entries: number[] = [];
    const look = (): void => {
      this.holdUntil(chip.seconds);
      this.value = read();
      this.time = chip.seconds;
    };
    chip.events.cpu.handler.on(({ entered, time }) => {
      if (entered) entries.push(time);
      else entries.pop();
      if (time <= this.to && entries.length === Number(entered)) look();
    });
    const timer = new Timer(chip, RANK.observer, () => {
      if (entries.length === 0 || chip.seconds - (entries.at(-1) as number) > LONG_HANDLER) look();
      if (chip.seconds < this.to) timer.set(chip.seconds + step);
    });
    timer.set(this.from);
    return this;
  }

  override summary(now: number): SpanSummary {
    this.holdUntil(now);
    return super.summary(now);
  }

  private holdUntil(now: number): void {
    const [start, end] = [Math.max(this.time, this.from), Math.min(now, this.to)];
    if (end <= start) return;
    this.add(start, end - start, this.value, this.value, this.value);
    this.time = end;
  }
}

export function followVariables(execution: Execution, { over }: Settings): SpanStatistics[] {
  const { variables } = execution;
  return over.map(({ name, from, to, entry }) => {
    const probes = inSetting("over", entry, () => variables.probes(name, variables.find(name), 2));
    if (probes.length !== 1)
      throw new SettingError(`${name} is not a single number; name a member or an element`, "over", entry);
    return new VariableSpan(name, "", from, to).follow(execution, probes[0][1]);
  });
}

/** Says which spans the stop cut short. */
export function spanNotes(spans: readonly SpanStatistics[], stop: number): string[] {
  const cut = spans.filter(({ from, to }) => stop + 1e-12 < (to < NEVER ? to : from));
  if (cut.length === 0) return [];
  const names = [...new Set(cut.map(({ name }) => name))].join(", ");
  const needed = Math.max(...cut.map(({ from, to }) => (to < NEVER ? to : from)));
  return [
    `The span of ${names} is cut at the stop, ${seconds(stop)}, short of ${seconds(needed)}. Its times count from entry to main.`,
  ];
}
