import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Finding } from "../../src/findings/index.ts";
import { toFinding } from "../../src/findings/index.ts";
import { Editor } from "../editor/Editor.tsx";
import { Icon, IconButton } from "../parts/Icon.tsx";
import { type Line, Reveal } from "../parts/PlaceLink.tsx";
import { Splitter } from "../parts/Splitter.tsx";
import { Tabs } from "../parts/Tabs.tsx";
import { edit, filePaths, findings, message, openFile, outcome, problem, scope, slot, textOf } from "../state/bench.ts";
import { Findings } from "../views/Findings.tsx";
import { Header } from "./Header.tsx";
import { Inputs } from "./Inputs.tsx";
import { Instruments, keepWindowFrom } from "./Instruments.tsx";
import { Planner } from "./Planner.tsx";

const PANELS = ["Code", "Inputs", "Planner"] as const;
const panel = signal<(typeof PANELS)[number]>("Code");
const revealed = signal<Line | undefined>(undefined);

/** The findings, and the compiler's warnings in their shape. */
const annotations = computed((): Finding[] => [
  ...findings.value,
  ...(outcome.value?.run.report.compilerWarnings ?? []).map(
    (warning): Finding => ({
      ...toFinding({ code: "compile-error", message: "", why: "", fix: "" }),
      ...warning,
      severity: "note",
    }),
  ),
]);

function reveal(line: Line): void {
  panel.value = "Code";
  openFile.value = line.file;
  revealed.value = line;
}

function visit({ file, line, time }: Finding): void {
  if (file !== null && line !== null) reveal({ file, line });
  const shown = scope.value;
  if (time === null || !shown) return;
  if (time < shown.trace.from || time > shown.trace.to) keepWindowFrom(Math.max(0, time - 1e-4));
  else shown.visit(time);
}

function FileChooser(): JSX.Element {
  if (filePaths.value.length < 2) return <span class="muted">{openFile.value}</span>;
  return (
    <select
      aria-label="File"
      value={openFile.value}
      onChange={(event) => {
        openFile.value = event.currentTarget.value;
      }}
    >
      {filePaths.value.map((path) => (
        <option key={path}>{path}</option>
      ))}
    </select>
  );
}

function Code(): JSX.Element | null {
  const path = openFile.value;
  return path ? (
    <Editor
      key={slot.value}
      path={path}
      text={textOf(path)}
      findings={annotations.value}
      revealed={revealed.value}
      onChange={edit}
    />
  ) : null;
}

function Verdict(): JSX.Element {
  return (
    <section class="verdict" aria-label="Verdict" aria-live="polite">
      {problem.value ? (
        <p class="problem">
          <Icon name="error" /> {problem.value.problem}
        </p>
      ) : (
        outcome.value && <Findings findings={findings.value} onVisit={visit} />
      )}
    </section>
  );
}

function Message(): JSX.Element {
  const dismiss = (): void => {
    message.value = "";
  };
  return (
    <div role="status" class="message" hidden={message.value === ""}>
      {message.value}
      <IconButton icon="close" label="Dismiss" onClick={dismiss} />
    </div>
  );
}

export function Workbench(): JSX.Element {
  const showCode = (): void => {
    panel.value = "Code";
  };
  return (
    <Reveal.Provider value={reveal}>
      <Header />
      <main class="workbench">
        <div class="sources">
          <Tabs label="Set-up" names={PANELS} chosen={panel} aside={panel.value === "Code" && <FileChooser />}>
            {(name) => (
              <>
                <div class="keeps" hidden={name !== "Code"}>
                  <Code />
                </div>
                {name === "Inputs" && <Inputs />}
                {name === "Planner" && <Planner onDone={showCode} />}
              </>
            )}
          </Tabs>
          <Verdict />
        </div>
        <Splitter label="Width of the editor" upright />
        <Instruments />
      </main>
      <Message />
    </Reveal.Provider>
  );
}
