// Every value that some variables take, each from the cycle of its write.

import { NEVER, type Site } from "../core/index.ts";
import { isPlainRam, sizeOf, type Target, type Tracer, type Variables } from "../cpu/index.ts";

export interface History {
  readonly time: Float64Array;
  readonly value: Float64Array;
}

interface Followed {
  readonly name: string;
  read(): number;
  readonly cycles: number[];
  readonly values: number[];
}

/** A variable that changes more often than this is given up. */
const MOST_CHANGES = 2 ** 20;

/** On the chip, or in XINTF's zones 6 and 7, where boards have their RAM. */
export function isStorage(address: number): boolean {
  return isPlainRam(address) || (address >= 0x100000 && address < 0x300000);
}

export class Historian implements Tracer {
  followed: Followed[] = [];
  private readonly byAddress: Map<number, Followed[]> = new Map();
  private readonly written: Followed[] = [];
  private latest: number = 0;

  /** `names` are of scalars. */
  attach({ events, scheduler }: Target, variables: Variables, names: readonly string[]): void {
    for (const name of names) {
      const part = variables.find(name);
      // A register changes without being written.
      if (!isStorage(part.address)) continue;
      const [[, read]] = variables.probes(name, part, 1);
      const each = { name, read, cycles: [0], values: [read()] };
      this.followed.push(each);
      for (let address = part.address; address < part.address + sizeOf(part.type); address++)
        this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), each]);
    }
    events.chip.memoryWrite.on(({ address }) => {
      this.wrote(address, 1);
      this.note(Math.max(this.latest, scheduler.now));
    });
  }

  step(_site: Site, cycle: number): void {
    // As in the journal: what the CPU did ahead of an interrupt comes before the handler.
    if (cycle < this.latest)
      for (const { cycles } of this.followed) for (let i = cycles.length - 1; cycles[i] > cycle; i--) cycles[i] = cycle;
    this.latest = cycle;
    // A statement's writes count from its end, which is the start of the next.
    if (this.written.length > 0) this.note(cycle);
  }

  wrote(address: number, words: number): void {
    for (let i = address; i < address + words; i++) {
      const sharing = this.byAddress.get(i);
      if (sharing) this.written.push(...sharing);
    }
  }

  held(): void {}

  skipUntil(since: number): number {
    const hasChanged = this.followed.some(({ cycles }) => cycles[cycles.length - 1] >= since);
    // The round's last statement has not been noted yet.
    return hasChanged || this.written.some((each) => this.isNews(each)) ? 0 : NEVER;
  }

  note(cycle: number): void {
    for (const each of this.written.splice(0)) {
      if (!this.isNews(each)) continue;
      each.cycles.push(Math.max(cycle, each.cycles[each.cycles.length - 1]));
      if (each.values.push(each.read()) > MOST_CHANGES) this.followed = this.followed.filter((other) => other !== each);
    }
  }

  private isNews({ read, values }: Followed): boolean {
    return values.length <= MOST_CHANGES && !Object.is(read(), values.at(-1));
  }
}
