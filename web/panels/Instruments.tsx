// The right half of the workbench: the summary, the timeline and the views below it.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { Registers } from "../chip/Registers.tsx";
import { Sequencer } from "../chip/Sequencer.tsx";
import { Splitter } from "../parts/Splitter.tsx";
import { Tabs } from "../parts/Tabs.tsx";
import { Codes, Histogram, Spectrum, Variables } from "../plots/Plots.tsx";
import { change, keepFrom, outcome, progress, rerun, scope, stale, workspace } from "../state/bench.ts";
import type { Scope } from "../timeline/scope.ts";
import { Timeline } from "../timeline/Timeline.tsx";
import { keptWindow, Notes, Results, Summary } from "../views/Summary.tsx";

function WatchChooser(): JSX.Element {
  const { watch = [] } = workspace.value.settings;
  const toggle = (select: HTMLSelectElement): void => {
    const name = select.value;
    select.value = "";
    change({ watch: watch.includes(name) ? watch.filter((other) => other !== name) : [...watch, name] });
  };
  return (
    <select aria-label="Watch a variable" value="" onChange={(event) => toggle(event.currentTarget)}>
      <option value="">Watch…</option>
      {[...new Set([...watch, ...(outcome.value?.variables ?? [])])].map((name) => (
        <option key={name} value={name}>
          {watch.includes(name) ? `Stop watching ${name}` : name}
        </option>
      ))}
    </select>
  );
}

const VIEWS = {
  Sequencer: (shown: Scope) => <Sequencer scope={shown} />,
  Registers: (shown: Scope) => <Registers scope={shown} />,
  Results: (shown: Scope) => <Results report={shown.run.value.report} />,
  Codes: (shown: Scope) => <Codes scope={shown} />,
  Variables: (shown: Scope) => (
    <Variables scope={shown}>
      <WatchChooser />
    </Variables>
  ),
  Histogram: (shown: Scope) => <Histogram scope={shown} />,
  Spectrum: (shown: Scope) => <Spectrum scope={shown} />,
  Notes: (shown: Scope) => <Notes report={shown.run.value.report} />,
} satisfies Record<string, (shown: Scope) => JSX.Element>;

type View = keyof typeof VIEWS;
const view = signal<View>("Sequencer");

export function keepWindowFrom(time: number): void {
  keepFrom.value = time;
  rerun();
}

function KeptWindow({ shown }: { shown: Scope }): JSX.Element | null {
  const text = keptWindow(shown.run.value);
  const { from, to, end } = shown.trace;
  if (!text) return null;
  return (
    <p class="notice">
      {text}
      {from > 0 && (
        <button type="button" class="link" onClick={() => keepWindowFrom(0)}>
          Show the start
        </button>
      )}
      {to < end && (
        <button type="button" class="link" onClick={() => keepWindowFrom(to)}>
          Show what follows
        </button>
      )}
    </p>
  );
}

export function Instruments(): JSX.Element {
  const shown = scope.value;
  if (!shown)
    return (
      <p class="empty instruments">
        {progress.value === undefined ? "The pictures appear once the firmware runs." : "Running…"}
      </p>
    );
  const { report } = shown.run.value;
  const notes = report.notes.length + report.compilerWarnings.length;
  const aside = notes > 0 && view.value !== "Notes" && <span class="muted">{notes} under Notes</span>;
  return (
    <div class={stale.value ? "instruments stale" : "instruments"}>
      <div class="upper">
        {stale.value && <p class="notice">These pictures are of the last run that could be made.</p>}
        <Summary report={report} />
        <KeptWindow shown={shown} />
        <Timeline scope={shown} />
      </div>
      <Splitter label="Height of the timeline" upright={false} />
      <Tabs label="Views" names={Object.keys(VIEWS) as View[]} chosen={view} aside={aside}>
        {(name) => VIEWS[name](shown)}
      </Tabs>
    </div>
  );
}
