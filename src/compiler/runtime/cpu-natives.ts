// Functions that TI supplies in assembly or as instructions, and that act on the CPU itself.

import { UNSUPPORTED } from "../../core/index.ts";
import { type Host, type Native, native } from "./native.ts";

/** The bits of the status register ST1 (SPRU430E, 2.4). */
const ST1 = { intm: 0x01, dbgm: 0x02, eallow: 0x40 } as const;
const BITS = ["intm", "dbgm", "eallow"] as const;

function swapMasks(host: Host, masked: boolean): number {
  const before = BITS.reduce((word, bit) => (host.cpu[bit] ? word | ST1[bit] : word), 0);
  host.setStatus("intm", masked);
  host.setStatus("dbgm", masked);
  return before;
}

const lasting = (plain: Native): Native => ({ ...plain, lasts: true });

const NATIVES: ReadonlyMap<string, Native> = new Map([
  ["__disable_interrupts", native("u16", [], 4, (host) => swapMasks(host, true))],
  ["__enable_interrupts", lasting(native("u16", [], 4, (host) => swapMasks(host, false)))],
  [
    "__restore_interrupts",
    lasting(
      native("void", ["u16"], 6, (host, word) => {
        for (const bit of BITS) host.setStatus(bit, (word & ST1[bit]) !== 0);
      }),
    ),
  ],
  ["__eallow", native("void", [], 4, (host) => host.setStatus("eallow", true))],
  ["__edis", native("void", [], 4, (host) => host.setStatus("eallow", false))],
  ["ADC_cal", native("void", [], 11, (host) => host.calibrateAdc())],
  // TI's formula is 9 + 5n cycles. The loop tests its count as a signed number.
  [
    "DSP28x_usDelay",
    {
      ...lasting(native("void", ["i32"], 9, (host, count) => host.spend(5 * Math.max(0, count)))),
      section: "ramfuncs",
    },
  ],
]);

/** In place of a function that the run cannot go on without. */
export function stopping(reason: string): Native {
  return native("void", [], 0, (host) => host.fault(UNSUPPORTED + reason));
}

export function cpuNative(name: string): Native | undefined {
  if (/^(_?c_int00|code_start)$/.test(name)) return stopping(`the firmware restarts itself through ${name}().`);
  return NATIVES.get(name) ?? NATIVES.get(name.replace(/^_/, "__"));
}

/** In place of a function that is in `file`, which is assembly or a binary library. */
export function standIn(name: string, file: string | undefined): Native | undefined {
  if (file === undefined) return undefined;
  const detail =
    `It is in ${file}, which the simulator cannot run, so the call does nothing and gives 0. Whatever depends on it ` +
    `is wrong. To supply a stand-in, define ${name} in a C file and add that file to the sources.`;
  return native("void", [], 8, (host) => host.note("ignored", `${name}()`, detail));
}
