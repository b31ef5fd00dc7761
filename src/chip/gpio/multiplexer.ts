// Which peripheral's line each pin carries, by the value of its multiplexer (SPRUFB0D, Tables 47 and 48).

import type { Context } from "../context.ts";
import type { Output } from "../epwm/dead-band.ts";
import type { EpwmModule } from "../epwm/module.ts";
import { Pad } from "../ports/pad.ts";
import type { Waveform } from "../ports/waveform.ts";
import { Stretcher } from "./stretcher.ts";

/** For each line, its pins and their multiplexer values. The usual pin is first. */
const PADS = {
  SCITXDA: [
    [29, 1],
    [35, 1],
  ],
  SCIRXDA: [
    [28, 1],
    [36, 1],
  ],
  SCITXDB: [
    [18, 2],
    [9, 2],
    [14, 2],
    [22, 3],
  ],
  SCIRXDB: [
    [19, 2],
    [11, 2],
    [15, 2],
    [23, 3],
  ],
  SCITXDC: [[63, 1]],
  SCIRXDC: [[62, 1]],
  SPISIMOA: [
    [16, 1],
    [54, 1],
  ],
  SPISOMIA: [
    [17, 1],
    [55, 1],
  ],
  SPICLKA: [
    [18, 1],
    [56, 1],
  ],
  SPISTEA: [
    [19, 1],
    [57, 1],
  ],
  ECAP1: [
    [24, 1],
    [5, 3],
    [34, 1],
  ],
  ECAP2: [
    [25, 1],
    [7, 3],
    [37, 1],
  ],
  ECAP3: [
    [26, 1],
    [9, 3],
  ],
  ECAP4: [
    [27, 1],
    [11, 3],
  ],
  ECAP5: [
    [3, 2],
    [48, 1],
  ],
  ECAP6: [
    [1, 2],
    [49, 1],
  ],
  EQEP1A: [
    [20, 1],
    [50, 1],
  ],
  EQEP1B: [
    [21, 1],
    [51, 1],
  ],
  EQEP1S: [
    [22, 1],
    [52, 1],
  ],
  EQEP1I: [
    [23, 1],
    [53, 1],
  ],
  EQEP2A: [[24, 2]],
  EQEP2B: [[25, 2]],
  EQEP2I: [[26, 2]],
  EQEP2S: [[27, 2]],
} as const;

export type PadName = keyof typeof PADS;

/** The same for the pulse outputs, with the level of a pulse (SPRS439M, Tables 6-21 and 6-28). */
// biome-ignore format: one output a line
const PULSES = {
  soca: { active: 0, places: [[8, 3], [32, 3]] },
  socb: { active: 0, places: [[10, 3], [33, 3]] },
  sync: { active: 1, places: [[6, 3], [33, 2]] },
} as const;

export type PulseName = keyof typeof PULSES;

/** GPIO0 to GPIO11 carry the ePWM outputs when their multiplexer is 1. */
const EPWM_PINS = 12;

/** A peripheral's output. Its edges are worked out only while it is followed. */
export interface Line extends Waveform {
  follow(on: boolean): void;
}

export interface MultiplexerWires {
  /** The level on a pin may have changed. */
  update(pin: number): void;
  /** A pad has begun or ceased to listen. */
  rewire(): void;
}

export class Multiplexer {
  readonly pads: Readonly<Record<PadName, Pad>>;
  readonly pulses: Readonly<Record<PulseName, Stretcher>>;
  readonly lines: Line[] = [];
  /** By 4 x pin + the multiplexer's value. */
  private readonly choices: (Line | undefined)[] = [];

  constructor(context: Context, epwms: readonly EpwmModule[], { update, rewire }: MultiplexerWires) {
    for (let pin = 0; pin < EPWM_PINS; pin++) {
      const [module, output] = [epwms[pin >> 1], (pin & 1) as Output];
      const line: Line = {
        level: () => module.level(output),
        nextEdge: () => module.nextEdge(),
        follow: (on) => module.follow(output, on),
      };
      this.add(line, [[pin, 1]]);
    }
    const pads = Object.entries(PADS).map(([name, places]) => {
      const pad = new Pad(context, name, places[0], { update, rewire });
      this.add(pad, places);
      return [name, pad];
    });
    this.pads = Object.fromEntries(pads);
    const pulses = Object.entries(PULSES).map(([name, { active, places }]) => {
      const stretcher = new Stretcher(context.scheduler, active, update);
      this.add(stretcher, places);
      return [name, stretcher];
    });
    this.pulses = Object.fromEntries(pulses);
  }

  lineAt(pin: number, value: number): Line | undefined {
    return this.choices[4 * pin + value];
  }

  private add(line: Line, places: readonly (readonly [pin: number, value: number])[]): void {
    this.lines.push(line);
    for (const [pin, value] of places) this.choices[4 * pin + value] = line;
  }
}
