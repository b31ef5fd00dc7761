// Everything that translated code can name beside the registers: the names in the instructions' meanings.

import { formatHex, type NotModelled } from "../../core/index.ts";
import { FRAMES, PIE_CTRL_REGS } from "../../registers/index.ts";
import { disassemble } from "../instructions/decode.ts";
import { siteOf } from "./bus.ts";
import { floatUnit, LVF } from "./float.ts";
import type { Machine } from "./machine.ts";
import { SLOT } from "./registers.ts";
import { setSt0, st0, st1 } from "./status.ts";

/** LVF and LUF are interrupts 7 and 8 of the PIE's group 12. */
const PIEIER12 = FRAMES.PieCtrlRegs.base + PIE_CTRL_REGS.members.PIEIER12.offset;
const FLOAT_INTERRUPTS: Readonly<Omit<NotModelled, "time" | "site">> = {
  kind: "ignored",
  subject: "LVF and LUF interrupts",
  detail: "The FPU has latched an overflow or underflow, but here that raises no interrupt.",
};

/** The low 16 bits, in reverse. */
function flip(word: number): number {
  let flipped = 0;
  for (let bit = 0; bit < 16; bit++) flipped = (flipped << 1) | ((word >> bit) & 1);
  return flipped;
}

export function servicesOf(machine: Machine): Record<string, unknown> {
  const { target, R, clock, bus, interrupts, code } = machine;
  const { cpu, memory } = target;
  const latched = (flag: number): void => {
    if (target.peek(PIEIER12) & (flag === LVF ? 0x40 : 0x80)) machine.note(FLOAT_INTERRUPTS, machine.pc);
  };
  return {
    ...floatUnit(R, latched),
    ...{ R, H: new Uint16Array(R.buffer), W: bus.stamps, WROTE: bus.writes, flip },
    ...{ M: memory, M32: bus.pairs },
    read16: (address: number, pc: number) => bus.read(address, 1, pc),
    read32: (address: number, pc: number) => bus.read(address, 2, pc),
    write16: (address: number, value: number, pc: number) => bus.write(address, 1, value, pc),
    write32: (address: number, value: number, pc: number) => bus.write(address, 2, value, pc),
    land: (address: number) => machine.blocks.land(address),
    call: (address: number, pc: number) => machine.call(address, pc),
    hook: (pc: number) => machine.hook(pc),
    overflowStack: (pc: number) => machine.overflowStack(pc),

    st0: () => st0(R),
    setSt0: (word: number) => setSt0(R, word),
    st1: () => st1(R, cpu),
    setSt1: (word: number, pc: number) => machine.setSt1(word, pc),
    ier: () => cpu.ier,
    setIer(word: number) {
      clock.sync();
      cpu.ier = word;
      clock.resume();
    },
    ifr() {
      clock.sync();
      clock.resume();
      return cpu.ifr;
    },
    setIfr(keep: number, set: number) {
      clock.sync();
      cpu.ifr = ((cpu.ifr & keep) | set) & 0xffff;
      clock.resume();
    },
    trap: (vector: number, clears: boolean, next: number) => interrupts.trap(vector, clears, next),
    leave: (pc: number, cycles: number) => interrupts.leave(pc, cycles),
    idle: (pc: number) => machine.idle(pc),
    estop(pc: number) {
      clock.sync();
      machine.halt({
        reason: R[SLOT.DEPTH] > 0 && code.isPlaceholder(code.routineAt(pc)) ? "unhandled-interrupt" : "estop",
        site: siteOf(pc),
      });
    },
    lack: (pc: number) =>
      machine.fault(
        `The instruction at ${formatHex(pc, 6)}, ${disassemble(machine.blocks.fetch, pc)}, is one that the simulator lacks.`,
        pc,
      ),
  };
}
