// uninitialised-variable: COFF start-up clears nothing, though C says that it should.

import type { UnwrittenRead } from "../../core/index.ts";
import { isScalar } from "../../cpu/index.ts";
import type { NamedAddress } from "../context.ts";
import type { Change } from "../cures/cure.ts";
import { type Draft, note, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { list } from "../wording.ts";

function zeroing({ name, place, type }: NamedAddress): Change | undefined {
  const naming = new RegExp(String.raw`(?<![\w.])${name.replaceAll("$", "\\$")}(\s*\[[^\]]*\])*(?=\s*[,;])`);
  return place && { place, action: "text", naming, code: `$& = ${type && isScalar(type) ? "0" : "{0}"}` };
}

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
    const variables = this.reads.flatMap(({ address }) => this.run.context.nameAt(address) ?? []);
    if (variables.length === 0) return;
    const several = variables.length > 1;
    yield {
      code: "uninitialised-variable",
      message: `${list(variables.map(({ name }) => name))} ${several ? "have" : "has"} no initialiser, and the firmware reads ${several ? "each" : "it"} before any write.`,
      why: "With COFF output, start-up does not clear such variables. After power-up they hold whatever the RAM does, and after a reload what the last run left. --ram random shows the effect.",
      fix: `Give ${several ? "each" : "it"} an initialiser, such as = 0.`,
      changes: variables.map(zeroing),
      manual: "SPRU514E, 6.13",
      site: first.site,
      time: first.time,
      count: variables.length,
    };
  }
}
