// How the user has laid the curves out: which share a lane, and the scale and unit of each.

import { type Signal, signal } from "@preact/signals";
import type { Span } from "../drawing/span.ts";
import type { Curve } from "./curves.ts";

export interface Look {
  /** Curves with the same one are overlaid. */
  readonly lane: string;
  readonly unit: string;
  /** Each end that is absent is fitted to what is in view. */
  readonly scale: Partial<Span>;
}

export type Layout = "Stacked" | "Overlaid";

export class Arrangement {
  private readonly looks: Signal<ReadonlyMap<string, Partial<Look>>> = signal(new Map());
  private separations: number = 0;

  /** Until the user chooses, the pins share a lane and so do the codes. */
  lookOf({ id, family, unit, usual }: Curve): Look {
    const lane = family === "Pins" || family === "Codes" ? family : id;
    return { lane, unit, scale: usual ?? {}, ...this.looks.value.get(id) };
  }

  change({ id }: Curve, look: Partial<Look>): void {
    this.looks.value = new Map(this.looks.value).set(id, { ...this.looks.value.get(id), ...look });
  }

  /** In a lane that no other curve is in. */
  separate(curve: Curve): void {
    this.change(curve, { lane: `${curve.id} ${this.separations++}` });
  }

  layOut(curves: readonly Curve[], layout: Layout): void {
    for (const curve of curves) this.change(curve, { lane: layout === "Stacked" ? curve.id : layout });
  }
}
