// Proves a fix by making its edits in memory and running again. The user's files are never written.

import { applyEdits, editsBetween, type Finding } from "../findings/index.ts";

/** New texts, by file. */
export type Texts = Readonly<Record<string, string>>;

/** What a proof needs to know of one run. */
export interface Trial {
  /** The files that differ from the user's. */
  readonly texts: Texts;
  /** With their edits. */
  readonly findings: readonly Finding[];
  readonly readsResults: boolean;
  textOf(file: string): string | undefined;
}

interface Verdict {
  readonly after: Trial;
  readonly proved: boolean;
  readonly proof: string;
}

/** A path has several stages, and opening one may show that the next is shut too. */
const MOST_ROUNDS = 6;

const countOf = ({ findings }: Trial, code: string): number => findings.filter((each) => each.code === code).length;

/** Lines move and change as edits are made, so a finding is known by its words, or else by its line's. */
function likeness(trial: Trial, { code, message, sourceLine }: Finding): Finding | undefined {
  const kin = trial.findings.filter((each) => each.code === code);
  return kin.find((each) => each.message === message) ?? kin.find((each) => each.sourceLine === sourceLine);
}

export class Prover {
  private readonly trials: Map<string, Trial> = new Map();

  constructor(
    private readonly first: Trial,
    private readonly runWith: (texts: Texts) => Trial,
  ) {}

  /** The finding with `edits`, `proved` and `proof`, or as it was if its fix is no edit. */
  prove(finding: Finding): Finding {
    const { first } = this;
    const target = likeness(first, finding);
    if (!target?.edits) return finding;
    const { after, proved, proof } = this.attempt(first, target);
    const edits = Object.entries(after.texts).flatMap(([file, text]) =>
      editsBetween(file, first.textOf(file) ?? "", text),
    );
    return { ...finding, edits, proved, proof };
  }

  /** The proved edits together. Each is proved again on top of those before it, since two may touch one line. */
  mended(): Texts {
    let trial = this.first;
    for (const finding of this.first.findings) {
      const target = this.prove(finding).proved ? likeness(trial, finding) : undefined;
      const verdict = target?.edits && this.attempt(trial, target);
      if (verdict?.proved) trial = verdict.after;
    }
    return trial.texts;
  }

  private edited(trial: Trial, { edits = [] }: Finding): Trial {
    const texts = { ...trial.texts };
    for (const file of new Set(edits.map((edit) => edit.file)))
      texts[file] = applyEdits(
        trial.textOf(file) ?? "",
        edits.filter((edit) => edit.file === file),
      );
    const key = JSON.stringify(texts);
    const next = this.trials.get(key) ?? this.runWith(texts);
    this.trials.set(key, next);
    return next;
  }

  private attempt(before: Trial, finding: Finding): Verdict {
    const { code } = finding;
    const others = before.findings.filter((each) => each.code === code && each !== finding);
    const left = (trial: Trial): Finding | undefined => {
      const known = others.map((other) => likeness(trial, other));
      return countOf(trial, code) > others.length
        ? trial.findings.find((each) => each.code === code && !known.includes(each))
        : undefined;
    };
    const start = this.edited(before, finding);
    let after = start;
    for (let round = 1, next = left(after); next?.edits && round < MOST_ROUNDS; round++, next = left(after))
      after = this.edited(after, next);
    if (left(after)) return { after: start, proved: false, proof: "With this edit the finding is still there." };

    const came = after.findings.filter(
      (each) => each.severity !== "note" && countOf(after, each.code) > countOf(before, each.code),
    );
    const names = [...new Set(came.map((each) => each.code))].join(", ");
    if (came.length > 0)
      return { after, proved: false, proof: `With this edit the finding goes, but the run then shows ${names}.` };
    if (before.readsResults && !after.readsResults)
      return {
        after,
        proved: false,
        proof: "With this edit the finding goes, but only because no result is read any more.",
      };
    return { after, proved: true, proof: "With this edit the finding goes, and no error or warning comes." };
  }
}
