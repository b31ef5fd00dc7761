import type { Halt } from "../cpu/index.ts";
import { RULES } from "./catalogue.ts";
import type { RunContext } from "./context.ts";
import type { Finding } from "./finding.ts";
import { finish } from "./finish.ts";
import type { Rule } from "./rule.ts";
import { Run } from "./run.ts";

/** Puts every rule on a run. Make it before the run starts. */
export class FindingsWatcher {
  private readonly rules: readonly Rule[];

  constructor(private readonly context: RunContext) {
    const run = new Run(context);
    this.rules = RULES.map((Kind) => new Kind(run));
  }

  /** Worst first, at a pause (no `stop`) or at the stop. The ADC must be up to date. */
  findings(stop?: Halt): Finding[] {
    return finish(
      this.rules.flatMap((rule) => [...rule.drafts(stop)]),
      this.context,
    );
  }
}
