// Headers that answer to the names of TI's, each usable beside the firmware's own copies of the others.

import type { SourceFile } from "../../core/index.ts";
import { bitMasks, dmaConstants, epwmConstants, i2cConstants, macros, range } from "./constants.ts";
import { CPU_BASICS, PERIPHERALS, peripheralDeclarations } from "./peripherals.ts";
import { supportPrototypes, TIMING_MACROS } from "./support.ts";
import { defaultHandlers } from "./support-interrupts.ts";

export const BUILT_IN_FOLDER = "<built-in>";

export function builtInFile(name: string, text: string): SourceFile {
  return { path: `${BUILT_IN_FOLDER}/${name}`, text, builtIn: true };
}

function includes(...names: string[]): string {
  return names.map((name) => `#include "DSP2833x_${name}.h"`).join("\n");
}

function device(): string {
  const numbered = (name: string, last: number): string[] => range(1, last).map((n) => `${name}${n}`);
  const present = [
    ...[...numbered("EPWM", 6), ...numbered("ECAP", 6), ...numbered("EQEP", 2)],
    ...["ECANA", "ECANB", "MCBSPA", "MCBSPB", "SPIA", "SCIA", "SCIB", "SCIC", "I2CA"],
  ];
  return [
    macros({ TARGET: "1", DSP28_28335: "TARGET", DSP28_28334: "0", DSP28_28333: "0", DSP28_28332: "0" }),
    macros(Object.fromEntries(present.map((name) => [name, "1"])), "DSP28_"),
    CPU_BASICS,
    bitMasks("M_INT", 1, 14),
    macros({ M_DLOG: 0x4000, M_RTOS: 0x8000 }),
    bitMasks("BIT", 0, 15),
    includes(...PERIPHERALS.map(({ name }) => name)),
  ].join("\n");
}

/** Its guard has the value 1, which the libraries test. It also names timer periods, at 150 MHz. */
function libraryDevice(): string {
  const periods = [0.5, 1, 2, 5, 7.5, 10, 20, 50, 100, 500, 1000, 5000].map((ms) => [
    String(ms).replace(".", "_"),
    String(150_000 * ms),
  ]);
  return `${includes("Device")}
#undef DSP2833x_DEVICE_H
#define DSP2833x_DEVICE_H 1
${macros(Object.fromEntries(periods), "mSec")}`;
}

function examples(): string {
  const parts = { 28335: 0xef, 28334: 0xee, 28333: 0xea, 28332: 0xed, 28235: 0xe8, 28234: 0xe7, 28232: 0xe6 };
  return `${TIMING_MACROS}
${macros(parts, "PARTNO_")}
${includes("GlobalPrototypes", "EPwm_defines", "Dma_defines", "I2c_defines")}
#ifndef DSP28_BIOS
${includes("DefaultIsr")}
#endif`;
}

function prototypes(): string {
  const linkerSymbols = ["Ramfuncs", "Xintffuncs"].flatMap((section) =>
    ["LoadStart", "LoadEnd", "LoadSize", "RunStart"].map((measure) => section + measure),
  );
  return `${supportPrototypes()}
#define KickDog ServiceDog
extern Uint16 ${linkerSymbols.join(", ")};`;
}

function handlerPrototypes(): string {
  return [...defaultHandlers(), "INT_NOTUSED_ISR"].map((name) => `interrupt void ${name}(void);`).join("\n");
}

type Header = readonly [name: string, guard: string, body: () => string];

const HEADERS: readonly Header[] = [
  ["DSP28x_Project.h", "DSP28x_PROJECT_H", () => includes("Device", "Examples")],
  ["DSP2833x_Project.h", "DSP2833x_PROJECT_H", () => includes("Device", "Examples")],
  ["DSP2833x_Device.h", "DSP2833x_DEVICE_H", device],
  ["DSP2833x_Examples.h", "DSP2833x_EXAMPLES_H", examples],
  ["DSP2833x_GlobalPrototypes.h", "DSP2833x_GLOBALPROTOTYPES_H", prototypes],
  ["DSP2833x_DefaultIsr.h", "DSP2833x_DEFAULT_ISR_H", handlerPrototypes],
  ["DSP2833x_EPwm_defines.h", "DSP2833x_EPWM_DEFINES_H", epwmConstants],
  ["DSP2833x_Dma_defines.h", "DSP2833x_DMA_DEFINES_H", dmaConstants],
  ["DSP2833x_I2c_defines.h", "DSP2833x_I2C_DEFINES_H", i2cConstants],
  // The name that the motor-control and power libraries give to the device header.
  ["PeripheralHeaderIncludes.h", "PERIPHERAL_HEADER_INCLUDES_H", libraryDevice],
  ...PERIPHERALS.map((p): Header => [`DSP2833x_${p.name}.h`, `DSP2833x_${p.guard}_H`, () => peripheralDeclarations(p)]),
];

const made = new Map<Header, SourceFile>();

/** By file name, in any letter case. */
export function builtInHeader(fileName: string): SourceFile | undefined {
  const header = HEADERS.find(([name]) => name.toLowerCase() === fileName.toLowerCase());
  if (!header) return undefined;
  const [name, guard, body] = header;
  const file = made.get(header) ?? builtInFile(name, `#ifndef ${guard}\n#define ${guard}\n${body()}\n#endif\n`);
  made.set(header, file);
  return file;
}
