// The functions that hand pins to peripherals, and the set-up functions that can do nothing here.

import { GPIO_CTRL_REGS } from "../../registers/index.ts";
import { range } from "./constants.ts";
import { routine, type Support, unlocked } from "./support-item.ts";

const ASYNCHRONOUS = 3;

type Pin = readonly [gpio: number, mux: number, qualifier?: number];

function connect(pins: readonly Pin[]): string {
  const statements = pins.flatMap(([gpio, mux, qualifier]) => {
    const port = `GpioCtrlRegs.GP${gpio < 32 ? "A" : "B"}`;
    const half = gpio % 32 < 16 ? 1 : 2;
    const set = (register: string, value: number): string => `${port}${register}.bit.GPIO${gpio} = ${value};`;
    return [set("PUD", 0), qualifier === undefined ? "" : set(`QSEL${half}`, qualifier), set(`MUX${half}`, mux)];
  });
  return statements.join("\n");
}

const input = (gpio: number, mux: number): Pin => [gpio, mux, ASYNCHRONOUS];

function pinGroups(): Record<string, readonly Pin[]> {
  const epwms = range(1, 6).map((n) => [`EPwm${n}`, [2 * n - 2, 2 * n - 1].map((gpio) => [gpio, 1])]);
  return {
    ...Object.fromEntries(epwms),
    Tz: range(12, 17).map((gpio) => input(gpio, gpio < 16 ? 1 : 3)),
    Scia: [input(28, 1), [29, 1]],
    Scib: [input(19, 2), [18, 2]],
    Scic: [input(62, 1), [63, 1]],
    Spia: range(16, 19).map((gpio) => input(gpio, 1)),
    ECap1: [[24, 1, 0]],
    ECap2: [[7, 3, 0]],
    ECap3: [[9, 3, 0]],
    ECap4: [[11, 3, 0]],
    ECap5: [[3, 2, 0]],
    ECap6: [[1, 2, 0]],
    EQep1: range(20, 23).map((gpio) => [gpio, 1, 0]),
    EQep2: range(24, 27).map((gpio) => [gpio, 2, 0]),
    I2C: [input(32, 1), input(33, 1)],
    ECana: [input(30, 1), [31, 1]],
    ECanb: [input(10, 2), [8, 2]],
  };
}

function hollowNames(): string[] {
  const mcbsp = ["", "Gpio", ...[8, 12, 16, 20, 24, 32].map((bits) => `${bits}bit`)];
  return [
    ...["ECan", "ECana", "ECanb", "Xintf16Gpio", "Xintf32Gpio", "Mcbsp", "McbspGpio"],
    ...mcbsp.flatMap((ending) => [`Mcbspa${ending}`, `Mcbspb${ending}`]),
  ];
}

export function pinSupport(): Support[] {
  const together = (name: string, parts: readonly (string | number)[]): Support =>
    routine(`Init${name}Gpio`, parts.map((part) => `Init${name}${part}Gpio();`).join("\n"));
  const cleared = Object.keys(GPIO_CTRL_REGS.members).filter((name) => /MUX|DIR|QSEL|PUD/.test(name));
  const syncPins: Pin[] = [
    [6, 2, 0],
    [33, 2],
  ];
  return [
    routine("InitGpio", unlocked(cleared.map((name) => `GpioCtrlRegs.${name}.all = 0;`).join("\n"))),
    ...Object.entries(pinGroups()).map(([name, pins]) => routine(`Init${name}Gpio`, unlocked(connect(pins)))),
    // TI's version leaves EALLOW open, and firmware may lean on that without knowing.
    routine("InitEPwmSyncGpio", `EALLOW;\n${connect(syncPins)}`, { advertised: false }),
    together("EPwm", range(1, 6)),
    together("Sci", ["a", "b", "c"]),
    together("Spi", ["a"]),
    together("ECap", range(1, 6)),
    together("EQep", [1, 2]),
    together("ECan", ["a", "b"]),
    ...["EPwm", "Sci", "Spi", "ECap", "EQep"].map((name) => routine(`Init${name}`, "")),
    ...hollowNames().map((name) => routine(`Init${name}`, "", { hollow: true })),
    routine("InitXintf", "", { hollow: true, advertised: false }),
    routine("delay_loop", "volatile long turns;\nfor (turns = 0; turns < 90; turns++) {}"),
  ];
}
