// A binary's instructions around the one that runs, with the cycles that each really took.

import type { Site } from "../core/index.ts";
import type { ListedInstruction, TracedProgram } from "../cpu/index.ts";
import type { Journal } from "./journal.ts";

export interface Instruction extends ListedInstruction {
  readonly running: boolean;
  /** With stalls and wait states. Absent if it did not run near this moment. */
  readonly cycles: number | undefined;
}

const NEARBY_STEPS = 4096;
const NEARBY_INSTRUCTIONS = 200;

/**
 * Of each site: the least of the passes that went on to where its nearest pass did. So a branch counts as it was taken
 * then, and the passes of a wait that were skipped do not count.
 */
function cyclesNear(journal: Journal, step: number): Map<Site, { next: Site; cycles: number }> {
  const took = new Map<Site, { next: Site; cycles: number }>();
  for (let away = 0; away < NEARBY_STEPS; away++) {
    for (const each of [step + away, step - away]) {
      if (each < journal.oldest || each + 1 >= journal.steps || journal.isInterrupted(each)) continue;
      const [site, next] = [journal.siteOf(each), journal.siteOf(each + 1)];
      const cycles = journal.cycleOf(each + 1) - journal.cycleOf(each);
      const known = took.get(site);
      if (!known || (known.next === next && cycles < known.cycles)) took.set(site, { next, cycles });
    }
  }
  return took;
}

export function listingAt(program: TracedProgram, journal: Journal, step: number): Instruction[] {
  const running = journal.siteOf(step);
  const listed = program.listing?.(running);
  if (!listed) return [];
  const took = cyclesNear(journal, step);
  const middle = listed.findIndex(({ site }) => site === running);
  return listed
    .slice(Math.max(0, middle - NEARBY_INSTRUCTIONS), middle + NEARBY_INSTRUCTIONS)
    .map((each) => ({ ...each, running: each.site === running, cycles: took.get(each.site)?.cycles }));
}
