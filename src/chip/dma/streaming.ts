// The shortcut for a channel that copies each sequence of a free-running ADC to RAM. While the CPU is away and no other
// alarm is due, nobody can see when a word moves, so the ADC runs ahead by many sequences and they are copied together.

import { type AdcModule, MIRROR_BASE, type Repetition } from "../../adc/index.ts";
import type { Events } from "../../core/index.ts";
import type { DmaChannel } from "./channel.ts";
import { inRam } from "./reach.ts";

/** From the last result of a sequence to the start of its burst, and the cycles of each move. */
const START = 3;
const MOVE = 4;

export class Streaming {
  /** The first word that each burst writes. */
  private readonly destinations: number[] = [];

  /** `unnoticed` says that the PIE's flags for SEQ1 are set, so that it will drop each request. */
  constructor(
    private readonly adc: AdcModule,
    private readonly ram: Uint16Array,
    private readonly events: Pick<Events, "adc" | "chip">,
    private readonly unnoticed: () => boolean,
  ) {}

  /** `channel` alone takes SEQ1INT, and has just copied from `source` to `last`. The DMA has nothing else to do. */
  repeat(channel: DmaChannel, source: number, last: number): void {
    const { adc, ram, destinations } = this;
    const repetition = this.isHeard ? undefined : adc.repetition();
    const [first, words] = [source - MIRROR_BASE, last - source + 1];
    if (!repetition || !channel.copiesPlainly(words) || !this.fits(repetition, first, words)) return;

    const step = channel.destination.burstStep;
    let bursts = 0;
    for (; bursts < repetition.sequences && channel.burstsLeft > 1 && channel.source.address === source; bursts++) {
      const { address } = channel.destination;
      if (!inRam(address) || !inRam(address + (words - 1) * step)) break;
      destinations[bursts] = address;
      channel.skipBurst();
    }
    if (bursts === 0) return;
    const codes = adc.drain(bursts, first, words);
    for (let burst = 0; burst < bursts; burst++) {
      const [from, to] = [burst * repetition.results + first, destinations[burst]];
      for (let word = 0; word < words; word++) ram[to + word * step] = codes[from + word];
    }
  }

  private get isHeard(): boolean {
    const { adc, chip } = this.events;
    return (
      adc.resultRead.heardInFull ||
      chip.dmaBurst.heardInFull ||
      chip.interruptRequest.heardInFull ||
      chip.memoryWrite.heard
    );
  }

  /** Each result is read before the next sequence overwrites it, and the latest sequence's burst is over. */
  private fits({ results, spacing, sinceEnd }: Repetition, first: number, words: number): boolean {
    const inSequence = first >= 0 && first + words <= results;
    return inSequence && spacing >= 2 * MOVE && sinceEnd >= START + MOVE * words && this.unnoticed();
  }
}
