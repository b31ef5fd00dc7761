// result-scaling: integer division throws a result away. A shift alone may be meant, so none is questioned.

import type { Place } from "../../core/index.ts";
import type { Change } from "../cures/cure.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";

export class Scaling implements Rule {
  static readonly codes = {
    "result-scaling": warning("A result is scaled by an integer division that gives 0"),
  };

  constructor(private readonly run: Run) {}

  *drafts(): Generator<Draft> {
    const { outline } = this.run;
    const byDivision = new Map(
      (outline?.lostScales ?? []).toReversed().map((lost) => [`${lost.division.file}:${lost.division.line}`, lost]),
    );
    for (const { site, division, dividend, divisor } of byDivision.values()) {
      yield {
        code: "result-scaling",
        message:
          dividend === undefined
            ? `A code is at most 4095, so dividing it by the integer ${divisor} gives 0${divisor === 4095 ? " or 1" : ""}, whatever the input.`
            : `A result is multiplied by ${dividend} / ${divisor}. Both are integers, so that is 0, whatever the input.`,
        why: "C divides integers first and converts to float afterwards, even when the answer goes into a float.",
        fix: `${dividend ?? "code"} / (float)${divisor}`,
        changes: [this.widening(division)],
        site,
      };
    }
  }

  /** The division is on that line, or in a macro that the line names there. */
  private widening(division: Place): Change | undefined {
    const { file, line, column } = division;
    const [word] = /^(\w+|\/)/.exec(this.run.context.sourceLine(file, line)?.slice(column - 1) ?? "") ?? [];
    const [definition] =
      word && word !== "/" ? this.run.linesMatching(new RegExp(String.raw`^\s*#\s*define\s+${word}\b`)) : [];
    const naming = definition ? /^([^/]*\/(?![/*])\s*)/ : new RegExp(String.raw`^(.{${column - 1}}\/\s*)`);
    return { place: definition ?? division, action: "text", naming, code: "$1(float)" };
  }
}
