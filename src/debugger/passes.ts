// Every time that some lines run.

import { NEVER, type Place, type Site } from "../core/index.ts";
import type { Tracer } from "../cpu/index.ts";

export type Line = Pick<Place, "file" | "line">;

export const isOn = (place: Line | undefined, { file, line }: Line): boolean =>
  place?.line === line && place.file === file;

export interface Passes {
  /** In seconds. */
  readonly times: Float64Array;
  /** False if there were more than are kept. */
  readonly complete: boolean;
}

const MOST_PASSES = 2 ** 21;

export class PassCounter implements Tracer {
  readonly cycles: number[] = [];
  /** Passes before this cycle are not kept. */
  from: number = Number.POSITIVE_INFINITY;
  private readonly known: Map<Site, boolean> = new Map();
  private latest: number = 0;

  constructor(private readonly isWanted: (site: Site) => boolean) {}

  get full(): boolean {
    return this.cycles.length >= MOST_PASSES;
  }

  step(site: Site, cycle: number, _frame: number, starts: boolean): void {
    const { cycles } = this;
    // As in the journal, so that both give a pass the same time.
    if (cycle < this.latest) for (let i = cycles.length - 1; i >= 0 && cycles[i] > cycle; i--) cycles[i] = cycle;
    this.latest = cycle;
    if (!starts) return;
    let wanted = this.known.get(site);
    if (wanted === undefined) {
      wanted = this.isWanted(site);
      this.known.set(site, wanted);
    }
    if (wanted && cycle >= this.from) cycles.push(cycle);
  }

  skipUntil(since: number): number {
    return (this.cycles.at(-1) ?? -1) >= since ? 0 : NEVER;
  }

  wrote(): void {}

  held(): void {}
}
