import { expect, it } from "vitest";
import { RANK, Scheduler } from "./scheduler.ts";
import { Timebase } from "./timebase.ts";

it("rings alarms by time, then by rank, each at its own cycle", () => {
  const scheduler = new Scheduler();
  const rung = [];
  const alarm = (name, rank) => scheduler.alarm(rank, () => rung.push(`${name}@${scheduler.now}`));
  alarm("dma", RANK.dma).set(5);
  alarm("epwm", RANK.epwm).set(5);
  alarm("late", RANK.clocks).set(11);
  const moved = alarm("moved", RANK.adc);
  moved.set(9);
  moved.set(2);
  const cancelled = alarm("cancelled", RANK.adc);
  cancelled.set(3);
  cancelled.cancel();
  scheduler.runUntil(10);
  expect(rung).toEqual(["moved@2", "epwm@5", "dma@5"]);
  expect([scheduler.now, scheduler.next]).toEqual([10, 11]);
});

it("keeps earlier times when the PLL changes the rate", () => {
  const timebase = new Timebase(15e6);
  timebase.setRate(15000, 150e6);
  expect(timebase.seconds(7500)).toBeCloseTo(0.5e-3, 15);
  expect(timebase.seconds(165000)).toBeCloseTo(2e-3, 15);
  expect(timebase.cycleAt(2e-3)).toBe(165000);
});
