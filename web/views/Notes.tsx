// What was assumed in running the firmware, and what it printed.

import type { JSX } from "preact";
import type { Report } from "../../src/report/index.ts";

export function notesOf({ notes, stubs, compilerWarnings }: Report): string[] {
  const lines = [
    ...notes,
    ...(stubs.length > 0 ? [`Only stubbed: ${stubs.join(", ")}.`] : []),
    ...compilerWarnings.map(({ file, line, message }) => `${file}:${line}: warning: ${message}`),
  ];
  return [...new Set(lines)];
}

export function Notes({ report }: { report: Report }): JSX.Element {
  const [lines, { output }] = [notesOf(report), report];
  if (lines.length === 0 && output === "")
    return <p class="empty">Nothing was assumed, and the firmware printed nothing.</p>;
  return (
    <div class="scrolls notes">
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      {output !== "" && <pre class="output">{output.slice(0, 100_000)}</pre>}
    </div>
  );
}
