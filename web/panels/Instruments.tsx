// The right half of the workbench: the summary, the timeline and the views below it.

import type { JSX } from "preact";
import { Registers } from "../chip/Registers.tsx";
import { Sequencer } from "../chip/Sequencer.tsx";
import { Debugger } from "../debugger/Debugger.tsx";
import { IconButton } from "../parts/Icon.tsx";
import { Splitter } from "../parts/Splitter.tsx";
import { Tabs } from "../parts/Tabs.tsx";
import { Histogram, Spectrum } from "../plots/Plots.tsx";
import { isRunning, keepWindowFrom, scope, stale } from "../state/bench.ts";
import { VIEWS, view } from "../state/panels.ts";
import type { Scope } from "../timeline/scope.ts";
import { Timeline } from "../timeline/Timeline.tsx";
import { Notes, notesOf } from "../views/Notes.tsx";
import { Results } from "../views/Results.tsx";
import { keptWindow, Summary } from "../views/Summary.tsx";
import { TraceAdder } from "./TraceAdder.tsx";

const CONTENTS: Readonly<Record<(typeof VIEWS)[number], (shown: Scope) => JSX.Element>> = {
  Results: (shown) => <Results report={shown.run.value.report} />,
  Debugger: () => <Debugger />,
  Registers: (shown) => <Registers scope={shown} />,
  Sequencer: (shown) => <Sequencer scope={shown} />,
  Histogram: (shown) => <Histogram scope={shown} />,
  Spectrum: (shown) => <Spectrum scope={shown} />,
  Notes: (shown) => <Notes report={shown.run.value.report} />,
};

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
      <p class="empty instruments">{isRunning.value ? "Running…" : "The pictures appear once the firmware runs."}</p>
    );
  const close = (): void => {
    view.value = undefined;
  };
  const { report } = shown.run.value;
  const notes = notesOf(report).length + Number(report.output !== "");
  return (
    <div
      class={stale.value ? "instruments stale" : "instruments"}
      data-view={view.value ?? "none"}
      aria-busy={isRunning.value}
    >
      <div class="upper">
        {stale.value && !isRunning.value && (
          <p class="notice">These pictures are of the last run that could be made.</p>
        )}
        <Summary report={report} />
        <KeptWindow shown={shown} />
        <Timeline scope={shown}>
          <TraceAdder />
        </Timeline>
      </div>
      <Splitter label="Height of the timeline" upright={false} />
      <Tabs
        label="Views"
        names={VIEWS}
        chosen={view}
        counts={{ Notes: notes }}
        aside={view.value && <IconButton icon="close" label="Close this view" onClick={close} />}
      >
        {(name) => CONTENTS[name](shown)}
      </Tabs>
    </div>
  );
}
