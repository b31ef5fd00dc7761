// What went through the serial ports, and where the eCAPs and eQEPs stand.

import type { EcapState, EqepState, PortEvents, PortStates, SciPort, SpiState } from "../../core/index.ts";

/** Of each port's text. */
export const SENT_CHARACTERS = 2 ** 20;
const SPI_WORDS = 64;

export interface SerialSummary {
  readonly port: SciPort;
  readonly baud: number;
  /** A character for each byte, with the byte's value as its code. */
  readonly sent: string;
  readonly received: number;
  /** Of those received, the ones overwritten before they were read. */
  readonly lost: number;
}

export interface SpiSummary extends SpiState {
  readonly words: number;
  /** The first 64 words each way, right-justified. */
  readonly sent: readonly number[];
  readonly received: readonly number[];
}

export interface PortSummaries {
  readonly serial: readonly SerialSummary[];
  readonly spi: readonly SpiSummary[];
  readonly ecap: readonly EcapState[];
  readonly eqep: readonly EqepState[];
}

export const NO_PORTS: PortSummaries = { serial: [], spi: [], ecap: [], eqep: [] };

interface Traffic {
  sent: string;
  received: number;
  overrun: number;
  ignored: number;
}

const silence = (): Traffic => ({ sent: "", received: 0, overrun: 0, ignored: 0 });

export class PortStatistics {
  readonly traffic: Readonly<Record<SciPort, Traffic>> = { A: silence(), B: silence(), C: silence() };
  private readonly spi = { words: 0, sent: [] as number[], received: [] as number[] };

  constructor({ serial, spi }: PortEvents) {
    serial.on(({ port, fate, value }) => {
      const traffic = this.traffic[port];
      if (fate !== "sent") traffic[fate]++;
      else if (traffic.sent.length <= SENT_CHARACTERS) traffic.sent += String.fromCharCode(value);
    });
    spi.on(({ sent, received }) => {
      if (this.spi.words++ >= SPI_WORDS) return;
      this.spi.sent.push(sent);
      this.spi.received.push(received);
    });
  }

  /** With `drained`, what a transmitter still holds counts as sent. */
  summaries({ sci, spi, ecap, eqep }: PortStates, drained: boolean): PortSummaries {
    const serial = sci.map(({ port, baud, waiting }) => {
      const { sent, received, overrun: lost } = this.traffic[port];
      return { port, baud, sent: (drained ? sent + waiting : sent).slice(0, SENT_CHARACTERS), received, lost };
    });
    return { serial, spi: spi.map((state) => ({ ...state, ...structuredClone(this.spi) })), ecap, eqep };
  }
}
