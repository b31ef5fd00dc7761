// The run's findings, with what can be done about each.

import type { JSX } from "preact";
import type { Finding, Flag } from "../../src/findings/index.ts";
import { Icon } from "../parts/Icon.tsx";
import { isRunning, keepWindowFrom, outcome, problem, scope, stale, trying } from "../state/bench.ts";
import { apply, provedFindings, setFlag, undo, undoable } from "../state/fixes.ts";
import { reveal } from "../state/panels.ts";
import { Findings } from "../views/Findings.tsx";

/** What only the user can know. */
const PLACEHOLDER = /\b(TEXT|VALUE|WORDS)\b/;

function visit({ file, line, time }: Finding): void {
  if (file !== null && line !== null) reveal({ file, line });
  const shown = scope.value;
  if (time === null || !shown) return;
  if (time < shown.trace.from || time > shown.trace.to) keepWindowFrom(time);
  else shown.visit(time);
}

function FlagButton({ flag, value }: Flag): JSX.Element {
  const [placeholder] = PLACEHOLDER.exec(value) ?? [];
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const typed = String(new FormData(event.currentTarget as HTMLFormElement).get("value"));
    trying(async () => setFlag({ flag, value: value.replace(PLACEHOLDER, () => typed) }));
  };
  return (
    <form onSubmit={submit}>
      {placeholder && <input type="text" name="value" required aria-label={placeholder} placeholder={placeholder} />}
      <button type="submit" class="primary" disabled={stale.value}>
        Set {flag} {value}
      </button>
    </form>
  );
}

function Actions(finding: Finding): JSX.Element[] {
  const buttons = finding.flags.map((flag) => <FlagButton key={flag.flag + flag.value} {...flag} />);
  if (!finding.proved) return buttons;
  const lines = finding.edits?.flatMap(({ insert }) => insert.map((text) => `+ ${text.trim()}`));
  return [
    <button
      key="apply"
      type="button"
      class="primary"
      title={lines?.join("\n")}
      disabled={stale.value}
      onClick={() => apply(finding)}
    >
      Apply
    </button>,
    ...buttons,
  ];
}

export function Verdict(): JSX.Element {
  const report = outcome.value?.run.report;
  return (
    <>
      {undoable.value && (
        <p class="notice done">
          {undoable.value}
          <button type="button" class="link" onClick={undo}>
            Undo
          </button>
        </p>
      )}
      <section class="verdict" aria-label="Verdict" aria-live="polite" aria-busy={isRunning.value}>
        {problem.value ? (
          <p class="problem">
            <Icon name="error" /> {problem.value.problem}
          </p>
        ) : (
          report && <Findings findings={provedFindings.value} report={report} onVisit={visit} actions={Actions} />
        )}
      </section>
    </>
  );
}
