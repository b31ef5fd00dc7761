import { AdcEvents } from "./adc.ts";
import { ChipEvents } from "./chip.ts";
import { CpuEvents } from "./cpu.ts";

/** Everything that can be heard in a run. The models know nothing of who listens. */
export class Events {
  readonly adc: AdcEvents = new AdcEvents();
  readonly chip: ChipEvents = new ChipEvents();
  readonly cpu: CpuEvents = new CpuEvents();
}
