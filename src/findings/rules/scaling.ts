// result-scaling: integer division throws a result away. A shift alone may be meant, so none is questioned.

import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";

export class Scaling implements Rule {
  static readonly codes = {
    "result-scaling": warning("A result is scaled by an integer division that gives 0"),
  };

  constructor(private readonly run: Run) {}

  *drafts(): Generator<Draft> {
    const { outline, context } = this.run;
    const byDivision = new Map(
      (outline?.lostScales ?? []).toReversed().map((lost) => [`${lost.division.file}:${lost.division.line}`, lost]),
    );
    for (const { site, division, dividend, divisor } of byDivision.values()) {
      const inLine = context.sourceLine(division.file, division.line)?.[division.column - 1] === "/";
      const naming = inLine
        ? new RegExp(String.raw`^(.{${division.column}}\s*)`)
        : new RegExp(String.raw`(/\s*)(?=${divisor}\b)`);
      yield {
        code: "result-scaling",
        message:
          dividend === undefined
            ? `A code is at most 4095, so dividing it by the integer ${divisor} gives 0${divisor === 4095 ? " or 1" : ""}, whatever the input.`
            : `A result is multiplied by ${dividend} / ${divisor}. Both are integers, so that is 0, whatever the input.`,
        why: "C divides integers first and converts to float afterwards, even when the answer goes into a float.",
        fix: `${dividend ?? "code"} / (float)${divisor}`,
        changes: [{ place: division, action: "text", naming, code: "$1(float)" }],
        site,
      };
    }
  }
}
