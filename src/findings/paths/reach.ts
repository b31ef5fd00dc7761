// Why a statement did not run: follows its conditions, callers and handlers back to an input or a fault.

import { NO_SITE } from "../../core/index.ts";
import {
  type Access,
  type Condition,
  type Routine,
  type Step,
  type Test,
  testsIn,
  type Wait,
} from "../../cpu/index.ts";
import { ADC_VECTORS } from "../handlers.ts";
import { frameAt, type Setting } from "../registers.ts";
import type { Run } from "../run.ts";
import { seconds } from "../wording.ts";
import { isLetThrough, pathBlock, sourceOf } from "./interrupts.ts";
import {
  isGpioData,
  needsOfPort,
  needsOtherLevel,
  needsTime,
  needsValue,
  passes,
  passingValue,
  pinAt,
  wordOf,
} from "./needs.ts";
import type { Stop } from "./stop.ts";

const VECTORS = Array.from({ length: 128 }, (_, vector) => vector);

/** The vectors that hold a handler of the firmware's own. */
export function hookedVectors({ context }: Run): number[] {
  return VECTORS.filter((vector) => context.handlerOf(vector)?.placeholder === false);
}

/** The statements that could give a setting another value, and have not run. */
export function pendingWrites(run: Run, ...settings: Setting[]): Access[] {
  return (run.outline?.accesses ?? []).filter(({ kind, address, mask, value, site }) =>
    settings.some((setting) => {
      const bits = mask & (setting.field?.mask ?? 0xffff);
      const changes = value === undefined || ((value ^ run.context.peek(address)) & bits) !== 0;
      return (
        kind !== "read" &&
        address === setting.address &&
        bits !== 0 &&
        changes &&
        (site === NO_SITE || !run.writes.touched(address, site))
      );
    }),
  );
}

/** The routines from which direct calls lead to `routine`, itself included. */
export function callersOf(routine: Routine, isOpen: (call: Step) => boolean = () => true): Set<Routine> {
  const callers = new Set([routine]);
  for (const { calls } of callers) for (const call of calls) if (isOpen(call)) callers.add(call.routine);
  return callers;
}

/** Undefined where memory cannot settle it. */
export function holds(run: Run, condition: Condition): boolean | undefined {
  if (condition.kind === "unknown") return undefined;
  if (condition.kind === "test") return passes(condition, run.context.valueOf(condition));
  const parts = condition.of.map((part) => holds(run, part));
  const decisive = condition.kind === "any";
  return parts.includes(decisive) ? decisive : parts.includes(undefined) ? undefined : !decisive;
}

