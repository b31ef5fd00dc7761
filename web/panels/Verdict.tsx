// The run's findings, with what can be done about each.

import type { JSX } from "preact";
import type { Finding } from "../../src/findings/index.ts";
import { Icon } from "../parts/Icon.tsx";
import { findings, keepWindowFrom, outcome, problem, progress, scope } from "../state/bench.ts";
import { reveal } from "../state/panels.ts";
import { Findings } from "../views/Findings.tsx";

function visit({ file, line, time }: Finding): void {
  if (file !== null && line !== null) reveal({ file, line });
  const shown = scope.value;
  if (time === null || !shown) return;
  if (time < shown.trace.from || time > shown.trace.to) keepWindowFrom(time);
  else shown.visit(time);
}

export function Verdict(): JSX.Element {
  return (
    <section class="verdict" aria-label="Verdict" aria-live="polite" aria-busy={progress.value !== undefined}>
      {problem.value ? (
        <p class="problem">
          <Icon name="error" /> {problem.value.problem}
        </p>
      ) : (
        outcome.value && <Findings findings={findings.value} onVisit={visit} />
      )}
    </section>
  );
}
