// What is open, and its latest run. Every change is saved and run again.

import { batch, computed, signal } from "@preact/signals";
import { decodeText } from "../../src/core/index.ts";
import type { Finding } from "../../src/findings/index.ts";
import { resolvePath } from "../../src/project/index.ts";
import type { RunSettings } from "../../src/settings/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";
import { Scope } from "../timeline/scope.ts";
import type { Outcome, Problem } from "../worker/engine.ts";
import { engine, lastProgress } from "./engine.ts";
import { lastSlot, save } from "./storage.ts";

/** Typing reruns after this pause. */
const PAUSE_MS = 120;

export const slot = signal("");
export const workspace = signal<Workspace>({ format: 1, title: "", cwd: "/", files: {}, settings: {} });
/** The latest outcome, even if the firmware did not build. */
export const outcome = signal<Outcome | undefined>(undefined);
export const problem = signal<Problem | undefined>(undefined);
/** The latest run that got as far as running. */
export const scope = signal<Scope | undefined>(undefined);
export const openFile = signal("");
/** Where the timeline's window starts in a run too long to keep whole. */
const keepFrom = signal(0);
/** Where cursor 1 goes once the window has moved. */
let wantedMoment: number | undefined;
export const message = signal("");

const pending = signal(0);
export const isRunning = computed(() => pending.value !== 0);
/** From 0 to 1 while a run is under way. */
export const progress = computed(() =>
  pending.value === 0 ? undefined : lastProgress.value?.id === pending.value ? lastProgress.value.share : 0,
);

export const findings = computed((): readonly Finding[] =>
  problem.value ? [] : (outcome.value?.run.report.findings ?? []),
);
/** Whether the pictures are of an earlier state of the workspace. */
export const stale = computed(
  () => isRunning.value || problem.value !== undefined || outcome.value?.run !== scope.value?.run.value,
);

export const filePaths = computed((): string[] => {
  const built = outcome.value?.sources.map(({ path }) => path) ?? [];
  const { files, cwd, settings } = workspace.value;
  const held = Object.keys(files).filter((path) => cwd === "/" && /\.[ch]$/i.test(path) && files[path] !== null);
  const netlists = typeof settings.plant === "string" ? [settings.plant] : [];
  return [...new Set([...built, ...held, ...netlists.filter((path) => originalOf(path) !== undefined)])];
});

/** A file as it was opened. */
export function originalOf(path: string): Uint8Array | string | undefined {
  const { files, cwd } = workspace.value;
  return files[path] ?? files[resolvePath(cwd, path)] ?? undefined;
}

export function textOf(path: string): string {
  const content = workspace.value.settings.edits?.[path] ?? originalOf(path);
  if (content !== undefined) return decodeText(content);
  return outcome.value?.sources.find((source) => source.path === path)?.text ?? "";
}

export const editedPaths = computed((): string[] =>
  Object.keys(workspace.value.settings.edits ?? {}).filter(
    (path) => textOf(path) !== decodeText(originalOf(path) ?? ""),
  ),
);

let runs = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

function show(result: Outcome): void {
  outcome.value = result;
  problem.value = undefined;
  if (!filePaths.value.includes(openFile.value)) openFile.value = filePaths.value[0] ?? "";
  if (result.run.report.stop.reason === "compile-error") return;
  if (scope.value) scope.value.replace(result.run);
  else scope.value = new Scope(result.run);
  if (wantedMoment !== undefined) scope.value.visit(wantedMoment);
  wantedMoment = undefined;
}

export function rerun(afterMs: number = 0): void {
  const id = ++runs;
  pending.value = id;
  clearTimeout(timer);
  engine.cancel();
  timer = setTimeout(async () => {
    const result = await engine.run(id, workspace.value, keepFrom.value);
    if (!result || id !== runs) return;
    batch(() => {
      pending.value = 0;
      if ("problem" in result) problem.value = result;
      else show(result);
      openFile.value ||= filePaths.value[0] ?? "";
    });
  }, afterMs);
}

/** Ends the run under way, and shows what it has so far. */
export function stop(): void {
  engine.stop(pending.value);
}

/** Runs again, to keep the part of a long run that starts at `time`. */
export function keepWindowFrom(time: number): void {
  keepFrom.value = Math.max(0, time - 1e-4);
  wantedMoment = time > 0 ? time : undefined;
  rerun();
}

export function keep(): void {
  save(slot.value, workspace.value).catch(() => {
    message.value =
      "This browser does not let the page save, so edits will not survive a reload. Download the scenario to keep them.";
  });
}

export function open(name: string, opened: Workspace): void {
  batch(() => {
    slot.value = name;
    workspace.value = opened;
    outcome.value = undefined;
    problem.value = undefined;
    scope.value = undefined;
    // Of several, the run will say which holds main.
    openFile.value = filePaths.value.length === 1 ? filePaths.value[0] : "";
    keepFrom.value = 0;
  });
  lastSlot.set(name);
  rerun();
}

export function change(changes: RunSettings, files: Workspace["files"] = {}, afterMs: number = 0): void {
  const now = workspace.value;
  workspace.value = { ...now, files: { ...now.files, ...files }, settings: { ...now.settings, ...changes } };
  keep();
  rerun(afterMs);
}

export function edit(path: string, text: string): void {
  change({ edits: { ...workspace.value.settings.edits, [path]: text } }, {}, PAUSE_MS);
}

/** Shows what goes wrong in an action as a message. */
export async function trying(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    message.value = (error as Error).message;
  }
}
