import { expect, it } from "vitest";
import { bankSize, sequenceDuration, sequenceTable, triggerSpacing } from "../index.ts";

const rows = (...given) => sequenceTable(...given).map((row) => Object.values(row));

it("has the banks of Table 1-2", () => {
  expect([bankSize(1, false), bankSize(2, false), bankSize(1, true), bankSize(2, true)]).toEqual([8, 8, 16, 8]);
});

it("tabulates Example 1-3", () => {
  const table = sequenceTable({ ADCMAXCONV: 6, ADCCHSELSEQ1: 0x3232, ADCCHSELSEQ2: 0x0c76 }, 1);
  expect(table.map(({ pin }) => pin)).toEqual([2, 3, 2, 3, 6, 7, 12]);
  expect(table[6]).toEqual({ step: 6, state: 6, pin: 12, register: 6, sampled: 15.5, stored: 19.5 });
});

it("tabulates SEQ2's pairs from a later state, wrapping with the results", () => {
  // Step, state, pin, register, sampled, stored.
  expect(rows({ ADCTRL1: 0x0100, ADCTRL3: 1, ADCMAXCONV: 0x10, ADCCHSELSEQ3: 0xf654 }, 2, 3)).toEqual([
    [0, 11, 7, 14, 4.5, 8.5],
    [0, 11, 15, 15, 4.5, 9.5],
    [1, 8, 4, 8, 8.5, 12.5],
    [1, 8, 12, 9, 8.5, 13.5],
  ]);
});

it("gives the cascaded sequencer sixteen rows, and SEQ2 none", () => {
  const registers = { ADCTRL1: 0x0010, ADCMAXCONV: 0x7f };
  expect([sequenceTable(registers, 1).at(-1).register, rows(registers, 2)]).toEqual([15, []]);
});

it.each([
  [false, 0, 1, 7.5],
  [false, 0, 16, 37.5],
  [false, 15, 16, 277.5],
  [true, 0, 1, 8.5],
  [true, 4, 8, 61.5],
])("simultaneous %s, ACQ_PS = %i: %i steps take %d clocks (SPRS439M, 6.15.3)", (simultaneous, acqPs, steps, clocks) => {
  expect(sequenceDuration({ acqPs, simultaneous }, steps)).toBe(clocks);
  // A waiting trigger has had its half clock of synchronisation.
  expect(triggerSpacing({ acqPs, simultaneous }, steps)).toBe(clocks - 0.5);
});
