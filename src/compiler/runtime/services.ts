// Binds the names that emitted code uses to one machine.

import type { Site } from "../../core/index.ts";
import { NEVER, UNSUPPORTED } from "../../core/index.ts";
import { COPIED_MARK } from "../program.ts";
import * as arithmetic from "./arithmetic.ts";
import type { Machine } from "./machine.ts";
import type { Runtime } from "./names.ts";
import type { StatusBit, Value } from "./native.ts";

export function runtimeOf(machine: Machine): Runtime {
  const { program, target, clock, bus, waits, repeats, host, unwritten } = machine;
  const { cpu } = target;
  const at = (site: Site): void => {
    if (site !== 0) cpu.site = site;
  };
  return {
    ...machine.memory,
    ...arithmetic,
    ...{ B: clock.words, cpu, host, natives: program.natives },
    ...{ Z: unwritten.marks, Z2: unwritten.pairs },
    unwritten: (address: number, site: Site) => unwritten.read(address, site),
    checkWidth: (address: number, value: number, site: Site) => bus.checkWidth(address, value, site),
    enter: (words: number) => machine.enter(words),
    entered(index: number, frame: number) {
      machine.checkStack();
      repeats.entered(index, frame);
    },
    setStatus: (bit: StatusBit, on: boolean) => host.setStatus(bit, on),
    beginWait: (index: number) => waits.begin(program.waits[index]),
    endWait: () => waits.end(),
    passed: (index: number, frame: number, first: boolean, locals?: Value[]) => {
      if (program.loops[index].idle) waits.passed();
      return repeats.pass(index, frame, first, locals);
    },
    left: (index: number) => repeats.left(index),
    park: () => clock.owe(NEVER),
    endless() {
      if (waits.level === 0) waits.inMainLoop = true;
    },
    callAt(address: number, values: Value[], convention: number, site: Site) {
      at(site);
      return machine.functions.call(address, values, program.conventions[convention]);
    },
    dividedByZero(site: Site) {
      at(site);
      host.note(
        "undefined",
        "integer division by zero",
        "The chip does not trap, and its result is undefined; here it is 0.",
      );
    },
    checkCopied(index: number) {
      const { name, section, address } = program.ramFunctions[index];
      if (target.memory[address] === COPIED_MARK) return;
      clock.disturbed = true;
      target.events.cpu.uncopiedCall.emit({ time: host.seconds, callee: name, section, site: cpu.site });
    },
    readMask(register: "ier" | "ifr") {
      clock.sync();
      clock.resume();
      return cpu[register];
    },
    writeMask(register: "ier" | "ifr", value: number) {
      clock.sync();
      clock.disturbed ||= cpu[register] !== value;
      cpu[register] = value;
      clock.resume();
      return value;
    },
    estop(site: Site, inDefaultHandler: boolean) {
      at(site);
      clock.sync();
      machine.halt({ reason: inDefaultHandler ? "unhandled-interrupt" : "estop" });
    },
    unsupported(site: Site) {
      at(site);
      clock.sync();
      machine.fault(`${UNSUPPORTED}the run reached this inline assembly.`);
    },
    trap(vector: number, masks: boolean) {
      clock.sync();
      target.trap(vector, masks);
      clock.disturbed = true;
      clock.resume();
    },
    idle() {
      clock.sync();
      target.idle();
      machine.sleeping = true;
      clock.disturbed = true;
      clock.owe(clock.now);
    },
  };
}
