import type { JSX } from "preact";
import type { Finding } from "../../src/findings/index.ts";
import { counted, placeName } from "../names.ts";
import { Icon } from "../parts/Icon.tsx";

function FindingCard({ finding, onVisit }: { finding: Finding; onVisit(finding: Finding): void }): JSX.Element {
  const { severity, code, message, why, fix, manual, file, line, count, sourceLine } = finding;
  return (
    <li class={`finding ${severity}`}>
      <button type="button" class="finding-head" title="Go to its line and its moment" onClick={() => onVisit(finding)}>
        <Icon name={severity} />
        <b>
          {severity} {code}
        </b>
        {file !== null && line !== null && <span class="place">{placeName({ file, line })}</span>}
        {count > 1 && <span class="muted">{counted(count, "time")}</span>}
      </button>
      {sourceLine && <pre class="quoted">{sourceLine.trim()}</pre>}
      <p>{message}</p>
      {fix && <pre class="fix">{fix}</pre>}
      {why && <p class="muted">{manual ? `${why} (${manual})` : why}</p>}
    </li>
  );
}

export function Findings({
  findings,
  onVisit,
}: {
  findings: readonly Finding[];
  onVisit(finding: Finding): void;
}): JSX.Element {
  if (findings.length === 0) {
    return (
      <p class="all-clear">
        <Icon name="check" /> No findings.
      </p>
    );
  }
  return (
    <ul class="findings" aria-label="Findings">
      {findings.map((finding) => (
        <FindingCard key={`${finding.code} ${finding.line} ${finding.message}`} finding={finding} onVisit={onVisit} />
      ))}
    </ul>
  );
}
