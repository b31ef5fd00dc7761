// What the rules may ask about a run.

import type { FindingCode, RunContext } from "../findings/index.ts";
import type { Firmware } from "../project/index.ts";
import type { Board } from "./board.ts";
import type { Execution } from "./execution.ts";

export function contextOf(
  execution: Execution,
  board: Board,
  { sources, binary }: Firmware,
  ignore: readonly FindingCode[],
): RunContext {
  const { chip, program, cpu, variables, actions } = execution;
  const lines = new Map<string, string[] | undefined>();
  return {
    ...{ events: chip.events, cpu: chip.cpu, inputs: board.inputs, sources: board.sources, ignore, binary },
    plant: board.plant,
    files: sources.map(({ path }) => path),
    peek: (address) => chip.peek(address),
    valueOf: (part) => Number(variables.read(part)),
    held: (register) => chip.adc.held(register),
    adcSettings: () => chip.adc.settings,
    lastRead: (address) => chip.lastRead(address),
    outline: () => program.outline?.(),
    writersOf: (address, start) => program.writersOf?.(address, start) ?? [],
    now: () => chip.seconds,
    busyUntil: () => cpu.busyUntil ?? chip.seconds,
    sysclk: () => chip.timebase.hertz,
    place: (site) => program.place(site),
    sourceLine(file, line) {
      if (!lines.has(file)) lines.set(file, sources.find(({ path }) => path === file)?.text.split("\n"));
      return lines.get(file)?.[line - 1];
    },
    nameAt: (address) => variables.at(address),
    waiting: () => cpu.waiting(),
    handlerOf: (vector) => {
      const address = chip.handlerAddress(vector);
      return program.functions.find((each) => each.address === address);
    },
    portNeeds: () => chip.ports.needs(),
    epwmCounts: (module) => chip.epwmState(module),
    inMainLoop: () => cpu.inMainLoop,
    mainReturned: () => cpu.mainReturned,
    atRest: () => execution.atRest,
    actionsPending: () => actions.pending,
  };
}
