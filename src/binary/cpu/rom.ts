// The boot ROM's mathematical tables, from their formulas (SPRU963A, 1.1), and the factory's ADC_cal.

import { sinTurns } from "../../core/index.ts";
import { ADC_CAL_ADDRESS } from "../../cpu/index.ts";

export const ROM = 0x3fe000;
export const ROM_TABLES_END = 0x3ff27c;
/** TI's flash API checks this word. */
const FLASH_API_MARK = 0x3fffb9;
const NOP = 0x7700;
const LRETR = 0x0006;

const Q30 = 2 ** 30;
const range = (length: number, entry: (i: number) => number | number[]): number[] =>
  Array.from({ length }, (_, i) => entry(i)).flat();
const q30 = (x: number): number => Q30 * x;

/** a0, a1 and a2 of the parabola through the arctangent at both ends and the middle of a 64th. */
function parabola(i: number): number[] {
  const [x0, x1, x2] = [i / 64, (i + 0.5) / 64, (i + 1) / 64];
  const [y0, y1, y2] = [x0, x1, x2].map(Math.atan);
  const slope = (y1 - y0) * 128;
  const a2 = ((y2 - y1) * 128 - slope) * 64;
  return [y0 - slope * x0 + a2 * x0 * x1, slope - a2 * (x0 + x1), a2];
}

/** As two entries, the low one first. */
const wide = (value: bigint): number[] => [Number(BigInt.asIntN(32, value)), Number(value >> 32n)];

function tables(): Uint16Array {
  const sines = range(641, (i) => sinTurns(i / 512) || 0);
  const parabolas = range(65, parabola);
  const fixed = [
    ...sines.map(q30),
    ...[Q30, 1, 0, -2, 0, 0, -1],
    ...[0, ...range(128, (i) => 2 ** 37 / (128.5 + i)), ...range(128, (i) => -(2 ** 37) / (255.5 - i))],
    ...[3 * 2 ** 29, 2 ** 15, 0, -(2 ** 16), 2 ** 15 - 1, Q30, 2 ** 29, Q30 / Math.SQRT2],
    ...[0, ...range(128, (i) => 2 ** 34 / Math.sqrt(128.5 + i))],
    ...[Q30, ...range(30, (i) => 2 ** i * Math.PI)],
    ...parabolas.map(q30),
    ...range(30, (i) => [1n << BigInt(29 - i), (1n << BigInt(61 - i)) - 1n, -(1n << BigInt(61 - i))].flatMap(wide)),
    ...range(30, (i) => {
      const q = i + 1;
      return [2 ** q * (31 - q) * Math.LN2 - (q === 30 ? 1 : 0), Math.max(-(2 ** 31), -(2 ** q) * q * Math.LN2)];
    }),
    ...range(10, (i) => 2 ** 31 / (11 - i)),
  ];
  const floats = [...sines, 2, Math.PI / 2, ...parabolas, ...range(10, (i) => 1 / (11 - i))];
  const words = new Uint16Array(ROM_TABLES_END - ROM);
  new Int32Array(words.buffer).set(fixed.map(Math.round));
  new Float32Array(words.buffer).set(floats, fixed.length);
  return words;
}

let cached: Uint16Array | undefined;

export function loadRom(memory: Uint16Array): void {
  cached ??= tables();
  memory.set(cached, ROM);
  memory[FLASH_API_MARK] = 0xfffe;
  // The chip itself holds the factory's values, so this only takes the time of the routine's three instructions.
  memory.set([NOP, NOP, NOP, LRETR], ADC_CAL_ADDRESS);
}
