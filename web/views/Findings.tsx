import type { ComponentChildren, JSX } from "preact";
import type { Finding } from "../../src/findings/index.ts";
import { coverage, type Report } from "../../src/report/index.ts";
import { counted, placeName } from "../names.ts";
import { Icon } from "../parts/Icon.tsx";

interface FindingsProps {
  readonly findings: readonly Finding[];
  /** The run that they are of, to say what finding nothing covers. */
  readonly report?: Report;
  /** A saved report stands alone, with no manual beside it. */
  readonly standsAlone?: boolean;
  onVisit?(finding: Finding): void;
  /** Buttons that act on its fix. */
  actions?(finding: Finding): ComponentChildren;
}

function FindingCard({ finding, standsAlone, onVisit, actions }: FindingsProps & { finding: Finding }): JSX.Element {
  const { severity, code, message, why, fix, manual, file, line, count, sourceLine, proved, proof } = finding;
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
      <div class="actions">
        {actions?.(finding)}
        {proof && (
          <span class="muted">
            <b class={proved ? "proved" : undefined}>{proved ? "Proved." : "Not proved."}</b> {proof}
          </span>
        )}
      </div>
      {why && <p class="muted">{manual ? `${why} (${manual})` : why}</p>}
    </li>
  );
}

export function Findings(props: FindingsProps): JSX.Element {
  const { findings, report } = props;
  const isClear = findings.every(({ severity }) => severity === "note");
  return (
    <>
      {isClear && report && (
        <p class="all-clear">
          <Icon name="check" />
          <span>
            {findings.length === 0 ? "No findings." : "No error or warning."}{" "}
            <span class="muted">{coverage(report)}</span>
          </span>
        </p>
      )}
      <ul class="findings" aria-label="Findings">
        {findings.map((finding) => (
          <FindingCard key={`${finding.code} ${finding.line} ${finding.message}`} {...props} finding={finding} />
        ))}
      </ul>
    </>
  );
}
