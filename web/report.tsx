// The page that `run --html` writes, made of the workbench's own views.

import "./styles/theme.css";
import "./styles/views.css";
import "./styles/report.css";
import { type ComponentChildren, type JSX, render } from "preact";
import { unpack } from "../src/analysis/index.ts";
import type { Finding } from "../src/findings/index.ts";
import type { SavedReport } from "../src/report/index.ts";
import { Sequencer } from "./chip/Sequencer.tsx";
import { Icon } from "./parts/Icon.tsx";
import { Histogram, Spectrum } from "./plots/Plots.tsx";
import { Scope } from "./timeline/scope.ts";
import { Timeline } from "./timeline/Timeline.tsx";
import { Findings } from "./views/Findings.tsx";
import { Notes } from "./views/Notes.tsx";
import { Results } from "./views/Results.tsx";
import { keptWindow, Summary } from "./views/Summary.tsx";

const { title, run } = unpack<SavedReport>(document.getElementById("run")?.textContent ?? "");
const { report } = run;
const scope = new Scope(run);

function Part({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <section id={name}>
      <h2>{name}</h2>
      <div class="card">{children}</div>
    </section>
  );
}

function visit({ time }: Finding): void {
  if (time === null) return;
  scope.visit(time);
  document.getElementById("Timeline")?.scrollIntoView();
}

function Page(): JSX.Element {
  const { chip, seed } = report.board;
  return (
    <main class="report">
      <h1>
        <Icon name="logo" /> {title}
      </h1>
      <p class="muted">
        Simulated by adc2833x on {chip === "ideal" ? "an ideal chip" : `a ${chip} chip, seed ${seed}`}. Peripherals are
        cycle-exact;{" "}
        {report.binary
          ? `CPU time is counted from the instructions of ${report.binary.file}.`
          : "CPU time is an estimate."}{" "}
        {keptWindow(run)}
      </p>
      <div class="card">
        <Summary report={report} />
      </div>
      <Part name="Findings">
        <Findings findings={report.findings} report={report} standsAlone onVisit={visit} />
      </Part>
      <Part name="Results">
        <Results report={report} />
      </Part>
      <Part name="Timeline">
        <Timeline scope={scope} />
      </Part>
      <Part name="Sequencer">
        <Sequencer scope={scope} />
      </Part>
      <Part name="Histogram">
        <Histogram scope={scope} />
      </Part>
      <Part name="Spectrum">
        <Spectrum scope={scope} />
      </Part>
      <Part name="Notes">
        <Notes report={report} />
      </Part>
    </main>
  );
}

document.title = `${title}: adc2833x report`;
render(<Page />, document.body);
