import { expect, it } from "vitest";
import { firstPairAtRisk, settingsOf, toleranceBand } from "./index.ts";
import { poweredAdc, set, T } from "./testing/bench.ts";

it.each([
  // 15 codes of offset, 30 of gain at full scale, and an INL of 2, or 1.5 up to 12.5 MHz (SPRS439M, Table 6-50).
  [1.5, 25e6, 2016, 2080],
  [1.5, 12.5e6, 2016, 2079],
  [0, 25e6, 0, 17],
  [3, 25e6, 4049, 4095],
])("allows %d V at %d Hz the codes from %i to %i", (volts, adcclk, min, max) => {
  expect(toleranceBand(volts, adcclk)).toEqual({ min, max });
});

it.each([
  [0, [0, 1, 2, 3]],
  [1, [0, 1]],
  [2, [0]],
  [3, []],
])("with ADCCLKPS = %i the first-pair erratum takes ACQ_PS = %j (SPRZ272N)", (adcclkps, affected) => {
  const atRisk = (mode) =>
    [...Array(16).keys()].filter((acqPs) =>
      firstPairAtRisk(settingsOf(150e6, 3, { ADCTRL1: acqPs << 8, ADCTRL3: (adcclkps << 1) | mode })),
    );
  expect([atRisk(1), atRisk(0)]).toEqual([affected, []]);
});

it("spoils only the first pair after a start, and only when asked to", () => {
  const codes = (errors) => {
    const inputs = { A0: 1.5, B0: 0.75 };
    const { adc, column } = poweredAdc({ SMODE_SEL: 1, MAX_CONV1: 1, CONT_RUN: 1 }, { inputs, errors });
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(15 * T);
    return column("code");
  };
  expect(codes({ firstPairError: 100 })).toEqual([2148, 1124, 2048, 1024, 2048, 1024]);
  expect(codes({})).toEqual([2048, 1024, 2048, 1024, 2048, 1024]);
});
