import type { RegisterWrite } from "../core/index.ts";
import { NO_SITE, type Site } from "../core/index.ts";
import type { RunContext } from "./context.ts";
import { frameAt, type Setting } from "./registers.ts";

const WHOLE_WORD = 0xffff;

export interface Stamp {
  readonly site: Site;
  readonly time: number;
}

export interface Written extends Stamp {
  readonly address: number;
  /** Whether protected registers could be written then. */
  readonly eallow: boolean;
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
  eallow: number = 0;
  /** The bits that were cleared in passing, by a write to the whole word that set others. */
  clobbered: number = 0;
  /** The word before its last change. */
  before: number = 0;
  wholeSite: Site = NO_SITE;
  lastSite: Site = -1;
  readonly allSites: Set<Site> = new Set();
  /** The last write of set-up, or else the first outside a handler. */
  setUp: Written | undefined;
  first: Written | undefined;
  readonly dropped: DroppedWrite[] = [];
}

/** Which line last set each register bit, and which writes did not take. */
export class WriteHistory {
  /** When a line last wrote a register for the first time. From then on the firmware only repeats itself. */
  lastNovelty: number = 0;
  private readonly words: Map<number, Word> = new Map();

  constructor(
    private readonly context: RunContext,
    private readonly inHandler: () => boolean,
  ) {
    context.events.chip.write.onNews((write) => this.record(write));
  }

  /** The last write that changed a setting or assigned it by name. */
  setter({ address, field }: Setting): Written | undefined {
    const word = this.words.get(address);
    if (!word) return undefined;
    const [from, to] = field ? [field.lsb, field.lsb + field.width] : [0, 16];
    const time = Math.max(...word.times.subarray(from, to));
    const bit = word.times.indexOf(time, from);
    return time < 0 ? undefined : { site: word.sites[bit], time, address, eallow: ((word.eallow >> bit) & 1) === 1 };
  }

  /** The last write to all of a word. */
  wholeWriter(address: number): Site {
    return this.words.get(address)?.wholeSite ?? NO_SITE;
  }

  /** Set-up's last write to the first of these registers that it wrote, else to their peripherals, else to any. */
  setUpWriter(...settings: Setting[]): Written | undefined {
    const all = [...this.words.values()].flatMap(({ setUp }) => setUp ?? []).sort((a, b) => b.time - a.time);
    const own = settings.map(({ address }) => all.find((write) => write.address === address));
    const kin = settings.map(({ address }) => all.find((write) => frameAt(write.address) === frameAt(address)));
    return [...own, ...kin, all[0]].find(Boolean);
  }

  firstWriteTo(frame: string): Written | undefined {
    return [...this.words].find(([address, { first }]) => first && frameAt(address) === frame)?.[1].first;
  }

  /** Whether the firmware has written the word, or tried to: at `site`, if one is given. */
  touched(address: number, site?: Site): boolean {
    const word = this.words.get(address);
    return word !== undefined && (site === undefined || word.allSites.has(site));
  }

  /** Whether a write to the whole register cleared this setting while it set something else. */
  clobbered({ address, field }: Setting): boolean {
    return ((this.words.get(address)?.clobbered ?? 0) & (field?.mask ?? WHOLE_WORD)) !== 0;
  }

  /** What a word held before its last change. */
  before({ address }: Setting): number {
    return this.words.get(address)?.before ?? 0;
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
    const { value, previous, mask, site } = write;
    const changed = (value ^ previous) & mask;
    if (site !== word.lastSite) this.meet(word, write);
    if (write.dropped) {
      const earlier = word.dropped.find((other) => other.site === site);
      if (earlier) Object.assign(earlier, { value, missing: changed, count: earlier.count + 1 });
      else word.dropped.push({ ...write, missing: changed, count: 1 });
      return;
    }
    for (let i = 0; i < word.dropped.length; i++) word.dropped[i].missing &= ~mask | (value ^ word.dropped[i].value);
    const meant = mask === WHOLE_WORD ? changed : mask;
    word.clobbered &= ~meant;
    if (mask === WHOLE_WORD) {
      word.wholeSite = site;
      if (value & ~previous) word.clobbered |= previous & ~value;
    }
    if (changed !== 0) word.before = previous;
    word.eallow = this.context.cpu.eallow ? word.eallow | meant : word.eallow & ~meant;
    for (let bits = meant; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits);
      word.sites[bit] = site;
      word.times[bit] = write.time;
    }
  }

  private meet(word: Word, { site, time, address }: Readonly<RegisterWrite>): void {
    word.lastSite = site;
    if (word.allSites.has(site)) return;
    word.allSites.add(site);
    this.lastNovelty = time;
    const { context } = this;
    if (site !== NO_SITE && !this.inHandler() && !(word.setUp && context.inMainLoop()))
      word.setUp = { site, time, address, eallow: context.cpu.eallow };
    word.first ??= word.setUp;
  }
}
