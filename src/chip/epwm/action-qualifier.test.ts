// The action qualifier (SPRUG04A, 2.4). A wave has one character for each tick.

import { describe, expect, it } from "vitest";
import { DOWN, epwmBench, FROZEN, HIGH, LOW, TOGGLE, UP, UP_DOWN } from "../testing/bench.ts";

/** Output A over the third period, with TBPRD = 4. */
function period(CTRMODE, AQCTLA, CMPA, CMPB = 0) {
  const ticks = CTRMODE === UP_DOWN ? 8 : 5;
  const b = epwmBench({ TBPRD: 4, CMPA, CMPB, AQCTLA, TBCTL: { CTRMODE } });
  b.wait(2 * ticks);
  return b.waves(ticks)[0];
}

it.each([
  [0, "11111111"],
  [1, "01111110"],
  [2, "00111100"],
  [3, "00011000"],
  [4, "00000000"],
  [5, "00000000"],
])("gives the symmetric wave of Figure 20 for a compare value of %i", (compare, wave) => {
  expect(period(UP_DOWN, { CAU: HIGH, CAD: LOW }, compare)).toBe(wave);
  expect(period(UP_DOWN, { CBU: HIGH, CBD: LOW }, 0, compare)).toBe(wave);
});

it.each([
  ["up", UP, { ZRO: HIGH, CAU: LOW }, 2, "11000"],
  ["up, 0 %", UP, { ZRO: HIGH, CAU: LOW }, 0, "00000"],
  ["up, above the period", UP, { ZRO: HIGH, CAU: LOW }, 5, "11111"],
  ["up, which has no CAD", UP, { ZRO: HIGH, CAD: LOW }, 2, "11111"],
  ["up, at the period", UP, { PRD: HIGH, CAU: LOW }, 2, "11001"],
  ["down", DOWN, { ZRO: HIGH, CAD: LOW }, 2, "11100"],
  ["down, which has no CAU", DOWN, { ZRO: HIGH, CAU: LOW }, 2, "11111"],
  ["down, above the period", DOWN, { ZRO: HIGH, CAD: LOW }, 9, "10000"],
  ["up-down, at the turns", UP_DOWN, { ZRO: HIGH, PRD: LOW }, 2, "11110000"],
  ["up-down, toggling", UP_DOWN, { CAU: TOGGLE, CAD: TOGGLE }, 1, "01111110"],
])("counting %s", (_, mode, actions, compare, wave) => {
  expect(period(mode, actions, compare)).toBe(wave);
});

describe("coincident events (Tables 8 to 10)", () => {
  it.each([
    [UP, 4, "PRD", "CBU"],
    [UP, 2, "CBU", "CAU"],
    [UP, 0, "CAU", "ZRO"],
    [DOWN, 0, "ZRO", "CBD"],
    [DOWN, 2, "CBD", "CAD"],
    [DOWN, 4, "CAD", "PRD"],
    [UP_DOWN, 2, "CBU", "CAU"],
    [UP_DOWN, 0, "CAU", "ZRO"],
    [UP_DOWN, 0, "ZRO", "CBD"],
    [UP_DOWN, 2, "CBD", "CAD"],
    [UP_DOWN, 4, "CAD", "PRD"],
    [UP_DOWN, 4, "PRD", "CBU"],
  ])("in mode %i at count %i, %s beats %s", (mode, count, strong, weak) => {
    expect(period(mode, { [strong]: HIGH, [weak]: LOW }, count, count)).toMatch(/^1+$/);
    expect(period(mode, { [strong]: LOW, [weak]: HIGH }, count, count)).toMatch(/^0+$/);
  });
});

it("drives B from AQCTLB, and neither while frozen", () => {
  const settings = { TBPRD: 3, CMPA: 1, CMPB: 3, AQCTLA: { ZRO: HIGH, CAU: LOW }, AQCTLB: { ZRO: HIGH, CBU: LOW } };
  expect(epwmBench(settings).waves(8)).toEqual(["10001000", "11101110"]);
  expect(epwmBench({ ...settings, TBCTL: { CTRMODE: FROZEN } }).waves(3)).toEqual(["000", "000"]);
});

describe("software force", () => {
  const pwm = { TBPRD: 4, CMPA: 2, AQCTLA: { ZRO: HIGH, CAU: LOW }, AQCTLB: { ZRO: HIGH, CAU: LOW } };

  it.each([
    [{ OTSFA: 1, ACTSFA: HIGH }, ["11110", "00110"]],
    [{ OTSFB: 1, ACTSFB: TOGGLE }, ["00110", "11110"]],
    [{ ACTSFA: HIGH, ACTSFB: HIGH }, ["00110", "00110"]],
  ])("once, by %j, lasts until the next action", (force, waves) => {
    const b = epwmBench(pwm);
    b.wait(3);
    b.set("EPwm1.AQSFRC", force);
    expect(b.waves(5)).toEqual(waves);
  });

  it("once does nothing with action 0", () => {
    const b = epwmBench(pwm);
    b.set("EPwm1.AQSFRC", { OTSFA: 1 });
    expect(b.waves(3)[0]).toBe("110");
  });

  it.each([
    [0, "1000111111", "1000100000"],
    [1, "1000111111", "1000000000"],
    [2, "1000111111", "1000000000"],
    [3, "1111111111", "1000000000"],
  ])("held, with RLDCSF = %i, acts from the tick after it loads", (RLDCSF, a, b) => {
    const { wait, set, get, waves } = epwmBench({ ...pwm, AQSFRC: { RLDCSF } });
    wait(1);
    set("EPwm1.AQCSFRC", { CSFA: HIGH, CSFB: LOW });
    expect([get("EPwm1.AQCSFRC"), ...waves(10)]).toEqual([6, a, b]);
  });

  it.each([0, 3])("held beats once, and %i releases it", (release) => {
    const { wait, set, waves } = epwmBench({ ...pwm, AQSFRC: { RLDCSF: 3 }, AQCSFRC: { CSFA: LOW } });
    wait(2);
    set("EPwm1.AQSFRC", { OTSFA: 1, ACTSFA: HIGH });
    set("EPwm1.AQCSFRC", { CSFA: release });
    expect(waves(6)[0]).toBe("000110");
  });
});
