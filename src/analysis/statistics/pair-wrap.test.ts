import { expect, it } from "vitest";
import { interruptProgram, run, without } from "../../../test/testing/firmware.ts";
import { poweredAdc, set, T } from "../../adc/testing/bench.ts";
import { PairWrap } from "./pair-wrap.ts";

/** The note after `steps`, which are writes that each get time to finish a sequence. */
function noteAfter(settings, ...steps) {
  const { adc } = poweredAdc({ SMODE_SEL: 1, ADCCHSELSEQ1: 0x3215, ADCCHSELSEQ3: 0x4446, ...settings });
  const wrap = new PairWrap(
    adc.events,
    () => adc.settings,
    (address) => adc.read(address),
  );
  for (const step of steps) {
    set(adc, step);
    adc.advance(80 * T);
  }
  return wrap.note;
}

const [SOC1, SOC2] = [{ SOC_SEQ1: 1 }, { SOC_SEQ2: 1 }];

it.each([
  ["a sequence of more pairs than fit", { MAX_CONV1: 4 }, [SOC1], /CONV00 gave A5.* A0 from CONV04.*RST_SEQ1/],
  ["a second bankful", { MAX_CONV1: 3 }, [SOC1, SOC1], /CONV00 gave A5.* A0 from CONV04/],
  ["short sequences that add up", { MAX_CONV1: 1 }, [SOC1, SOC1, SOC1], /CONV00 gave A5/],
  ["a later state", { MAX_CONV1: 3, ADCCHSELSEQ2: 0x771d }, [SOC1, SOC1], /CONV02 gave A2.* A7 from CONV06/],
  ["SEQ2", { MAX_CONV2: 3 }, [SOC2, { RST_SEQ1: 1 }, SOC2], /CONV08 gave A6.* A0 from CONV12.*RST_SEQ2/],
  ["SEQ1, whatever resets SEQ2", { MAX_CONV1: 3 }, [SOC1, { RST_SEQ2: 1 }, SOC1], /CONV00 gave A5/],
  ["the cascaded sequencer", { SEQ_CASC: 1, MAX_CONV1: 8 }, [SOC1], /CONV00 gave A5.* A6 from CONV08/],
  ["a ring", { CONT_RUN: 1, SEQ_OVRD: 1 }, [SOC1], /CONV00 gave A5/],
])("names both pins for %s", (_, settings, steps, note) => {
  expect(noteAfter(settings, ...steps)).toMatch(note);
});

it.each([
  ["one bankful", { MAX_CONV1: 3 }, [SOC1]],
  ["a reset of SEQ1 in time", { MAX_CONV1: 3 }, [SOC1, { RST_SEQ1: 1 }, SOC1]],
  ["a reset of SEQ2 in time", { MAX_CONV2: 3 }, [SOC2, { RST_SEQ2: 1 }, SOC2]],
  ["a module reset", { MAX_CONV1: 3 }, [SOC1, { RESET: 1 }, { ADCTRL3: 0xe1, CONV00: 5 }, SOC1]],
  ["continuous mode, which rewinds", { MAX_CONV1: 3, CONT_RUN: 1 }, [SOC1]],
  ["the same pairs in both halves", { MAX_CONV1: 3, ADCCHSELSEQ2: 0xb215 }, [SOC1, SOC1, SOC1]],
  ["sequential sampling", { SMODE_SEL: 0, MAX_CONV1: 7 }, [SOC1, SOC1]],
])("says nothing of %s", (_, settings, steps) => {
  expect(noteAfter(settings, ...steps)).toBeUndefined();
});

it("is a note of the report, and no finding", () => {
  const setUp = `AdcRegs.ADCTRL3.bit.SMODE_SEL = 1; AdcRegs.ADCTRL1.bit.ACQ_PS = 6;
AdcRegs.ADCMAXCONV.all = 3; AdcRegs.ADCCHSELSEQ1.all = 0x3215;`;
  const { findings, notes, results } = run(without(interruptProgram({ setUp }), "RST_SEQ1"), { duration: 1e-3 });
  expect([findings, notes, results[0].pins]).toEqual([[], [expect.stringContaining("no sequencer reset")], ["A5"]]);
});
