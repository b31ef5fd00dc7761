// uninitialised-variable: COFF start-up clears nothing, though C says that it should.

import type { UnwrittenRead } from "../../core/index.ts";
import { type Draft, note, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { list } from "../wording.ts";

export class Uninitialised implements Rule {
  static readonly codes = {
    "uninitialised-variable": note("A variable with no initialiser is read before it is written"),
  };

  private readonly reads: UnwrittenRead[] = [];

  constructor(private readonly run: Run) {
    run.context.events.cpu.unwrittenRead.on((read) => this.reads.push(read));
  }

  *drafts(): Generator<Draft> {
    const [first] = this.reads;
    if (!first) return;
    const names = this.reads.map(({ address }) => this.run.context.nameAt(address)?.name ?? "");
    yield {
      code: "uninitialised-variable",
      message: `${list(names)} ${names.length > 1 ? "have" : "has"} no initialiser, and the firmware reads ${names.length > 1 ? "each" : "it"} before any write.`,
      why: "With COFF output, start-up does not clear such variables. After power-up they hold whatever the RAM does, and after a reload what the last run left.",
      fix: "Give each an initialiser, such as = 0.",
      manual: "SPRU514E, 6.13",
      site: first.site,
      time: first.time,
    };
  }
}
