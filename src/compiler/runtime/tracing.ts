// The run time of code emitted for a debugger: it tells a tracer of each statement and each store.

import { NO_SITE, type Site } from "../../core/index.ts";
import { isPlainRam, type Target, type Tracer } from "../../cpu/index.ts";
import type { Accessors } from "./access.ts";
import type { CpuClock } from "./clock.ts";
import { SCALAR_WORDS, type Scalar, type Value } from "./native.ts";

export interface TracedAccessors extends Accessors {
  step(site: Site, cycles: number, frame: number, starts: boolean): void;
  hold(frame: number, slot: number, value: Value, site: Site): Value;
  forget(frame: number, slots: number): void;
  /** Says that these words have been written, and gives `result`. */
  stored<T>(result: T, address: number, words: number, site: Site): T;
}

type Store = (address: number, value: Value, site: Site) => Value;

export function tracedAccessors(plain: Accessors, target: Target, clock: CpuClock, tracer: Tracer): TracedAccessors {
  const after = <T>(result: T, address: number, words: number, site: Site): T => {
    if (isPlainRam(address)) tracer.wrote(address, words, site || target.cpu.site);
    return result;
  };
  const stores = Object.entries(SCALAR_WORDS).map(([scalar, words]): [string, Store] => {
    const store = plain[`store_${scalar as Scalar}`] as Store;
    const aligned = words > 1 ? ~1 : ~0;
    return [`store_${scalar}`, (at, value, site) => after(store(at, value, site), at & aligned, words, site)];
  });

  let running: Site = NO_SITE;
  let runningFrame = 0;
  // A handler's way in and out takes time too, and a line that it interrupted goes on after it.
  const interrupted: [site: Site, frame: number][] = [];
  let earliest = 0;
  target.events.cpu.handler.on(({ entered, site }) => {
    if (entered) interrupted.push([running, runningFrame]);
    [running, runningFrame] = entered ? [site, clock.words[1]] : (interrupted.pop() ?? [NO_SITE, 0]);
    earliest = target.scheduler.now;
    if (running !== NO_SITE) tracer.step(running, earliest, runningFrame, entered);
  });

  return {
    ...plain,
    ...Object.fromEntries(stores),
    stored: after,
    copy: (to, from, words, site) => after(plain.copy(to, from, words, site), to, words, site),
    storeField: (address, value, lsb, width, signed, site) =>
      after(plain.storeField(address, value, lsb, width, signed, site), address, 1, site),
    storeWideField: (address, value, lsb, width, signed, site) =>
      after(plain.storeWideField(address, value, lsb, width, signed, site), address, (lsb + width + 15) >> 4, site),
    step(site, cycles, frame, starts) {
      running = site;
      runningFrame = frame;
      tracer.step(site, Math.max(earliest, clock.now - cycles), frame, starts);
    },
    hold(frame, slot, value, site) {
      tracer.held(frame, slot, Number(value), site);
      return value;
    },
    forget(frame, slots) {
      for (let slot = 0; slot < slots; slot++) tracer.held(frame, slot, undefined, NO_SITE);
    },
  };
}
