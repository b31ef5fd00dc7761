// The variables as the running statement begins, with what it goes on to write and who wrote each last.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Row, Write } from "../../src/debugger/index.ts";
import { formatInstant } from "../drawing/axis.ts";
import { placeName } from "../names.ts";
import { Icon, IconButton } from "../parts/Icon.tsx";
import { goTo, toggleFold, unfolded } from "../state/debugging.ts";
import { isTraced, toggleTrace } from "../state/traces.ts";

const MOST_ROWS = 1100;

function WhoWrote({ path, write: { by, time }, file }: { path: string; write: Write; file?: string }): JSX.Element {
  const line = typeof by === "string" ? undefined : by;
  return (
    <button
      type="button"
      class="link"
      aria-label={`Who wrote ${path}?`}
      title={`Go to that write, at ${formatInstant(time)}`}
      onClick={() => goTo(time, line)}
    >
      {typeof by === "string" ? by : by.file === file ? `line ${by.line}` : placeName(by)}
    </button>
  );
}

function VariableRow({ row, file }: { row: Row; file?: string }): JSX.Element {
  const { path, name, depth, local, type, value, becomes, unfolds, write } = row;
  const isOpen = unfolded.value.includes(path);
  return (
    <tr class={becomes === undefined ? undefined : "written"}>
      <th scope="row" style={{ paddingLeft: `${26 + 14 * depth}px` }} title={`${path}: ${type}`}>
        {unfolds ? (
          <button type="button" class="fold" aria-expanded={isOpen} onClick={() => toggleFold(path)}>
            <Icon name={isOpen ? "down" : "right"} />
            {name}
          </button>
        ) : (
          name
        )}
        {local && depth === 0 && <small> local</small>}
      </th>
      <td class="value" title={value}>
        <span class={unfolds || (local && !write) ? "muted" : undefined}>{value}</span>
        {becomes !== undefined && <b> → {becomes}</b>}
      </td>
      <td>{write && <WhoWrote path={path} write={write} file={file} />}</td>
      <td>
        {!local && (
          <IconButton icon="plot" label={`Trace ${path}`} pressed={isTraced(path)} onClick={() => toggleTrace(path)} />
        )}
      </td>
    </tr>
  );
}

/** `file` is that of the running line. */
export function Variables({ rows, file }: { rows: readonly Row[]; file?: string }): JSX.Element {
  const filter = useSignal("");
  const shown = rows.filter(({ path }) => path.toLowerCase().includes(filter.value.trim().toLowerCase()));
  return (
    <div class="scrolls">
      <table class="variables" aria-label="Variables">
        <thead>
          <tr>
            <th>
              <input
                type="search"
                aria-label="Find a variable"
                placeholder="Variable"
                onInput={(event) => {
                  filter.value = event.currentTarget.value;
                }}
              />
            </th>
            <th>Value</th>
            <th>Written by</th>
            <th aria-label="Trace" />
          </tr>
        </thead>
        <tbody>
          {shown.slice(0, MOST_ROWS).map((row) => (
            <VariableRow key={`${row.local} ${row.path}`} row={row} file={file} />
          ))}
        </tbody>
      </table>
      {shown.length > MOST_ROWS && <p class="footnote">There are more. Type a part of a name to find it.</p>}
    </div>
  );
}
