import type { Halt } from "../cpu/index.ts";
import { RULES } from "./catalogue.ts";
import type { RunContext } from "./context.ts";
import type { Finding } from "./finding.ts";
import { finish, type TextOf } from "./finish.ts";
import { isLetThrough } from "./paths/interrupts.ts";
import { hookedVectors } from "./paths/reach.ts";
import type { Rule } from "./rule.ts";
import { Run } from "./run.ts";
import { list, results } from "./wording.ts";

/** Puts every rule on a run. Make it before the run starts. */
export class FindingsWatcher {
  private readonly run: Run;
  private readonly rules: readonly Rule[];

  constructor(context: RunContext) {
    this.run = new Run(context);
    this.rules = RULES.map((Kind) => new Kind(this.run));
  }

  /** Worst first, at a pause (no `stop`) or at the stop. The ADC must be up to date. With `textOf` they have their edits. */
  findings(stop?: Halt, textOf?: TextOf): Finding[] {
    return finish(
      this.rules.flatMap((rule) => [...rule.drafts(stop)]),
      this.run,
      textOf,
    );
  }

  /** What the rules could not judge, in phrases. */
  unseen(): string[] {
    const { run } = this;
    const { context } = run;
    const unread = run.steadilyFilled() & ~run.readSince(0);
    const ran = run.handlers.all().map(({ handler }) => handler);
    const enabled = hookedVectors(run).filter((vector) => isLetThrough(run, vector));
    const idle = [...new Set(enabled.flatMap((vector) => context.handlerOf(vector)?.name ?? []))].filter(
      (name) => !ran.includes(name),
    );
    const subjects = (kind: string): string[] => [
      ...new Set(run.notModelled.filter((use) => use.kind === kind).map(({ subject }) => subject)),
    ];
    const [stubs, skipped] = [subjects("stub"), subjects("ignored")];
    return [
      unread !== 0 && `${results(unread)} never read`,
      idle.length > 0 && `${list(idle)} never ran`,
      stubs.length > 0 && `${list(stubs)} stubbed`,
      skipped.length > 0 && `${list(skipped)} left out`,
    ].filter((phrase) => phrase !== false);
  }
}
