// What the project's start-up file does before `main`. Without one, it is TI's, which disables the watchdog.

import type { SourceFile } from "../core/index.ts";
import type { Program } from "../cpu/index.ts";
import { FRAMES, SYS_CTRL_REGS } from "../registers/index.ts";
import { leavesWatchdogOn } from "./assembly.ts";

const WDCR_ADDRESS = FRAMES.SysCtrlRegs.base + SYS_CTRL_REGS.members.WDCR.offset;
/** WDDIS clear, and the check bits 101 (SPRUFB0D, 5.4). */
const RUNNING = 0x0028;

export function withStartUp(program: Program, assembly: readonly SourceFile[], notes: string[]): Program {
  const starts = assembly.filter(({ text }) => /^\s*\.sect\s+"codestart"/m.test(text));
  if (starts.length === 0 || !starts.every(leavesWatchdogOn)) return program;
  notes.push(`${starts[0].path} leaves the watchdog on, so it counts from entry to main.`);
  return {
    ...program,
    load(target, ...rest) {
      target.cpu.eallow = true;
      target.write(WDCR_ADDRESS, RUNNING, 0xffff);
      target.cpu.eallow = false;
      return program.load(target, ...rest);
    },
  };
}
