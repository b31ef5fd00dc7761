// The dead band (SPRUG04A, Table 13 and Figure 29). A wave has one character for each tick.

import { expect, it } from "vitest";
import { epwmBench, HIGH, LOW } from "../testing/bench.ts";

/** The qualifier's A is 111111000000, and its B is 000111111110. */
function waves(DBCTL, delays = { DBRED: 2, DBFED: 1 }) {
  const actions = { AQCTLA: { ZRO: HIGH, CAU: LOW }, AQCTLB: { CBU: HIGH, PRD: LOW } };
  const b = epwmBench({ TBPRD: 11, CMPA: 6, CMPB: 3, ...actions, ...delays, DBCTL });
  b.wait(12);
  return b.waves(12);
}

it.each([
  ["bypassed", { OUT_MODE: 0, POLSEL: 3 }, "111111000000", "000111111110"],
  ["active high", { OUT_MODE: 3, POLSEL: 0 }, "001111000000", "111111100000"],
  ["active low complementary", { OUT_MODE: 3, POLSEL: 1 }, "110000111111", "111111100000"],
  ["active high complementary", { OUT_MODE: 3, POLSEL: 2 }, "001111000000", "000000011111"],
  ["active low", { OUT_MODE: 3, POLSEL: 3 }, "110000111111", "000000011111"],
  ["falling edge only", { OUT_MODE: 1 }, "111111000000", "111111100000"],
  ["rising edge only", { OUT_MODE: 2 }, "001111000000", "000111111110"],
  ["B into the rising delay", { OUT_MODE: 3, IN_MODE: 1 }, "000001111110", "111111100000"],
  ["B into the falling delay", { OUT_MODE: 3, IN_MODE: 2 }, "001111000000", "000111111111"],
])("%s", (_, control, a, b) => {
  expect(waves(control)).toEqual([a, b]);
});

it("swallows a pulse that is shorter than its delay", () => {
  expect(waves({ OUT_MODE: 3 }, { DBRED: 7, DBFED: 7 })).toEqual(["000000000000", "111111111111"]);
});

it("counts ticks, not cycles, in 10 bits", () => {
  const b = epwmBench({ TBPRD: 9, AQCTLA: { ZRO: HIGH }, DBRED: 0x402, DBCTL: { OUT_MODE: 2 }, TBCTL: { CLKDIV: 1 } });
  expect([b.get("EPwm1.DBRED"), b.waves(6)[0]]).toEqual([2, "000011"]);
});
