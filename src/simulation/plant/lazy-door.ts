// Stands in for door.ts in the bundled command line, so that a run without a plant does not load the solver.

import type { RunSettings } from "../../settings/index.ts";
import type * as Rig from "./rig.ts";

export let PlantRig: typeof Rig.PlantRig;

export async function loadPlant({ plant, stock }: RunSettings): Promise<void> {
  if (plant !== undefined || stock !== undefined) ({ PlantRig } = await import("./rig.ts"));
}
