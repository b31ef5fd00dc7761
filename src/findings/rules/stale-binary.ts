// stale-binary.

import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list } from "../wording.ts";

const NAMED = 3;

export class StaleBinary implements Rule {
  static readonly codes = {
    "stale-binary": warning("The .out was not built from the sources beside it"),
  };

  constructor(private readonly run: Run) {}

  *drafts(): Generator<Draft> {
    const { path, moved = [] } = this.run.context.binary ?? {};
    if (moved.length === 0) return;
    const names = moved.slice(0, NAMED).map(({ name }) => name);
    const which = list(moved.length > NAMED ? [...names, `${moved.length - NAMED} more`] : names);
    yield {
      code: "stale-binary",
      message: `${path} was not built from these sources: ${which} ${moved.length > 1 ? "are" : "is"} no longer on the lines that it gives.`,
      why: "The run shows the program as it was last linked, without the later edits. The lines that findings quote may be the wrong ones.",
      fix: "Build the project again in Code Composer Studio.",
      place: moved[0].place,
    };
  }
}