function firstOf<T, R>(items: readonly T[], find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

/** The answer is undefined where the trail ends at the ADC itself, or goes cold. */
export class Reach {
  private readonly seen: Set<object | number> = new Set();
  /** The trail led to something that only a conversion brings about. */
  awaitsAdc: boolean = false;

  /** A step on the way hangs on a condition that memory cannot settle. */
  undecided: Step | undefined;

  /** `since` is when the firmware began to wait. */
  constructor(
    private readonly run: Run,
    private readonly since: number = 0,
  ) {}

  ofSteps(steps: readonly Step[]): Stop | undefined {
    return firstOf(steps, (step) => this.ofRoutine(step.routine) ?? this.ofGuards(step));
  }

  ofWait({ site, addresses, shared }: Wait): Stop | undefined {
    const { run } = this;
    const until = run.outline?.polls.find((poll) => poll.site === site && site !== NO_SITE)?.until;
    if (until && testsIn(until).length > 0) return this.ofCondition(until);
    return firstOf(addresses, (address) => {
      if (frameAt(address)) return this.ofRegister(address, this.maskNamed(address, site));
      const name = run.context.nameAt(address)?.name;
      this.awaitsAdc ||= shared && hookedVectors(run).some((vector) => ADC_VECTORS.includes(vector));
      return name && !this.awaitsAdc ? needsValue(run, name, "VALUE", this.since) : undefined;
    });
  }

  /** An input that the firmware is still looking at. */
  ofPolledInputs(): Stop | undefined {
    const { context, outline } = this.run;
    const isLate = (address: number): boolean => context.lastRead(address) > context.now() / 2;
    const port = needsOfPort(this.run, ({ addresses }) => addresses.some(isLate));
    if (port) return port;
    const reads = (outline?.accesses ?? []).filter(({ kind, address }) => kind === "read" && isLate(address));
    const pin = reads.find(({ address, mask }) => isGpioData(address) && (mask & (mask - 1)) === 0);
    return pin && needsOtherLevel(this.run, pinAt(pin.address, pin.mask), this.since);
  }

  ofVector(vector: number): Stop | undefined {
    const { run } = this;
    if (ADC_VECTORS.includes(vector)) {
      this.awaitsAdc = true;
      return undefined;
    }
    const source = sourceOf(run, vector);
    const block = source.block ?? pathBlock(run, vector, source.latch);
    const handler = run.context.handlerOf(vector);
    if (block) {
      const later =
        block.isSwitch && block.settings.length > 0 ? this.ofSteps(pendingWrites(run, block.settings[0])) : undefined;
      const isMeant = source.enabled || isLetThrough(run, vector);
      const reason = `${handler?.name} never runs, because ${block.reason}`;
      return (
        later ??
        (isMeant
          ? { ...block, reason, site: block.site ?? (block.settings.length > 0 ? undefined : handler?.site) }
          : undefined)
      );
    }
    const { period = 0 } = source;
    const due = `the first pass of ${handler?.name}, which runs every ${seconds(period)}`;
    return source.need ?? (period > run.context.now() / 2 ? needsTime(due, run.context.now() + period) : undefined);
  }

  private isNew(key: object | number): boolean {
    return !this.seen.has(key) && this.seen.add(key) !== undefined;
  }

  /** Undefined if it runs, as far as can be told. */
  private ofRoutine(routine: Routine): Stop | undefined {
    const { run } = this;
    if (routine === run.outline?.routines[0] || !this.isNew(routine)) return undefined;
    const vectors = hookedVectors(run).filter((vector) => run.context.handlerOf(vector)?.name === routine.name);
    if (vectors.some((vector) => run.handlers.on(vector))) return this.ofStalled(vectors);
    return firstOf(vectors, (vector) => this.ofVector(vector)) ?? this.ofSteps(routine.calls);
  }

  /** A handler that has run may have stopped. */
  private ofStalled(vectors: readonly number[]): Stop | undefined {
    const { run } = this;
    return firstOf(vectors, (vector) => {
      const log = run.handlers.on(vector);
      const { latch, period } = sourceOf(run, vector);
      const block =
        log && log !== run.pass && period && run.isOverdue(log.entered, period) && pathBlock(run, vector, latch);
      return block && !block.isSwitch
        ? { ...block, reason: `${log.handler} stopped running, because ${block.reason}`, site: log.site }
        : undefined;
    });
  }

  private ofGuards(step: Step): Stop | undefined {
    const { guards, site } = step;
    if (site && guards.some((guard) => holds(this.run, guard) === undefined)) this.undecided ??= step;
    return firstOf(guards, (guard) => this.ofCondition(guard));
  }

  private ofCondition(condition: Condition): Stop | undefined {
    if (holds(this.run, condition) !== false || condition.kind === "unknown") return undefined;
    return condition.kind === "test" ? this.ofTest(condition) : firstOf(condition.of, (part) => this.ofCondition(part));
  }

  private ofTest(test: Test): Stop | undefined {
    const { run } = this;
    const { address, mask } = wordOf(test);
    if (frameAt(address)) return this.ofRegister(address, mask);
    if (!this.isNew(address)) return undefined;
    const shift = 2 ** ((test.bitField?.shift ?? 0) % 16);
    const writers = (run.outline?.accesses ?? []).filter(
      (access) =>
        access.kind !== "read" &&
        access.address === address &&
        (access.mask & mask) !== 0 &&
        (access.value === undefined || passes(test, access.value / shift)),
    );
    const deeper = this.ofSteps(writers);
    if (deeper || this.awaitsAdc) return deeper;
    const [count, wanted] = [run.context.valueOf(test), passingValue(test)];
    if (writers.some(({ kind }) => kind === "count") && count !== 0) {
      const now = run.context.now();
      const until = count < wanted ? this.since + ((now - this.since) * wanted) / count : 4 * now;
      return needsTime(`${test.path} to reach ${wanted}; it has got to ${count}`, until);
    }
    return needsValue(run, test.path, wanted, this.since);
  }

  private ofRegister(address: number, mask: number): Stop | undefined {
    this.awaitsAdc ||= /^(Adc|Dma)/.test(frameAt(address) ?? "");
    if (isGpioData(address) && mask !== 0) return needsOtherLevel(this.run, pinAt(address, mask), this.since);
    return needsOfPort(this.run, ({ addresses }) => addresses.includes(address));
  }

  /** Without an outline, the line's own text may say which pin. */
  private maskNamed(address: number, site: number): number {
    const pin = Number(/GPIO(\d+)/.exec(this.run.textAt(site))?.[1]);
    return pinAt(address, 1 << (pin & 15)) === pin ? 1 << (pin & 15) : 0;
  }
}
