// Acting on a finding: proving its fix, applying it or setting its flags, and taking that back.

import { computed, effect, signal } from "@preact/signals";
import { type Remote, wrap } from "comlink";
import { applyEdits, type Finding, type Flag } from "../../src/findings/index.ts";
import { EVERY_SETTING, fromTexts, overlay, type RunSettings } from "../../src/settings/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";
import type { Engine } from "../worker/engine.ts";
import { change, findings, outcome, stale, textOf, workspace } from "./bench.ts";
import { startWorker } from "./engine.ts";
import { reveal } from "./panels.ts";

/** Someone who is still typing has no use for a proof. */
const PAUSE_MS = 400;

const proofs = signal<{ readonly of: readonly Finding[]; readonly proved: readonly Finding[] } | undefined>(undefined);
const lastChange = signal<
  { readonly what: string; readonly before: RunSettings; readonly after: Workspace } | undefined
>(undefined);

/** The findings, each with its proof once that has come. */
export const provedFindings = computed(() =>
  proofs.value?.of === findings.value ? proofs.value.proved : findings.value,
);
/** What Undo would take back. Any other change ends that. */
export const undoable = computed(() =>
  lastChange.value?.after === workspace.value ? lastChange.value.what : undefined,
);

/** A proof repeats the run without a pause, so it has a worker of its own, which can be ended midway. */
let prover: { readonly worker: Worker; readonly engine: Remote<Engine> } | undefined;

function startProver(): NonNullable<typeof prover> {
  const worker = startWorker();
  return { worker, engine: wrap<Engine>(worker) };
}

effect(() => {
  const [given, report] = [findings.value, outcome.value?.run.report];
  const canProve = report?.cpu === "source" && !["interrupted", "compile-error"].includes(report.stop.reason);
  if (stale.value || !canProve || given.every(({ fix }) => fix === "")) return undefined;
  let isBusy = false;
  const timer = setTimeout(async () => {
    prover ??= startProver();
    isBusy = true;
    const proved = await prover.engine.prove(workspace.value).catch(() => []);
    isBusy = false;
    if (proved.length === given.length) proofs.value = { of: given, proved };
  }, PAUSE_MS);
  return () => {
    clearTimeout(timer);
    if (!isBusy) return;
    prover?.worker.terminate();
    prover = undefined;
  };
});

function changeUndoably(what: string, changes: RunSettings): void {
  const { settings } = workspace.value;
  const before = Object.fromEntries(Object.keys(changes).map((name) => [name, settings[name as keyof RunSettings]]));
  change(changes);
  lastChange.value = { what, before, after: workspace.value };
}

export function apply({ code, edits = [] }: Finding): void {
  const texts = [...new Set(edits.map(({ file }) => file))].map((file) => {
    const own = edits.filter((edit) => edit.file === file);
    return [file, applyEdits(textOf(file), own)];
  });
  changeUndoably(`The fix for ${code} was applied.`, {
    edits: { ...workspace.value.settings.edits, ...Object.fromEntries(texts) },
  });
  if (edits.length > 0) reveal(edits[0]);
}

export function setFlag({ flag, value }: Flag): void {
  const [name] = EVERY_SETTING.find(([, setting]) => setting.flag?.split(" ")[0] === flag) ?? [];
  if (!name) throw new Error(`${flag} is only for the command line.`);
  const joined = overlay(workspace.value.settings, { [name]: fromTexts(name, [value]) });
  changeUndoably(`${flag} ${value} was added to the settings.`, { [name]: joined[name] });
}

export function undo(): void {
  if (lastChange.value) change(lastChange.value.before);
}
