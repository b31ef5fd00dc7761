// A design as a complete C program for TI's headers.

import { prescale, STATES } from "../adc/index.ts";
import { formatHex, formatQuantity, PINS } from "../core/index.ts";
import { type Design, registerOf } from "./design.ts";
import { commandFor, type Requirement } from "./requirement.ts";
import { sealed } from "./seal.ts";

/** Sequences in each half of the DMA's buffer. */
export const BLOCK = 32;
const COMMENT_COLUMN = 52;

type Line = string | false | readonly [code: string, comment: string];

const hertz = (value: number): string => formatQuantity(value, "Hz", 6);
const ascii = (text: string): string => text.replace("µ", "u");

function body(...lines: Line[]): string {
  const text = (line: Exclude<Line, false>): string =>
    typeof line === "string" ? line : `${line[0].padEnd(COMMENT_COLUMN - 5)} // ${ascii(line[1])}`;
  return lines.flatMap((line) => (line === false ? [] : [line === "" ? "" : `    ${text(line)}`])).join("\n");
}

function routine(heading: string, ...lines: Line[]): string {
  return `${heading}\n{\n${body(...lines)}\n}`;
}

function channelLines({ selects, steps, walks, simultaneous }: Design): Line[] {
  if (!walks) {
    return selects.map((select, state): Line => {
      const field = `ADCCHSELSEQ${1 + (state >> 2)}.bit.CONV${String(state).padStart(2, "0")}`;
      return [`AdcRegs.${field} = ${select};`, simultaneous ? `A${select} and B${select}` : PINS[select]];
    });
  }
  const spare = [...PINS.keys()].find((pin) => !selects.includes(pin)) as number;
  // Eight pairs fill the result bank, and the sequencer then starts over.
  const states = STATES >> Number(simultaneous);
  const all = Array.from({ length: states }, (_, state) => selects[state % steps] ?? spare);
  const words = Array.from({ length: states / 4 }, (_, n): Line => {
    const four = all.slice(4 * n, 4 * n + 4);
    const names = four.map((select) => (simultaneous ? `A${select}+B${select}` : PINS[select]));
    return [
      `AdcRegs.ADCCHSELSEQ${n + 1}.all = ${formatHex(four.reduce((word, select, i) => word | (select << (4 * i)), 0))};`,
      names.join(" "),
    ];
  });
  return [
    `// Nothing resets the sequencer, so the list repeats through all ${states} states.`,
    steps > selects.length && `// ${PINS[spare]} only pads it to a length that divides ${states}.`,
    ...words,
  ];
}

function adcSetUp(design: Design, { read }: Requirement): string {
  const { hispcp, adcclkps, cps, adcclk, acqPs, window, simultaneous, steps, trigger, pll } = design;
  return routine(
    "static void setup_adc(void)",
    "EALLOW;",
    [`SysCtrlRegs.HISPCP.all = ${hispcp};`, `HSPCLK = ${hertz(pll.sysclk / prescale(hispcp))}`],
    "EDIS;",
    ["InitAdc();", "calibrates, powers up and waits 5 ms"],
    "",
    cps > 0 && "AdcRegs.ADCTRL1.bit.CPS = 1;",
    [`AdcRegs.ADCTRL3.bit.ADCCLKPS = ${adcclkps};`, `ADCCLK = ${hertz(adcclk)}`],
    [`AdcRegs.ADCTRL1.bit.ACQ_PS = ${acqPs};`, `a window of ${formatQuantity(window, "s")}`],
    simultaneous && ["AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;", "An and Bn at one instant"],
    ["AdcRegs.ADCTRL1.bit.SEQ_CASC = 1;", "one sequencer of 16 states"],
    [
      `AdcRegs.ADCMAXCONV.bit.MAX_CONV1 = ${steps - 1};`,
      `${steps} ${simultaneous ? "pair" : "conversion"}${steps > 1 ? "s" : ""} in a sequence`,
    ],
    ...channelLines(design),
    trigger
      ? ["AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;", "started by ePWM SOCA"]
      : ["AdcRegs.ADCTRL1.bit.CONT_RUN = 1;", `runs freely at ${hertz(design.rate)}`],
    read !== "poll" && [
      "AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;",
      read === "dma" ? "SEQ1INT triggers the DMA" : "SEQ1INT after each sequence",
    ],
  );
}

function start({ trigger, rate }: Design): string {
  if (!trigger) return routine("static void start_sampling(void)", "AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;");
  const regs = `EPwm${trigger.epwm}Regs`;
  return routine(
    "static void start_sampling(void)",
    `${regs}.ETSEL.bit.SOCASEL = ${trigger.at === "zero" ? "ET_CTR_ZERO" : "ET_CTR_PRD"};`,
    `${regs}.ETPS.bit.SOCAPRD = ${["", "ET_1ST", "ET_2ND", "ET_3RD"][trigger.events]};`,
    `${regs}.ETSEL.bit.SOCAEN = 1;`,
    "",
    `// Leave out the rest if your modulator already runs ePWM${trigger.epwm} like this.`,
    `${regs}.TBCTL.bit.HSPCLKDIV = ${trigger.hspclkdiv};`,
    [
      `${regs}.TBCTL.bit.CLKDIV = ${trigger.clkdiv};`,
      `TBCLK = SYSCLKOUT / ${prescale(trigger.hspclkdiv) << trigger.clkdiv}`,
    ],
    [`${regs}.TBPRD = ${trigger.tbprd};`, hertz(rate * trigger.events)],
    `${regs}.TBCTL.bit.CTRMODE = ${trigger.count === "up" ? "TB_COUNT_UP" : "TB_COUNT_UPDOWN"};`,
  );
}

