import type { Events, RegisterWrite } from "../core/index.ts";
import { NO_SITE, type Site } from "../core/index.ts";
import type { Setting } from "./registers.ts";

const WHOLE_WORD = 0xffff;

export interface Stamp {
  readonly site: Site;
  readonly time: number;
}

/** The dropped writes of one statement to one word. */
export interface DroppedWrite extends Readonly<RegisterWrite> {
  count: number;
  /** The bits that it would have changed and that no later write has put right. */
  missing: number;
}

class Word {
  /** For each bit, the last write that changed it or assigned its field by name. */
  readonly sites: Int32Array = new Int32Array(16);
  readonly times: Float64Array = new Float64Array(16).fill(-1);
  wholeSite: Site = NO_SITE;
  readonly dropped: DroppedWrite[] = [];
}

/** Which line last set each register bit, and which writes did not take. */
export class WriteHistory {
  private readonly words: Map<number, Word> = new Map();

  constructor(events: Events) {
    events.chip.write.on((write) => this.record(write));
  }

  /** The last write that changed a setting or assigned it by name. */
  setter({ address, field }: Setting): Stamp | undefined {
    const word = this.words.get(address);
    if (!word) return undefined;
    const [from, to] = field ? [field.lsb, field.lsb + field.width] : [0, 16];
    const time = Math.max(...word.times.subarray(from, to));
    return time < 0 ? undefined : { site: word.sites[word.times.indexOf(time, from)], time };
  }

  /** The last write to all of a word. */
  wholeWriter(address: number): Site {
    return this.words.get(address)?.wholeSite ?? NO_SITE;
  }

  /** Whether the firmware has written the word, or tried to. */
  touched(address: number): boolean {
    return this.words.has(address);
  }

  /** The line to change for the first of these settings that the firmware has written. */
  blame(...settings: Setting[]): Site {
    const sites = settings.map((setting) => this.setter(setting)?.site || this.wholeWriter(setting.address));
    return sites.find((site) => site !== NO_SITE) ?? NO_SITE;
  }

  /** The dropped writes that were never made good, in order of time. */
  dropped(): DroppedWrite[] {
    const all = [...this.words.values()].flatMap((word) => word.dropped);
    return all.filter(({ missing }) => missing !== 0).sort((a, b) => a.time - b.time);
  }

  droppedFor({ address, field }: Pick<Setting, "address" | "field">): DroppedWrite | undefined {
    return this.words.get(address)?.dropped.find(({ missing }) => missing & (field?.mask ?? WHOLE_WORD));
  }

  private record(write: Readonly<RegisterWrite>): void {
    let word = this.words.get(write.address);
    if (!word) {
      word = new Word();
      this.words.set(write.address, word);
    }
    const { value, mask, site } = write;
    const changed = (value ^ write.previous) & mask;
    if (write.dropped) {
      const earlier = word.dropped.find((other) => other.site === site);
      if (earlier) Object.assign(earlier, { value, missing: changed, count: earlier.count + 1 });
      else word.dropped.push({ ...write, missing: changed, count: 1 });
      return;
    }
    for (let i = 0; i < word.dropped.length; i++) word.dropped[i].missing &= ~mask | (value ^ word.dropped[i].value);
    if (mask === WHOLE_WORD) word.wholeSite = site;
    for (let bits = mask === WHOLE_WORD ? changed : mask; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits);
      word.sites[bit] = site;
      word.times[bit] = write.time;
    }
  }
}
