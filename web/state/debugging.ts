// The debugger as the page sees it: the firmware at cursor 1, and the lines whose passes are marked.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { rowAt } from "../../src/analysis/index.ts";
import { isOn, type Line, type Passes, type Snapshot } from "../../src/debugger/index.ts";
import { placeName } from "../names.ts";
import { passLane } from "../timeline/chip-lanes.ts";
import { SAME_INSTANT } from "../timeline/lane.ts";
import type { Scope } from "../timeline/scope.ts";
import type { Move } from "../worker/debugging.ts";
import { keepWindowFrom, message, scope, slot, stale } from "./bench.ts";
import { engine } from "./engine.ts";
import { reveal, revealed, view } from "./panels.ts";

export const snapshot = signal<Snapshot | undefined>(undefined);
export const unfolded = signal<readonly string[]>([]);
export const marks = signal<readonly Line[]>([]);
/** By `keyOf`, for the run that is shown. */
export const passes = signal<ReadonlyMap<string, Passes>>(new Map());

const underWay = signal(0);
export const replaying = computed(() => underWay.value > 0);
const isOpen = computed(() => view.value === "Debugger" || view.value === "Registers");
/** After an edit, lines are no longer where the run had them. */
export const runningAt = computed(() => (isOpen.value && !stale.value ? snapshot.value : undefined));

export const keyOf = ({ file, line }: Line): string => `${line} ${file}`;

let queue: Promise<unknown> = Promise.resolve();
let seeks = 0;
/** The cursor's time, if the debugger is already there or on its way. */
let followed: number | undefined;
let counting = new Map<string, Promise<Passes | undefined>>();

async function waitFor<T>(work: Promise<T>): Promise<T | undefined> {
  underWay.value = underWay.peek() + 1;
  try {
    return await work;
  } catch (error) {
    message.value = (error as Error).message;
    return undefined;
  } finally {
    underWay.value = underWay.peek() - 1;
  }
}

/** What follows the debugger to where it gets. After an edit nothing does, so that typing is not disturbed. */
type Followers = "none" | "editor" | "editor and cursor";

function show(reached: Snapshot, followers: Followers): void {
  const shown = scope.value;
  batch(() => {
    snapshot.value = reached;
    const { line } = reached;
    if (followers !== "none" && line) reveal(line, followers !== "editor");
    if (followers !== "editor and cursor" || !shown) return;
    if (reached.time < shown.trace.from || reached.time > shown.trace.to) {
      keepWindowFrom(reached.time);
      return;
    }
    shown.place(shown.cursor, reached.time);
    followed = shown.cursor.value;
  });
}

/** Steps are made one after another. A seek takes the place of whatever has not been done yet. */
function ask(move: Move, followers: Followers = "editor and cursor"): void {
  if (move.kind === "seek" || move.kind === "register") {
    seeks++;
    engine.abandonMove();
  }
  const after = seeks;
  queue = queue.then(async () => {
    const reached = after === seeks && (await waitFor(engine.move(move, unfolded.value)));
    // While the cursor is dragged, a moment just passed is better to see than none.
    if (reached && (after === seeks || followers === "editor")) show(reached, followers);
  });
}

export function stepStatement(direction: 1 | -1): void {
  ask({ kind: "step", direction });
}

export function stepLine(direction: 1 | -1): void {
  ask({ kind: "line", direction });
}

export function goTo(time: number, line?: Line): void {
  ask({ kind: "seek", time, line });
}

export function goToRegisterWrite(write: Omit<Extract<Move, { kind: "register" }>, "kind">): void {
  ask({ kind: "register", ...write });
}

export function toggleFold(path: string): void {
  const open = unfolded.value;
  unfolded.value = open.includes(path) ? open.filter((other) => other !== path) : [...open, path];
  ask({ kind: "stay" }, "none");
}

function count(line: Line): Promise<Passes | undefined> {
  const [key, asked, trace] = [keyOf(line), counting, scope.peek()?.run.peek().trace];
  const counted =
    asked.get(key) ??
    waitFor(engine.passes(line, trace?.from ?? 0, trace?.to ?? 0)).then((found) => {
      if (found && asked === counting) passes.value = new Map(passes.value).set(key, found);
      return found;
    });
  asked.set(key, counted);
  return counted;
}

export function toggleMark(line: Line): void {
  const others = marks.value.filter((other) => !isOn(other, line));
  const isNew = others.length === marks.value.length;
  marks.value = isNew ? [...others, line] : others;
  if (isNew) view.value = "Debugger";
}

/** To the nearest pass of any marked line. With none, the running line is marked. */
export async function stepPass(direction: 1 | -1): Promise<void> {
  await queue;
  const running = snapshot.value?.line;
  if (marks.value.length === 0 && running) toggleMark(running);
  const found = await Promise.all(
    marks.value.map(async (line) => ({ line, times: (await count(line))?.times ?? new Float64Array() })),
  );
  const from = (scope.value?.cursor.value ?? 0) + direction * SAME_INSTANT;
  const [nearest] = found
    .map(({ line, times }) => ({ line, time: times[rowAt(times, from) + Number(direction > 0)] }))
    .filter(({ time }) => time !== undefined)
    .sort((a, b) => direction * (a.time - b.time));
  if (!nearest) {
    message.value = `There is no ${direction > 0 ? "later" : "earlier"} pass.`;
    return;
  }
  // The cursor goes at once, so that a second press starts from there.
  followed = nearest.time;
  scope.value?.jump(nearest.time);
  goTo(nearest.time, nearest.line);
}

/** A run looks at its traced variables only now and then. A replay finds each write. */
async function refineVariables(shown: Scope): Promise<void> {
  const { trace } = shown;
  if (trace.variables.size === 0) return;
  const exact = await engine.histories([...trace.variables.keys()], trace.to).catch(() => undefined);
  if (exact && shown.trace === trace) shown.exactVariables.value = exact;
}

effect(() => {
  slot.value;
  batch(() => {
    revealed.value = undefined;
    marks.value = [];
    unfolded.value = [];
    snapshot.value = undefined;
  });
});

const shownRun = computed(() => scope.value?.run.value);
let known = shownRun.peek();

effect(() => {
  const [shown, run] = [scope.value, shownRun.value];
  const isRerun = run !== known && known !== undefined;
  if (run !== known) {
    [known, followed, counting] = [run, undefined, new Map()];
    passes.value = new Map();
    if (shown) untracked(() => refineVariables(shown));
  }
  if (!shown || stale.value) return;
  for (const line of marks.value) untracked(() => count(line));
  if (!isOpen.value || shown.cursor.value === followed) return;
  followed = shown.cursor.value;
  ask({ kind: "seek", time: followed }, isRerun || view.value !== "Debugger" ? "none" : "editor");
});

effect(() => {
  const lanes = marks.value.flatMap((line) => {
    const found = passes.value.get(keyOf(line));
    return found ? [passLane(placeName(line), found.times)] : [];
  });
  if (scope.value && !stale.value) scope.value.passLanes.value = lanes;
});
