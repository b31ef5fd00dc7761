import { signal } from "@preact/signals";
import { wrap } from "comlink";
import type { Engine, Progress } from "../worker/engine.ts";

export function startWorker(): Worker {
  return new Worker(new URL("../worker/engine.ts", import.meta.url), { type: "module" });
}

const worker = startWorker();

export const engine = wrap<Engine>(worker);
export const lastProgress = signal<Progress | undefined>(undefined);

worker.addEventListener("message", ({ data }: MessageEvent<{ progress?: Progress }>) => {
  if (data.progress) lastProgress.value = data.progress;
});
