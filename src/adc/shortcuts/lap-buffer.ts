import { type Conversion, type Laps, PINS } from "../../core/index.ts";

/** The most conversions that go by as one block. */
export const BLOCK = 2048;
/** Sixteen sequences of fifteen pairs. */
const LONGEST_LAP = 480;

/** Where the laps of a continuous run are worked out. */
export class LapBuffer implements Laps {
  length: number = 0;
  conversions: number = 0;
  sequences: number = 0;
  flagged: number = 0;
  readonly pins: Uint8Array = new Uint8Array(LONGEST_LAP);
  readonly registers: Uint8Array = new Uint8Array(LONGEST_LAP);
  readonly placesOfPin: number[][] = PINS.map(() => []);
  readonly placesOfRegister: number[][] = PINS.map(() => []);
  readonly sampled: Float64Array = new Float64Array(BLOCK);
  readonly volts: Float64Array = new Float64Array(BLOCK);
  readonly codes: Uint16Array = new Uint16Array(BLOCK);

  clear(): void {
    for (let place = 0; place < this.length; place++) {
      this.placesOfPin[this.pins[place]].pop();
      this.placesOfRegister[this.registers[place]].pop();
    }
    this.length = 0;
  }

  /** Takes the next conversion of the lap that is to be repeated. */
  add({ pin, register }: Readonly<Conversion>): void {
    this.placesOfPin[pin].push(this.length);
    this.placesOfRegister[register].push(this.length);
    this.pins[this.length] = pin;
    this.registers[this.length++] = register;
  }
}
