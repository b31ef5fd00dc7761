// Which line a cure is put after, and what it rewrites.

import { expect, it } from "vitest";
import { bench, epwm, less, START, timer } from "./testing/bench.ts";

const NO_START = { stop: { reason: "no-conversion" } };

it("takes neither a handler's write nor the main loop's for the end of set-up", () => {
  bench()
    .handler("TINT0", "tick", "CONV01 = 0; PIEACK = 1")
    .run(`${timer()}; IER |= 1; EINT; CONV00 = 0; wait 15`)
    .loop("CONV00 = 0 // again")
    .with(NO_START)
    .findsOnly("never-triggered", { mended: "CONV00 = 0; AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;" });
});

it("rewrites a number that is given to a whole register, keeping its other fields", () => {
  const mended = (write) => bench(`${less(epwm(), "SOCAEN")}; ${write}; wait 1`).findings()[0].mended;
  expect(mended("ETSEL = 0x0101")).toContain("ETSEL.all = 0x0901;");
  expect(mended("ETSEL |= 0x0001")).toContain("ETSEL.bit.SOCAEN = 1;");
});

it("sees a reset and a start in one write, whatever else it sets", () => {
  for (const word of [0x6000, 0x6001, 0x6800]) bench(`${START}; wait 1; ADCTRL2 = ${word}`).finds("reset-with-start");
});
