// The flags that supply what firmware waits for.

import type { PortNeed } from "../../core/index.ts";
import { sizeOf, type Test } from "../../cpu/index.ts";
import { FRAMES, registerAt } from "../../registers/index.ts";
import { withFlags } from "../cures/cure.ts";
import type { Run } from "../run.ts";
import { seconds } from "../wording.ts";
import type { Need, Stop } from "./stop.ts";

const { base: GPIO_DATA, block } = FRAMES.GpioDataRegs;
const PORT_STRIDE = block.members.GPBDAT.offset;

/** The first whole millisecond after set-up and after `since`, so that the firmware does not overwrite the input. */
function moment(run: Run, since: number): string {
  return `@${Math.ceil(1e3 * Math.max(since, run.writes.lastNovelty) + 0.1)}ms`;
}

export function needsTime(what: string, until: number): Need {
  const flags = [{ flag: "--wait", value: `${Math.ceil(until * 1.1 + 0.1)}s` }];
  return { kind: "need", what, cure: withFlags(flags, (typed) => `Wait for longer: ${typed}`) };
}

export function needsEdges(pin: number, what: string): Need {
  const flags = [{ flag: "--gpio", value: `${pin}=square(10kHz,1.5V,1.5V)` }];
  return {
    kind: "need",
    what,
    cure: withFlags(flags, (typed) => `Drive the pin, at the rate that your board does: ${typed}`),
  };
}

/** What the first port that `matches` waits for, or why it could not get it. */
export function needsOfPort({ context }: Run, matches: (need: PortNeed) => boolean): Stop | undefined {
  const need = context.portNeeds().find(matches);
  if (!need) return undefined;
  const { module, what, obstacle, supplied } = need;
  const [, flag, value] = /^(\S+)\s*"?(.*?)"?$/.exec(need.flag) ?? [];
  if (obstacle) {
    const cure = { fix: `Give ${module} its pin, and then its input: ${need.flag}` };
    return {
      kind: "block",
      stage: module,
      reason: `the firmware waits for ${what}, but ${obstacle}`,
      cure,
      manual: "SPRUFB0D, 6.5",
      settings: [],
    };
  }
  const cure = withFlags(
    [{ flag, value }],
    (typed) => `${supplied ? "What was given is not what it waits for. Supply more" : "Supply it"}: ${typed}`,
  );
  return { kind: "need", what, cure };
}

export function isGpioData(address: number): boolean {
  return /^GpioDataRegs\.GP.DAT$/.test(registerAt(address)?.path ?? "");
}

/** The pin of the lowest bit of `mask` in a GPxDAT word. */
export function pinAt(address: number, mask: number): number {
  const offset = address - GPIO_DATA;
  return 32 * Math.floor(offset / PORT_STRIDE) + 16 * (offset & 1) + 31 - Math.clz32(mask & -mask);
}

export function needsOtherLevel(run: Run, pin: number, since: number): Need {
  const word = run.context.peek(GPIO_DATA + PORT_STRIDE * (pin >> 5) + ((pin >> 4) & 1));
  const level = 1 - ((word >> (pin & 15)) & 1);
  const flags = [{ flag: "--gpio", value: `${pin}=${level}${moment(run, since)}` }];
  const what = `GPIO${pin} to go ${level ? "high" : "low"}`;
  return { kind: "need", what, cure: withFlags(flags, (typed) => `Drive the input from outside: ${typed}`) };
}

export function needsValue(run: Run, name: string, value: number | "VALUE", since: number): Need {
  const flags = [{ flag: "--set", value: `${name}=${value}${moment(run, since)}` }];
  const what = value === "VALUE" ? `${name} to change` : `${name} to become ${value}`;
  return { kind: "need", what, cure: withFlags(flags, (typed) => `Write it as a debugger would: ${typed}`) };
}

export function passes({ operator, value, mask }: Test, held: number): boolean {
  const subject = mask === undefined ? held : held & mask;
  const difference = subject - value;
  return {
    "==": !difference,
    "!=": !!difference,
    "<": difference < 0,
    "<=": difference <= 0,
    ">": difference > 0,
    ">=": difference >= 0,
  }[operator];
}

/** The plainest value that passes a test. */
export function passingValue(test: Test): number {
  const { value, mask } = test;
  return (
    [value, ...(mask === undefined ? [value === 1 ? 0 : value + 1, value + 1, value - 1] : [mask & -mask, 0])].find(
      (each) => passes(test, each),
    ) ?? value
  );
}

/** The word that a test looks at, and the bits of it. */
export function wordOf({ address, bitField, mask, type }: Test): { address: number; mask: number } {
  const { shift, width } = bitField ?? { shift: 0, width: 16 * sizeOf(type) };
  const bits = (mask ?? 2 ** Math.min(width, 16) - 1) * 2 ** shift;
  const high = bits % 0x10000 === 0 && bits !== 0;
  return { address: address + Number(high), mask: (high ? bits / 0x10000 : bits) & 0xffff };
}

/** Main is in a delay that reaches well past the end of the run. */
export function longDelay({ context }: Run): Need | undefined {
  const until = context.busyUntil();
  const isLong = Number.isFinite(until) && until > 1.02 * context.now();
  return isLong ? needsTime(`a delay that ends at ${seconds(until)}`, until) : undefined;
}
