// How to start the ADC at another point of an ePWM's period.

import { prescale } from "../adc/index.ts";
import { type Cure, edit, together } from "./cures/cure.ts";
import { namingRegister } from "./cures/settings.ts";
import type { EpwmTrigger } from "./gate-edges.ts";
import { assign, epwm } from "./registers.ts";
import type { Run } from "./run.ts";
import { lines } from "./wording.ts";

const [UP, DOWN, UP_DOWN] = [0, 1, 2];
/** Of the period. Within this of zero or of the period's end, an up-down count needs no compare. */
const NEAR = 0.04;

/** The C that starts the ADC later than it starts now, by one of these times; the earlier in the list, the better. */
export function triggerLater(
  run: Run,
  { module, select }: EpwmTrigger,
  shifts: readonly number[],
): { cure: Cure; shift: number } | undefined {
  const { TBCTL, CMPA, CMPB, AQCTLA, AQCTLB } = epwm(module);
  const { period, compareA, compareB } = run.context.epwmCounts(module);
  const mode = run.get(TBCTL.CTRMODE);
  const tick = (prescale(run.get(TBCTL.HSPCLKDIV)) << run.get(TBCTL.CLKDIV)) / run.context.sysclk();
  const ticks = mode === UP_DOWN ? 2 * period : period + 1;
  const event = run.get(select);
  const count = [0, 0, period, 0, compareA, compareA, compareB, compareB][event];
  const falling = mode === DOWN || (mode === UP_DOWN && event > 3 && event % 2 === 1);
  const now = falling ? ticks - count : count;
  const places = shifts.map((shift) => (((now + Math.round(shift / tick)) % ticks) + ticks) % ticks);
  if (places.length === 0 || ticks < 2) return undefined;

  // It replaces the statement only where that sets nothing else.
  const site = run.writes.blame(select);
  const action = run.textAt(site).includes(select.name) ? "replace" : "after";
  const naming = action === "replace" ? new RegExp(select.name) : namingRegister(select.address);
  const added = (code: string): Cure => edit(action, run.context.place(site), code, undefined, naming);
  for (const [i, place] of mode === UP_DOWN ? places.entries() : []) {
    const end = Math.round(place / period) % 2;
    const isNear = Math.abs(place - period * Math.round(place / period)) < NEAR * ticks;
    if (isNear && event !== end + 1)
      return { cure: added(assign(select, end ? "ET_CTR_PRD" : "ET_CTR_ZERO")), shift: shifts[i] };
  }
  const [place] = places;
  const rising = mode === UP || (mode === UP_DOWN && place <= period);
  const acts = (names: readonly ("CAU" | "CAD" | "CBU" | "CBD")[]): boolean =>
    names.some((name) => run.get(AQCTLA[name]) !== 0 || run.get(AQCTLB[name]) !== 0);
  const spare = !acts(["CBU", "CBD"]) ? "B" : !acts(["CAU", "CAD"]) ? "A" : undefined;
  const value = rising ? place : ticks - place;
  if (!spare) {
    const fix = `// Both compares shape the outputs. Have a spare ePWM, in step with this one, start the ADC at ${value} counting ${rising ? "up" : "down"}.`;
    return { cure: { fix }, shift: shifts[0] };
  }
  const paths = { A: `${CMPA.path}.half.CMPA`, B: CMPB.path };
  const setUp = added(lines(`${paths[spare]} = ${value};`, assign(select, `ET_CTR${rising ? "U" : "D"}_CMP${spare}`)));
  const shaper = spare === "B" ? "A" : "B";
  if (mode === UP_DOWN || !acts([`C${shaper}U`, `C${shaper}D`])) return { cure: setUp, shift: shifts[0] };

  // The point is halfway between the other compare and one end of the count, less the ADC's delay.
  const duty = shaper === "A" ? compareA : compareB;
  const isBelow = value < duty;
  const extra = Math.round(value - (duty + (isBelow ? 0 : period)) / 2);
  const halfway = `${paths[shaper]} / 2 ${extra < 0 ? "-" : "+"} ${Math.abs(extra)}`;
  const formula = !isBelow
    ? `${paths[shaper]} / 2 + ${extra + (period >> 1)}`
    : extra < 0
      ? `${paths[shaper]} > ${-2 * extra} ? ${halfway} : 0`
      : halfway;
  const writer = run.writes.blame(shaper === "A" ? { ...CMPA, address: CMPA.address + 1 } : CMPB);
  const follows = edit(
    "after",
    run.context.place(writer),
    `${paths[spare]} = ${formula};`,
    `after each write to CMP${shaper}`,
  );
  return { cure: together(setUp, follows), shift: shifts[0] };
}
