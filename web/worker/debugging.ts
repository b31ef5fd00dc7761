// The debugger of the latest run.

import { Debugger, type History, type Line, type Passes, type Snapshot, type Work } from "../../src/debugger/index.ts";
import type { SimulationOptions } from "../../src/simulation/index.ts";
import { inSlices } from "./slices.ts";

export type Move =
  | { readonly kind: "stay" }
  | { readonly kind: "step" | "line"; readonly direction: 1 | -1 }
  | { readonly kind: "seek"; readonly time: number; readonly line?: Line }
  /** To the last write of these bits before `time`. The trace knows its line, and a time not after it. */
  | {
      readonly kind: "register";
      readonly time: number;
      readonly address: number;
      readonly mask: number;
      readonly line: Line;
      readonly since: number;
    };

const HISTORY_MS = 10_000;

let run: Debugger | undefined;
let moves = 0;

export function debugRun(options: SimulationOptions, end: number): void {
  run = new Debugger(options, end);
  moves++;
}

function* make(debugging: Debugger, move: Move, unfolded: readonly string[]): Work<Snapshot> {
  if (move.kind === "step") yield* debugging.step(move.direction);
  else if (move.kind === "line") yield* debugging.stepLine(move.direction);
  else if (move.kind === "seek") yield* debugging.seek(move.time, move.line);
  else if (move.kind === "register") {
    yield* debugging.seek(move.time);
    yield* debugging.seek(Math.max(move.since, debugging.registerWrite(move.address, move.mask) ?? 0), move.line);
  }
  return debugging.snapshot(unfolded);
}

export const debugging = {
  async move(move: Move, unfolded: readonly string[]): Promise<Snapshot | undefined> {
    const id = ++moves;
    return run && inSlices(make(run, move, unfolded), () => moves === id);
  },
  /** Gives up a move that is under way. Only a seek may follow. */
  abandonMove(): void {
    moves++;
  },
  /** Nothing if it would take long. */
  async histories(names: readonly string[], to: number): Promise<Map<string, History> | undefined> {
    const [asked, deadline] = [run, performance.now() + HISTORY_MS];
    return asked && inSlices(asked.histories(names, to), () => run === asked && performance.now() < deadline);
  },
  async passes(line: Line, from: number, to: number): Promise<Passes | undefined> {
    const asked = run;
    return asked && inSlices(asked.passes(line, from, to), () => run === asked);
  },
};
