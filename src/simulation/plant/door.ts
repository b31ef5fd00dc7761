// The way to the plant's code. The bundled command line has lazy-door.ts in its place.

import type { RunSettings } from "../../settings/index.ts";

export { PlantRig } from "./rig.ts";

/** The command line awaits this before it makes a `Simulation`. Here all is loaded already. */
export async function loadPlant(_settings: RunSettings): Promise<void> {}
