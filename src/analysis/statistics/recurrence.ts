// A rate must not be shown as if it had held all run when it stopped.

/** This many periods of silence are a stop, not jitter. */
const SILENT_PERIODS = 3;

/** The time of the last of `count` events if they had stopped by `now`, else null. `now` is infinite if nothing more can happen. */
export function stoppedAt(count: number, first: number, last: number, now: number): number | null {
  return count > 1 && now - last > (SILENT_PERIODS * (last - first)) / (count - 1) ? Number(last.toPrecision(9)) : null;
}
