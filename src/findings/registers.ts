// The register tables as the rules use them: each field knows its address and how C spells it.

import type { Block, Field, Frame, Member, Register } from "../registers/index.ts";
import { CH_REGS, FRAMES, registerAt } from "../registers/index.ts";

/** A register, or one of its fields. */
export interface Setting {
  /** As C spells it: `AdcRegs.ADCTRL1.bit.CPS`. */
  readonly path: string;
  readonly name: string;
  readonly address: number;
  readonly field?: Field;
  readonly needsEallow: boolean;
}

type FieldSettings<F> = { readonly [N in keyof F]: Setting & { readonly field: Field } };
type Settings<M> = { readonly [K in keyof M]: M[K] extends Register<infer F> ? Setting & FieldSettings<F> : never };

const made: Map<string, unknown> = new Map();

function settingsIn<M extends Readonly<Record<string, Member>>>(
  prefix: string,
  { base, block }: { base: number; block: Block<M> },
  needsEallow: boolean = false,
): Settings<M> {
  if (made.has(prefix)) return made.get(prefix) as Settings<M>;
  const registers = Object.entries(block.members).map(([name, member]) => {
    const address = base + member.offset;
    const path = `${prefix}.${name}`;
    const fields = Object.entries(member.kind === "register" ? member.fields : {}).map(([name, field]) => [
      name,
      { path: `${path}.bit.${name}`, name, address, field, needsEallow },
    ]);
    return [name, { path, name, address, needsEallow, ...Object.fromEntries(fields) }];
  });
  return made.set(prefix, Object.fromEntries(registers)).get(prefix) as Settings<M>;
}

export const ADC = settingsIn("AdcRegs", FRAMES.AdcRegs);
export const SYS = settingsIn("SysCtrlRegs", FRAMES.SysCtrlRegs, true);
export const PIE = settingsIn("PieCtrlRegs", FRAMES.PieCtrlRegs);

/** By its path in C, for one whose name is only known at run time. */
export function setting(path: string): Setting {
  const [frame, register, , field] = path.split(".");
  const registers = settingsIn(frame, FRAMES[frame as keyof typeof FRAMES] as Frame, frame === "GpioIntRegs");
  return (registers as unknown as Readonly<Record<string, Readonly<Record<string, Setting>>>>)[register][field];
}

/** CONVnn. */
export function channelSelect(state: number): Setting {
  return setting(`AdcRegs.ADCCHSELSEQ${1 + (state >> 2)}.bit.CONV${String(state).padStart(2, "0")}`);
}

export function cpuTimer(number: 0 | 1 | 2): Settings<typeof FRAMES.CpuTimer0Regs.block.members> {
  return settingsIn(`CpuTimer${number}Regs`, FRAMES[`CpuTimer${number}Regs`]);
}

/** The six ePWM modules and the six DMA channels. */
export const ONE_TO_SIX = [1, 2, 3, 4, 5, 6] as const;
export type OneToSix = (typeof ONE_TO_SIX)[number];

export function epwm(module: OneToSix): Settings<typeof FRAMES.EPwm1Regs.block.members> {
  return settingsIn(`EPwm${module}Regs`, FRAMES[`EPwm${module}Regs`]);
}

export function dmaChannel(channel: number): Settings<typeof CH_REGS.members> {
  const members: Readonly<Record<string, Member>> = FRAMES.DmaRegs.block.members;
  const base = FRAMES.DmaRegs.base + members[`CH${channel}`].offset;
  return settingsIn(`DmaRegs.CH${channel}`, { base, block: CH_REGS }, true);
}

/** A group's enable bit in the PIE, for any group and slot. */
export function pieEnable(group: number, slot: number): Setting {
  return setting(`PieCtrlRegs.PIEIER${group}.bit.INTx${slot}`);
}

export function pieFlag(group: number, slot: number): Setting {
  return setting(`PieCtrlRegs.PIEIFR${group}.bit.INTx${slot}`);
}

export function vectorAddress(vector: number): number {
  return FRAMES.PieVectTable.base + 2 * vector;
}

/** The statement that gives a setting a value. */
export function assign({ path, needsEallow }: Setting, value: number | string): string {
  return needsEallow ? `EALLOW; ${path} = ${value}; EDIS;` : `${path} = ${value};`;
}

/** How C spells the bits `mask` of the word at `address`: a field if they are one, else the register. */
export function spell(address: number, mask: number = 0xffff): string | undefined {
  const located = registerAt(address);
  if (!located) return undefined;
  const shifted = mask << (16 * (address - located.address));
  const named = Object.entries(located.register.fields).find(([, field]) => field.mask === shifted);
  return named ? `${located.path}.bit.${named[0]}` : located.path;
}

/** The C variable that holds the register at `address`: `AdcRegs`, `EPwm2Regs`. */
export function frameAt(address: number): string | undefined {
  return registerAt(address)?.path.split(".")[0];
}
