// The CPU's registers, in one array that translated code and the rest of the CPU share.

const each = (name: (n: number) => string): string[] => Array.from({ length: 8 }, (_, n) => name(n));

/** What firmware can see. Each flag has a slot, and MODES has the bits of ST1 that do nothing here. */
// biome-ignore format: one group a line
const STATE = [
  "ACC", "P", "XT", ...each((n) => `XAR${n}`), "SP", "DP", "RPC", "DBGIER",
  "N", "Z", "C", "V", "TC", "SXM", "OVM", "OVC", "PM", "ARP", "SPA", "MODES",
  ...each((n) => `R${n}H`), "STF", "RB", ...each((n) => `SHADOW${n}`), "SHADOW_STF",
];

/**
 * Times, in cycles from the clock's origin: the CPU's own, when each pointer and the peripheral frames can next be used
 * without a stall, and when the last fetch arrived.
 */
const TIMES = ["TIME", ...each((n) => `READY${n}`), "READYDP", "READYSP", "READYBUS", "FETCHED"];

/**
 * LIMIT is the time at which translated code must come back. It leaves addresses from TOP up to the bus. DEPTH counts
 * the handlers under way, and LOOPING is set once the main program is in an endless loop. FROZEN counts the cycles
 * that reads have waited for a block of RAM.
 */
const CONTROL = ["LIMIT", "TOP", "STACK_END", "DEPTH", "LOOPING", "FROZEN"];

const NAMES = [...STATE, ...TIMES, ...CONTROL];

/** Where each register is in the array. */
export const SLOT: Readonly<Record<string, number>> = Object.fromEntries(NAMES.map((name, i) => [name, i]));
export const STATE_SLOTS = STATE.length;
export const TIME_SLOTS: readonly number[] = TIMES.map((name) => SLOT[name]);

export function newRegisters(): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * NAMES.length));
}

/** The JavaScript for each name in an instruction's meaning. R is the array, and H the same in halves. */
export function registerCode(): Map<string, string> {
  const halves = (low: string, high: string, whole: string): [string, string][] => [
    [low, `H[${2 * SLOT[whole]}]`],
    [high, `H[${2 * SLOT[whole] + 1}]`],
  ];
  return new Map([
    ...NAMES.map((name): [string, string] => [name, `R[${SLOT[name]}]`]),
    ...halves("AL", "AH", "ACC"),
    ...halves("PL", "PH", "P"),
    ...halves("TL", "T", "XT"),
    ...each(String).flatMap((n) => halves(`AR${n}`, `AR${n}H`, `XAR${n}`)),
    ...["SP", "DP"].map((name) => halves(name, "", name)[0]),
    ["XARP", `R[${SLOT.XAR0}+R[${SLOT.ARP}]]`],
    ["READYP", `R[${SLOT.READY0}+R[${SLOT.ARP}]]`],
  ]);
}
