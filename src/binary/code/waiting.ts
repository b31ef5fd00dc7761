// From a loop that changes nothing, or only counts, to what the firmware waits for in it.

import { NEVER } from "../../core/index.ts";
import { isPlainRam, sizeOf, type Wait } from "../../cpu/index.ts";
import { siteOf } from "../cpu/bus.ts";
import type { IdleLoop } from "../cpu/waits.ts";
import type { Instruction } from "../instructions/decode.ts";
import type { Code } from "./code.ts";
import { testsOnly, writersOf } from "./flow.ts";

/** A loop that tests one register is no longer. */
const TIGHT = 6;
const FRAMES_END = 0x8000;

/** `beneathHandlers` is for the main program's loop, once interrupts are being served. */
export function waitOf(code: Code, loop: IdleLoop, beneathHandlers: boolean): Wait | undefined {
  const { since, addresses, stack, inputs, counts } = loop;
  const outermost = Math.min(...stack);
  const own = addresses.filter((_, i) => stack[i] === outermost);
  const routine = code.routineAt(Math.max(...own));
  const isRegister = (address: number): boolean => address < FRAMES_END && !isPlainRam(address);
  // `for (;;) if (flag) work();` and `for (;;) { while (!flag); work(); }` compile alike. Only the second waits.
  const waits = ({ address }: Instruction): boolean => {
    const text = code.lineAt(address);
    if (text !== undefined) return /\b(while|for)\b/.test(text) ? !/\bif\b/.test(text) : !code.endlessLoopAt(address);
    return !code.endlessLoopAt(address) || (addresses.length <= TIGHT && inputs.some(isRegister));
  };
  const test = code
    .instructionsOf(routine)
    .findLast((each) => each.flow === "branch" && own.includes(each.address) && waits(each));
  const endless = { site: siteOf(Math.max(...own)), since, addresses: [], shared: false };
  if (counts) {
    // Counting passes is no matter, as long as the count does not end the loop.
    const pass = code.instructionsOf(routine).filter(({ address }) => addresses.includes(address));
    const tests = pass.filter(({ flow }) => flow === "branch");
    if (!test || tests.length > 1 || !testsOnly(pass.slice(0, pass.indexOf(test) + 1), inputs)) return undefined;
  }
  if (!test) return endless;

  const variables = inputs.flatMap((address) => {
    const datum = code.symbols.data.find(
      (each) => address >= each.address && address < each.address + sizeOf(each.type),
    );
    return datum && !isRegister(address) ? [{ address, start: datum.address }] : [];
  });
  const shared = variables.some(({ address, start }) =>
    code.symbols.routines.some(
      (other) => other !== routine && writersOf(code.instructionsOf(other), address, start).length > 0,
    ),
  );
  // As in Simulink's `while (runModel)`: the handlers do the work, and all that follows is the way out.
  const isLast =
    routine?.name === "main" &&
    !code
      .instructionsOf(routine)
      .some(
        (each) =>
          each.address > test.address &&
          (each.target ?? NEVER) <= each.address &&
          each.flow !== "call" &&
          !own.includes(each.address),
      );
  if (beneathHandlers && isLast && !shared && !inputs.some(isRegister) && !code.endlessLoopAt(test.address))
    return endless;
  const known = [...inputs.filter(isRegister), ...variables.map(({ address }) => address)];
  return { site: siteOf(test.address), since, addresses: known.length > 0 ? known : inputs, shared };
}
