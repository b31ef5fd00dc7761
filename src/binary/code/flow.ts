// What can be told from a function's instructions without running them.

import type { Routine } from "../debug/symbols.ts";
import { AT_AH, AT_AL, isDirect } from "../instructions/addressing.ts";
import type { Instruction } from "../instructions/decode.ts";

export type Span = Pick<Routine, "start" | "end">;

const branches = ({ flow }: Instruction): boolean => flow === "branch" || flow === "jump";

/** The loops that have no way out. Each is the least stretch around a jump backwards that no branch leaves. */
export function endlessLoops(code: readonly Instruction[]): Span[] {
  const loops: Span[] = [];
  for (const last of code.toReversed()) {
    if (last.flow !== "jump" || last.target === undefined || last.target > last.address) continue;
    if (loops.some(({ start, end }) => last.address >= start && last.address < end)) continue;
    const inside = new Set<Instruction>();
    const byAddress = new Map(code.map((each) => [each.address, each]));
    const reach = (address: number): boolean => {
      const instruction = byAddress.get(address);
      return instruction !== undefined && instruction.flow !== "return" && inside.add(instruction).size > 0;
    };
    let isClosed = reach(last.target);
    for (const each of inside) {
      if (branches(each) && each.target !== undefined) isClosed &&= reach(each.target);
      if (each.flow !== "jump") isClosed &&= reach(each.next);
      if (!isClosed) break;
    }
    const addresses = [...inside].map(({ address }) => address).sort((a, b) => a - b);
    const span = { start: addresses[0], end: (addresses.at(-1) as number) + 1 };
    // A loop of set-up code also reaches no return, if an endless one follows it.
    if (isClosed && !loops.some(({ start }) => start >= span.start && start < span.end)) loops.push(span);
  }
  return loops;
}

/** The instructions that store to a word by its address, or take an address from `start` up to it. */
export function writersOf(code: readonly Instruction[], address: number, start: number): Instruction[] {
  let page = -1;
  return code.filter(({ form, fields }) => {
    if (/^MOV[WZ] DP/.test(form.syntax)) page = fields.c;
    if (/^MOVL XAR\d,#|^MOV \*\(0:/.test(form.syntax)) return fields.c >= start && fields.c <= address;
    if (!form.size || !isDirect(fields.L) || !form.meaning(fields).includes("STORE")) return false;
    return (((page << 6) | fields.L) ^ address) < (form.size === 32 ? 2 : 1);
  });
}

/** Whether it only stops under a debugger and then spins, as TI's default handlers do. */
export function onlyStops(code: readonly Instruction[]): boolean {
  const stop = code.findIndex(({ form }) => form.syntax === "ESTOP0");
  const acts = ({ form, fields, flow }: Instruction): boolean =>
    flow === "call" || (form.size !== undefined && isDirect(fields.L));
  return stop >= 0 && !code.some(acts);
}

const LOADS = /^(MOV \{AX\},|MOV[LU] ACC,|TBIT |CMP |AND \{AX\},(?=.*#))\{loc/;

/** Whether the branch that ends `code` compares one of these words with a constant, and nothing else. */
export function testsOnly(code: readonly Instruction[], inputs: readonly number[]): boolean {
  const before = code.slice(0, -1);
  const load = before.findLast(
    ({ form, fields, flow }) => flow || (form.size && fields.L !== AT_AL && fields.L !== AT_AH),
  );
  if (!load || !code.at(-1)?.form.syntax.match(/^S?BF? /) || !LOADS.test(load.form.syntax)) return false;
  return isDirect(load.fields.L) && inputs.some((address) => (address & 63) === load.fields.L);
}
