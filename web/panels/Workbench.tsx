import { computed } from "@preact/signals";
import type { JSX } from "preact";
import type { Finding } from "../../src/findings/index.ts";
import { toFinding } from "../../src/findings/index.ts";
import { Listing } from "../debugger/Listing.tsx";
import { Editor } from "../editor/Editor.tsx";
import { baseName } from "../names.ts";
import { IconButton } from "../parts/Icon.tsx";
import { Splitter } from "../parts/Splitter.tsx";
import { Tabs } from "../parts/Tabs.tsx";
import { edit, editedPaths, filePaths, findings, message, openFile, outcome, slot, textOf } from "../state/bench.ts";
import { marks, runningAt, toggleMark } from "../state/debugging.ts";
import { PANELS, panel, revealed, view } from "../state/panels.ts";
import { Decoder } from "./Decoder.tsx";
import { Header } from "./Header.tsx";
import { Inputs } from "./Inputs.tsx";
import { Instruments } from "./Instruments.tsx";
import { Planner } from "./Planner.tsx";
import { Settings } from "./Settings.tsx";
import { Verdict } from "./Verdict.tsx";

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

function FileChooser(): JSX.Element {
  const isEdited = (path: string): boolean => editedPaths.value.includes(path);
  const names = filePaths.value.map(baseName);
  const shortName = (path: string): string =>
    names.indexOf(baseName(path)) === names.lastIndexOf(baseName(path)) ? baseName(path) : path;
  const label = (path: string): string => `${isEdited(path) ? "● " : ""}${shortName(path)}`;
  const title = `${openFile.value}${isEdited(openFile.value) ? ": edited here, and not saved to your disk" : ""}`;
  if (filePaths.value.length < 2)
    return (
      <span class="file muted" title={title}>
        {label(openFile.value)}
      </span>
    );
  return (
    <select
      class="file"
      aria-label="File"
      title={title}
      value={openFile.value}
      onChange={(event) => {
        openFile.value = event.currentTarget.value;
      }}
    >
      {filePaths.value.map((path) => (
        <option key={path} value={path}>
          {label(path)}
        </option>
      ))}
    </select>
  );
}

function moveMarks(file: string, lines: readonly number[]): void {
  const others = marks.value.filter((mark) => mark.file !== file);
  if (others.length < marks.value.length) marks.value = [...others, ...lines.map((line) => ({ file, line }))];
}

function WithoutSource(): JSX.Element {
  if (runningAt.value) return <Listing instructions={runningAt.value.listing} />;
  const openDebugger = (): void => {
    view.value = "Debugger";
  };
  return (
    <div class="empty">
      <p>This program came without its sources. Drop its project's folder to see them.</p>
      <button type="button" class="link" onClick={openDebugger}>
        Show its instructions
      </button>
    </div>
  );
}

function LinkedProgram(): JSX.Element | null {
  const binary = outcome.value?.run.report.binary;
  if (!binary || openFile.value === "") return null;
  return (
    <p class="notice" title={binary.file}>
      {baseName(binary.file)} is what runs{binary.reason && `, since the source needs ${binary.reason}`}. An edit here
      does not change it.
    </p>
  );
}

function Code(): JSX.Element | null {
  const path = openFile.value;
  if (!path) return outcome.value?.run.report.cpu === "binary" ? <WithoutSource /> : null;
  const running = runningAt.value?.line?.file === path ? runningAt.value.line.line : undefined;
  return (
    <Editor
      key={slot.value}
      path={path}
      text={textOf(path)}
      findings={annotations.value}
      revealed={revealed.value}
      debugLines={{ running, marked: marks.value.flatMap(({ file, line }) => (file === path ? line : [])) }}
      onChange={edit}
      onToggleMark={toggleMark}
      onMarksMoved={moveMarks}
    />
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
    <>
      <Header />
      <main class="workbench">
        <div class="sources">
          <Tabs label="Set-up" names={PANELS} chosen={panel} aside={panel.value === "Code" && <FileChooser />}>
            {(name) => (
              <>
                <div class="keeps" hidden={name !== "Code"}>
                  <LinkedProgram />
                  <Code />
                </div>
                {name === "Inputs" && <Inputs />}
                {name === "Settings" && <Settings />}
                {name === "Decode" && <Decoder />}
                {name === "Planner" && <Planner onDone={showCode} />}
              </>
            )}
          </Tabs>
          {panel.value !== "Decode" && <Verdict />}
        </div>
        <Splitter label="Width of the editor" upright />
        <Instruments />
      </main>
      <Message />
    </>
  );
}
