// The firmware at cursor 1: the running line, steps both ways, and the variables.

import type { JSX } from "preact";
import type { Snapshot } from "../../src/debugger/index.ts";
import { counted, placeName } from "../names.ts";
import { IconButton } from "../parts/Icon.tsx";
import { PlaceLink } from "../parts/PlaceLink.tsx";
import { openFile } from "../state/bench.ts";
import {
  keyOf,
  marks,
  passes,
  replaying,
  snapshot,
  stepLine,
  stepPass,
  stepStatement,
  toggleMark,
} from "../state/debugging.ts";
import { Listing } from "./Listing.tsx";
import { Variables } from "./Variables.tsx";

function Steps({ name, keys, step }: { name: string; keys?: string; step(direction: 1 | -1): void }): JSX.Element {
  const noun = name.toLowerCase();
  return (
    <fieldset class="steps" aria-label={`Step by ${noun}`}>
      <IconButton icon="left" label={`Previous ${noun}`} keys={keys && `Shift+${keys}`} onClick={() => step(-1)} />
      {name}
      <IconButton icon="right" label={`Next ${noun}`} keys={keys} onClick={() => step(1)} />
    </fieldset>
  );
}

function Where({ at }: { at: Snapshot | undefined }): JSX.Element {
  return (
    <output class="where" aria-label="Running line">
      {at?.function && <b>{at.function}()</b>}
      {at?.line && <PlaceLink {...at.line} />}
      {at && !at.line && !at.function && <span class="muted">code with no source</span>}
      {replaying.value && <span class="muted slow">Replaying…</span>}
    </output>
  );
}

function Marks(): JSX.Element {
  if (marks.value.length === 0) return <span class="muted hint">Click a line's number to mark its passes</span>;
  return (
    <ul class="marks" aria-label="Marked lines">
      {marks.value.map((line) => {
        const found = passes.value.get(keyOf(line));
        const times = found && `${found.complete ? "" : "first "}${counted(found.times.length, "time")}`;
        return (
          <li key={keyOf(line)} title={placeName(line)}>
            Line {line.line} <span class="muted">{times}</span>
            <IconButton icon="close" label={`Unmark ${placeName(line)}`} onClick={() => toggleMark(line)} />
          </li>
        );
      })}
    </ul>
  );
}

export function Debugger(): JSX.Element {
  const at = snapshot.value;
  const hasSource = openFile.value !== "";
  const isBinary = at !== undefined && at.listing.length > 0;
  return (
    <div class="debugger" aria-busy={replaying.value}>
      <div class="tools">
        <Steps name={isBinary ? "Instruction" : "Statement"} keys="F10" step={stepStatement} />
        {isBinary && hasSource && <Steps name="Line" step={stepLine} />}
        <Steps name="Pass" keys="F8" step={stepPass} />
        <Where at={at} />
        {(hasSource || marks.value.length > 0) && <Marks />}
      </div>
      {at && (
        <div class="debugger-body">
          {isBinary && hasSource && <Listing instructions={at.listing} />}
          <Variables rows={at.rows} file={at.line?.file} />
        </div>
      )}
    </div>
  );
}
