import { describe, expect, it } from "vitest";
import { AdcClock, sameSettings, settingsOf } from "./clock-prescaler.ts";

it("gives the second row of Table 1-7", () => {
  expect(settingsOf(100e6, 2, { ADCTRL1: 0x0f80, ADCTRL3: 2 << 1 })).toMatchObject({
    hspclk: 25e6,
    adcclk: 3.125e6,
    window: expect.closeTo(5.12e-6, 15),
  });
});

it("tells settings apart by any field", () => {
  const of = (ADCTRL1) => settingsOf(150e6, 3, { ADCTRL1 });
  expect([sameSettings(of(0), of(0x1000)), sameSettings(of(0), of(0x20))]).toEqual([true, false]);
});

describe("ADCCLK", () => {
  /** Rises at cycles 3, 9, 15 and so on. */
  function running() {
    const clock = new AdcClock(6, 0);
    clock.resume(0);
    return clock;
  }
  const risesAfter = (clock, cycles) => cycles.map((cycle) => clock.cycleOf(clock.nextEdge(cycle)));

  it("rises in the middle of each period", () => {
    expect(risesAfter(running(), [0, 2, 3, 8, 9])).toEqual([3, 3, 9, 9, 15]);
  });

  it("finishes the period under way at the old rate", () => {
    const clock = running();
    clock.setPeriod(20, 7);
    expect(risesAfter(clock, [7, 8, 9, 21, 22])).toEqual([9, 9, 22, 22, 42]);
    expect([7, 12, 13].map((cycle) => clock.cycleOf(clock.edgeOfNextPeriod(cycle)))).toEqual([22, 22, 42]);
  });

  it("goes on from the phase at which it stopped", () => {
    const clock = running();
    clock.stop(7);
    expect([clock.nextEdge(50), clock.edgeOfNextPeriod(50)]).toEqual([1, 2]);
    expect(clock.resume(107)).toBe(100);
    expect(risesAfter(clock, [107, 109])).toEqual([109, 115]);
  });
});
