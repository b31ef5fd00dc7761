// Changing the plant for another.

import type { StockStage } from "../../src/plant/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";
import { change, workspace } from "./bench.ts";

export const NETLIST = /\.(cir|net|sp)$/i;

/** They name things of one netlist, and mean nothing in another. */
const CLEARED = { plant: undefined, stock: undefined, values: {}, params: [], gates: {}, sense: {}, probes: [] };

/** With none, there is no plant. */
export function chooseStock(stock: StockStage | undefined): void {
  change({ ...CLEARED, stock: stock?.name, probes: stock?.probes });
}

/** A newer copy of the same file keeps the settings, and replaces any edits of the old one. */
export function chooseNetlist(plant: string, files: Workspace["files"]): void {
  const { settings } = workspace.value;
  const { [plant]: _, ...edits } = settings.edits ?? {};
  change({ ...(settings.plant === plant ? {} : CLEARED), plant, edits }, files);
}
