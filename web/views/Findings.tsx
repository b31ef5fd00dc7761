import type { ComponentChildren, JSX } from "preact";
import type { Finding } from "../../src/findings/index.ts";
import { counted, placeName } from "../names.ts";
import { Icon } from "../parts/Icon.tsx";

interface FindingsProps {
  readonly findings: readonly Finding[];
  /** A saved report stands alone, with no manual beside it. */
  readonly standsAlone?: boolean;
  onVisit?(finding: Finding): void;
  /** Buttons that act on its fix. */
  actions?(finding: Finding): ComponentChildren;
}

function FindingCard({ finding, standsAlone, onVisit, actions }: FindingsProps & { finding: Finding }): JSX.Element {
  const { severity, code, message, why, fix, manual, file, line, count, sourceLine } = finding;
  const title = (
    <>
      <Icon name={severity} />
      <b>
        {severity} {code}
      </b>
      {file !== null && line !== null && <span class="place">{placeName({ file, line })}</span>}
      {count > 1 && <span class="muted">{counted(count, "time")}</span>}
    </>
  );
  return (
    <li class={`finding ${severity}`}>
      <header>
        {onVisit ? (
          <button
            type="button"
            class="finding-head"
            title="Go to its line and its moment"
            onClick={() => onVisit(finding)}
          >
            {title}
          </button>
        ) : (
          <span class="finding-head">{title}</span>
        )}
        {!standsAlone && (
          <a href={`manual/findings.html#${code}`} target="manual" aria-label={`${code} in the manual`}>
            Manual
          </a>
        )}
      </header>
      {sourceLine && <pre class="quoted">{sourceLine.trim()}</pre>}
      <p>{message}</p>
      {fix && <pre class="fix">{fix}</pre>}
      {actions?.(finding)}
      {why && <p class="muted">{manual ? `${why} (${manual})` : why}</p>}
    </li>
  );
}

export function Findings(props: FindingsProps): JSX.Element {
  if (props.findings.length === 0) {
    return (
      <p class="all-clear">
        <Icon name="check" /> No findings.
      </p>
    );
  }
  return (
    <ul class="findings" aria-label="Findings">
      {props.findings.map((finding) => (
        <FindingCard key={`${finding.code} ${finding.line} ${finding.message}`} {...props} finding={finding} />
      ))}
    </ul>
  );
}