function reading(design: Design, { pins }: Requirement): Line[] {
  const ordered = pins.toSorted((a, b) => registerOf(design, a) - registerOf(design, b));
  return [
    ["AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;", "the next sequence starts at CONV00"],
    "AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;",
    ...ordered.map((pin) => `adc_${PINS[pin].toLowerCase()} = AdcMirror.ADCRESULT${registerOf(design, pin)};`),
  ];
}

function dmaParts(design: Design, { pins }: Requirement): string[] {
  const { selects, steps, walks, simultaneous } = design;
  const width = selects.length << Number(simultaneous);
  const stride = steps << Number(simultaneous);
  const columns = pins.map((pin) => `COL_${PINS[pin]} = ${registerOf(design, pin)}`).join(", ");
  const source = walks ? `the source moves on by ${stride}` : "the source returns to ADCRESULT0";
  return [
    `#define BLOCK ${BLOCK}\nenum { ${columns} };\n\n// The DMA fills one half while the program uses the other. Codes are 0 to 4095 for 0 to 3 V.\n` +
      `#pragma DATA_SECTION(adc_codes, "DMARAML4")\nvolatile Uint16 adc_codes[2][BLOCK][${width}];\nvolatile Uint32 adc_blocks = 0;`,
    `// Runs as the DMA starts on a half. From the second time on, adc_codes[next] is complete.\n${routine(
      "interrupt void dma_isr(void)",
      "Uint16 next = ++adc_blocks & 1;",
      "DMACH1AddrConfig(adc_codes[next][0], &AdcMirror.ADCRESULT0);",
      "PieCtrlRegs.PIEACK.all = PIEACK_GROUP7;",
    )}`,
    routine(
      "static void setup_dma(void)",
      "DMAInitialize();",
      "DMACH1AddrConfig(adc_codes[0][0], &AdcMirror.ADCRESULT0);",
      [`DMACH1BurstConfig(${width - 1}, 1, 1);`, "a burst copies one sequence"],
      [`DMACH1TransferConfig(BLOCK - 1, ${(walks ? stride : 0) - width + 1}, 1);`, source],
      [
        `DMACH1WrapConfig(${walks ? STATES / stride - 1 : "0xFFFF"}, 0, 0xFFFF, 0);`,
        walks ? "and wraps with the result registers" : "no wrap",
      ],
      "DMACH1ModeConfig(DMA_SEQ1INT, PERINT_ENABLE, ONESHOT_DISABLE, CONT_ENABLE, SYNC_DISABLE, SYNC_SRC,",
      "                 OVRFLOW_DISABLE, SIXTEEN_BIT, CHINT_BEGIN, CHINT_ENABLE);",
      "StartDMACH1();",
    ),
  ];
}

function main(design: Design, requirement: Requirement): string {
  const { read } = requirement;
  const { multiplier, divsel, sysclk, crystal } = design.pll;
  const clock = `SYSCLKOUT = ${hertz(sysclk)} from a ${hertz(crystal)} crystal`;
  const isStock = multiplier === 10 && divsel === 2;
  const [vector, handler, group] = read === "dma" ? ["DINTCH1", "dma_isr", 7] : ["SEQ1INT", "adc_isr", 1];
  const interrupts: Line[] = [
    ...["InitPieCtrl();", "InitPieVectTable();", "EALLOW;", `PieVectTable.${vector} = &${handler};`, "EDIS;"],
    ...[`PieCtrlRegs.PIEIER${group}.bit.INTx1 = 1;`, `IER |= M_INT${group};`, "EINT;", ""],
  ];
  const indented = (line: Line): Line => (typeof line === "object" ? [`    ${line[0]}`, line[1]] : `    ${line}`);
  const loop: Line[] =
    read === "poll" ? ["while (!AdcRegs.ADCST.bit.INT_SEQ1) {}", ...reading(design, requirement)] : [];
  return routine(
    "void main(void)",
    ...((isStock
      ? [["InitSysCtrl();", clock]]
      : ["DisableDog();", [`InitPll(${multiplier}, ${divsel});`, clock], "InitPeripheralClocks();"]) as Line[]),
    ...(read === "poll" ? [] : interrupts),
    "setup_adc();",
    read === "dma" && "setup_dma();",
    "start_sampling();",
    ...(loop.length > 0 ? ["for (;;) {", ...loop.map(indented), "}"] : ["for (;;) {}"]),
  );
}

export function writeCode(design: Design, requirement: Requirement): string {
  const { pins, read } = requirement;
  const names = pins.map((pin) => PINS[pin]);
  const variables = `// The latest codes: 0 to 4095 for 0 to 3 V.\nvolatile Uint16 ${names.map((name) => `adc_${name.toLowerCase()}`).join(", ")};`;
  const handler = routine(
    "interrupt void adc_isr(void)",
    ...reading(design, requirement),
    "PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;",
  );
  return sealed(
    `${[
      `// Samples ${names.join(", ")} at ${hertz(design.rate)}. Written by:\n// ${commandFor(requirement)}\n#include "DSP28x_Project.h"`,
      ...{ isr: [variables, handler], poll: [variables], dma: dmaParts(design, requirement) }[read],
      adcSetUp(design, requirement),
      start(design),
      main(design, requirement),
    ].join("\n\n")}\n`,
  );
}
