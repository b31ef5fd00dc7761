// The event trigger (SPRUG04A, 2.8).

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bench, DOWN, epwmBench, UP, UP_DOWN } from "../testing/bench.ts";

/** The cycles of one channel's pulses, as the PIE or the ADC gets them. */
function pulsing(name, { select = 1, enable = 1, every = 1, CTRMODE = UP }) {
  let pulses = [];
  const settings = { ETSEL: { [`${name}SEL`]: select, [`${name}EN`]: enable }, ETPS: { [`${name}PRD`]: every } };
  const b = epwmBench({ TBPRD: 9, CMPA: 2, CMPB: 5, ...settings, TBCTL: { CTRMODE } }, ({ chip, set, record }) => {
    set("Adc.ADCTRL2", { EPWM_SOCA_SEQ1: +(name === "SOCA"), EPWM_SOCB_SEQ2: +(name === "SOCB") });
    pulses = record(name === "INT" ? chip.events.chip.interruptRequest : chip.events.adc.trigger, (_, at) => at);
  });
  const acknowledge = () => b.set("EPwm1.ETCLR", { [name]: 1 });
  const status = () => ({ count: b.get(`EPwm1.ETPS.${name}CNT`), flag: b.get(`EPwm1.ETFLG.${name}`) });
  return { ...b, pulses, acknowledge, status };
}

describe.each(["INT", "SOCA", "SOCB"])("%s", (name) => {
  it.each([
    [UP, [[], [0, 10], [9], [], [2, 12], [], [5, 15], []]],
    [DOWN, [[], [0, 10], [1, 11], [], [], [8], [], [5, 15]]],
    [UP_DOWN, [[], [0], [9], [], [2], [16], [5], [13]]],
  ])("in mode %i takes the event that ETSEL selects", (CTRMODE, bySelection) => {
    const seen = bySelection.map((_, select) => {
      const { pulses, trace, acknowledge } = pulsing(name, { select, CTRMODE });
      trace(17, acknowledge);
      return pulses;
    });
    expect(seen).toEqual(bySelection);
  });

  it.each([
    [0, []],
    [2, [10, 30, 50]],
    [3, [20, 50]],
  ])("with a period of %i fires at %j", (every, cycles) => {
    const { pulses, trace, acknowledge } = pulsing(name, { every });
    trace(55, acknowledge);
    expect(pulses).toEqual(cycles);
  });

  it("counts while disabled, up to its period, and fires when enabled", () => {
    const { pulses, wait, status, set } = pulsing(name, { enable: 0, every: 2 });
    expect(status()).toEqual({ count: 1, flag: 0 });
    wait(35);
    expect(status()).toEqual({ count: 2, flag: 0 });
    set("EPwm1.ETSEL", { [`${name}EN`]: 1 });
    expect([pulses, status()]).toEqual([[35], { count: 0, flag: 1 }]);
  });

  it("fires when the period is lowered to the count, and starts over when it is lowered further", () => {
    for (const [every, cycles] of [
      [2, [15]],
      [1, []],
    ]) {
      const { pulses, wait, set, status } = pulsing(name, { every: 3 });
      wait(15);
      set("EPwm1.ETPS", { [`${name}PRD`]: every });
      expect([pulses, status().count]).toEqual([cycles, 0]);
    }
  });

  it.each([
    [1, [3]],
    [0, []],
  ])("forced with its enable at %i sets the flag, which only its own bit of ETCLR clears", (enable, cycles) => {
    const { pulses, wait, set, get, acknowledge } = pulsing(name, { select: 0, enable });
    const bit = { INT: 1, SOCA: 4, SOCB: 8 }[name];
    wait(3);
    set("EPwm1.ETFRC", bit);
    set("EPwm1.ETCLR", 0xd & ~bit);
    expect([pulses, get("EPwm1.ETFLG")]).toEqual([cycles, bit]);
    acknowledge();
    expect(get("EPwm1.ETFLG")).toBe(0);
  });
});

it("sends SOC pulses whatever the flag holds", () => {
  const { pulses, wait } = pulsing("SOCA", {});
  wait(25);
  expect(pulses).toEqual([0, 10, 20]);
});

it("holds one interrupt back until the flag is cleared", () => {
  const { chip, pulses, wait, acknowledge } = pulsing("INT", {});
  wait(35);
  expect(chip.canAct()).toBe(false);
  acknowledge();
  acknowledge();
  expect(chip.canAct()).toBe(true);
  wait(5);
  expect(pulses).toEqual([0, 35, 40]);
});

it.each([1, 2, 3, 4, 5, 6])("ePWM%i has its own vector, and its own name at the ADC", (n) => {
  const { chip, set, setAll, record, requests } = bench();
  const sources = record(chip.events.adc.trigger, ({ source }) => source);
  set("Adc.ADCTRL2", { EPWM_SOCA_SEQ1: 1, EPWM_SOCB_SEQ2: 1 });
  setAll(`EPwm${n}`, { ETSEL: 0x8808, ETPS: 0x1101, ETFRC: 0xd });
  expect([requests, sources]).toEqual([[`EPWM${n}_INT@0`], [`epwm${n}.soca`, `epwm${n}.socb`]]);
});

it("fires on every tick with TBPRD = 0, and sleeps if its event never comes", () => {
  const { pulses, set, wait, chip } = pulsing("SOCA", {});
  set("EPwm1.TBPRD", 0);
  wait(13);
  expect(pulses).toEqual([0, 10, 11, 12, 13]);
  set("EPwm1.ETSEL", { SOCASEL: 4 });
  wait(1000);
  expect(chip.canAct()).toBe(false);
});

it("pulses at the same cycles when it sleeps past a turn as when it is looked at in every cycle", () => {
  const value = fc.nat(14);
  const write = fc.tuple(fc.nat(40), fc.constantFrom("TBPRD", "CMPB", "CMPA"), value);
  const settings = fc.tuple(
    fc.nat(2),
    fc.constantFrom(1, 2, 4, 5, 6, 7),
    fc.nat(15),
    fc.array(write, { minLength: 6, maxLength: 12 }),
  );
  // Making a chip is most of the cost, so two serve for every case.
  const [sleeping, watched] = [bench(), bench({ shortcuts: false })];
  const pulses = (b, [CTRMODE, INTSEL, CMPCTL, writes], pass) => {
    const seen = [];
    const stop = b.chip.events.chip.interruptRequest.on(() => seen.push(b.now()));
    b.set("EPwm1.TBCTR", 0);
    b.setAll("EPwm1", { TBCTL: { CTRMODE, HSPCLKDIV: 0 }, CMPCTL, ETSEL: { INTEN: 1, INTSEL }, ETPS: { INTPRD: 1 } });
    for (const [cycles, name, content] of writes) {
      pass(cycles);
      b.set("EPwm1.ETCLR", 1);
      b.set(`EPwm1.${name}`, name === "CMPA" ? { CMPA: content } : content);
    }
    stop();
    return seen;
  };
  for (const b of [sleeping, watched]) b.start();
  const property = fc.property(settings, (each) => {
    const expected = pulses(watched, each, (cycles) => watched.trace(cycles, () => watched.set("EPwm1.ETCLR", 0)));
    expect(pulses(sleeping, each, sleeping.wait)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, endOnFailure: true, numRuns: Number(process.env.RUNS ?? 150) });
});
