// What the stock stages are put together from.

export interface StockValue {
  readonly name: string;
  /** As the netlist has it. */
  readonly value: string;
  readonly unit: string;
  readonly help: string;
}

export interface StockStage {
  readonly name: string;
  readonly title: string;
  readonly netlist: string;
  readonly values: readonly StockValue[];
  /** The quantities that say most about it. */
  readonly probes: readonly string[];
}

/** By name: the value, its unit, and what it is. */
export type Values = Readonly<Record<string, readonly [value: string, unit: string, help: string]>>;

const SEMICONDUCTORS: Values = {
  ron: ["10m", "Ω", "a switch or diode that is on"],
  vf: ["0.7", "V", "a diode's forward voltage"],
};

export function stage(
  name: string,
  title: string,
  own: Values,
  probes: readonly string[],
  cards: readonly string[],
): StockStage {
  const values = Object.entries({ ...own, ...SEMICONDUCTORS }).map(([key, [value, unit, help]]) => ({
    name: key,
    value,
    unit,
    help,
  }));
  const netlist = [
    `* ${title}`,
    ...values.map((each) => `.param ${each.name}=${each.value} ; ${each.help}`),
    ...cards,
    ".model fet SW(RON={ron} ROFF=1Meg VT=1.5)",
    ".model diode D(RON={ron} ROFF=1Meg VFWD={vf})",
    "",
  ].join("\n");
  return { name, title, netlist, values, probes };
}

/** Two switches with their diodes, from `bus` to ground. Output A of the ePWM drives the upper and B the lower. */
export function leg(epwm: number, bus: string, middle: string): string[] {
  const [upper, lower] = [2 * epwm - 1, 2 * epwm];
  return [
    `S${upper} ${bus} ${middle} epwm${epwm}a 0 fet`,
    `S${lower} ${middle} 0 epwm${epwm}b 0 fet`,
    `D${upper} ${middle} ${bus} diode`,
    `D${lower} 0 ${middle} diode`,
  ];
}

/** A sensor's zero, for a quantity of either sign. */
export const MID_SCALE = "Vmid mid 0 1.5";
