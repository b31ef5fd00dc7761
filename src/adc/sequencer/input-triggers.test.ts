// SPRU812A, Table 2-2 and 1.3.3.

import { expect, it } from "vitest";
import { heard, poweredAdc, poweredModule, set, T } from "../testing/bench.ts";

const outcomes = (triggers) => triggers.map(({ sequencer, outcome }) => `${sequencer} ${outcome}`);

it.each([
  ["soca", 0x0100, 0, 1],
  ["external", 0x0080, 0, 1],
  ["socb", 0x0001, 0, 2],
  ["socb", 0x8000, 1, 1],
  ["soca", 0x8081, 0, undefined],
  ["external", 0x8101, 0, undefined],
  ["socb", 0x8180, 0, undefined],
  ["socb", 0x0181, 1, undefined],
])("%s with ADCTRL2 = %i and SEQ_CASC = %i starts sequencer %s", (line, ADCTRL2, SEQ_CASC, sequencer) => {
  const { adc } = poweredAdc({ ADCTRL2, SEQ_CASC });
  const [taken, ignored] = [heard(adc.events.trigger), heard(adc.events.ignoredTrigger)];
  adc.trigger(line);
  const event = { time: 0, source: expect.stringContaining(line) };
  expect(taken).toMatchObject(sequencer ? [{ ...event, sequencer, outcome: "started" }] : []);
  expect(ignored).toEqual(sequencer ? [] : [event]);
});

it.each([
  ["without its clock", (adc) => adc.setClocked(false)],
  ["in STANDBY", (adc) => adc.setLowPower("standby")],
])("ignores a trigger %s", (_, stop) => {
  const { adc } = poweredAdc({ EPWM_SOCA_SEQ1: 1 });
  const ignored = heard(adc.events.ignoredTrigger);
  stop(adc);
  adc.trigger("soca");
  expect(ignored).toHaveLength(1);
});

it("keeps one trigger waiting, and loses the next", () => {
  const { adc } = poweredAdc({ MAX_CONV1: 7, EPWM_SOCA_SEQ1: 1, EPWM_SOCB_SEQ2: 1 });
  const triggers = heard(adc.events.trigger);
  for (const line of ["soca", "soca", "soca", "socb", "socb"]) {
    adc.trigger(line);
    adc.advance(2 * T);
  }
  expect(outcomes(triggers)).toEqual(["1 started", "1 pending", "1 lost", "2 pending", "2 lost"]);
});

it("takes pulses that coincide on a line as one, and puts SEQ2 behind a waiting SEQ1", () => {
  const { adc } = poweredAdc({ ADCTRL2: 0x0181 });
  const triggers = heard(adc.events.trigger);
  for (const line of ["soca", "soca", "external", "socb"]) adc.trigger(line);
  expect(outcomes(triggers)).toEqual(["1 started", "1 lost", "2 pending"]);
});

it("takes a second pulse in the same cycle if the first was withdrawn", () => {
  const { adc, column } = poweredAdc({ ADCTRL2: 0x0100 });
  adc.trigger("soca");
  set(adc, { ADCTRL2: 0x0100 });
  adc.trigger("soca");
  adc.advance(20 * T);
  expect(column("pin")).toHaveLength(1);
});

it.each([
  ["SOC_SEQ1 set again is lost", 0x2000, 0x2000, ["1 lost"], []],
  ["SOC_SEQ1 carried back by another field's write is no trigger", 0x2800, 0x0800, [], []],
  ["a start together with a reset is dropped", 0x6000, 0xffff, ["1 reset"], ["seq1-reset"]],
  ["a reset that carries SOC_SEQ1 back is only a reset", 0x6000, 0x4000, [], ["seq1-reset"]],
  ["SEQ2's reset is its own", 0x2040, 0x0040, [], ["seq2-reset"]],
])("with a request waiting, %s", (_, value, mask, expected, actions) => {
  const { adc, events } = poweredModule();
  set(adc, { SOC_SEQ1: 1 });
  const [triggers, resets] = [heard(events.trigger), heard(events.action)];
  adc.write(0x7101, value, mask, 7);
  expect(outcomes(triggers)).toEqual(expected);
  expect(resets).toEqual(actions.map((action) => ({ time: 0, action, site: 7 })));
});
