// Long work is done in slices, so that the page's next message gets in between.

export const SLICE_MS = 15;

const breathing = new MessageChannel();

/** A timer would add 4 ms each time. */
export function breathe(): Promise<unknown> {
  return new Promise((resume) => {
    breathing.port1.addEventListener("message", resume, { once: true });
    breathing.port1.start();
    breathing.port2.postMessage(0);
  });
}

/** Gives nothing if the result is no longer wanted. */
export async function inSlices<T>(work: Generator<unknown, T>, isWanted: () => boolean): Promise<T | undefined> {
  for (let deadline = performance.now() + SLICE_MS; ; ) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await breathe();
    if (!isWanted()) return undefined;
    deadline = performance.now() + SLICE_MS;
  }
}
