// WAV files: RIFF, its big-endian twin RIFX, and RF64, whose lengths are in a chunk of their own.

import { FULL_SCALE_VOLTS, InputError } from "../../core/index.ts";
import { cutShort, evenTimes, numbers, type RecordingFile } from "./recording.ts";
import { VOLTS } from "./units.ts";

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const SIDES = [
  ["left", "L"],
  ["right", "R"],
];
/** The length that a recorder writes before it knows, and that RF64 leaves for good. */
const UNKNOWN = 0xffffffff;

interface Chunk {
  readonly at: number;
  readonly size: number;
}

function chunksOf(bytes: Uint8Array, view: DataView, little: boolean): Map<string, Chunk> {
  const chunks = new Map<string, Chunk>();
  for (let at = 20; at <= bytes.length && !(chunks.has("fmt ") && chunks.has("data")); ) {
    const id = String.fromCharCode(...bytes.subarray(at - 8, at - 4));
    const size = view.getUint32(at - 4, little);
    const long = chunks.get("ds64");
    const isLong = id === "data" && size === UNKNOWN && long && long.at + 16 <= at;
    chunks.set(id, { at, size: isLong ? Number(view.getBigUint64(long.at + 8, little)) : size });
    at += size + (size % 2) + 8;
  }
  return chunks;
}

/** One sample, from -1 to 1 at full scale. Fewer bits than the bytes hold, such as 12, are the upper ones. */
function sampleReader(
  coding: number,
  width: number,
  view: DataView,
  little: boolean,
): ((at: number) => number) | undefined {
  if (coding === FLOAT && width === 4) return (at) => view.getFloat32(at, little);
  if (coding === FLOAT && width === 8) return (at) => view.getFloat64(at, little);
  if (coding !== PCM) return undefined;
  if (width === 1) return (at) => view.getUint8(at) / 2 ** 7 - 1;
  if (width === 2) return (at) => view.getInt16(at, little) / 2 ** 15;
  if (width === 3)
    return (at) => (view.getInt16(at + Number(little), little) * 256 + view.getUint8(little ? at : at + 2)) / 2 ** 23;
  return width === 4 ? (at) => view.getInt32(at, little) / 2 ** 31 : undefined;
}

/** A WAV file has no unit, so its full scale is taken to be the converter's. */
export function openWav(file: string, bytes: Uint8Array): RecordingFile {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const little = bytes[3] !== "X".charCodeAt(0);
  const chunks = chunksOf(bytes, view, little);
  const [format, data] = [chunks.get("fmt "), chunks.get("data")];
  if (!format || !data || format.size < 16 || format.at + format.size > bytes.length)
    throw new InputError("this is not a WAV file, or it is damaged", file);
  const field = (offset: number): number => view.getUint16(format.at + offset, little);
  const [channels, ownRate, frame] = [field(2), view.getUint32(format.at + 4, little), field(12)];
  const coding = field(0) === EXTENSIBLE && format.size >= 26 ? field(24) : field(0);
  const width = frame / channels;
  const sample = field(14) > 8 * width ? undefined : sampleReader(coding, width, view, little);
  if (!sample)
    throw new InputError("its samples are compressed or of an unusual size: save it as PCM or floating point", file);
  const rest = bytes.length - data.at;
  const size = data.size === 0 || data.size === UNKNOWN ? rest : data.size;
  const count = Math.floor(Math.min(size, rest) / frame);

  return {
    channels: Array.from({ length: channels }, (_, i) => ({
      number: i + 1,
      names: [`${i + 1}`, ...(SIDES[i] ?? [])],
      unit: VOLTS,
    })),
    rate: ownRate || undefined,
    read({ number }, rate) {
      const levels = numbers(file, count, (i) => sample(data.at + i * frame + (number - 1) * width));
      const areVolts = levels.some((level) => Math.abs(level) > 1);
      const scale = areVolts
        ? "goes beyond ±1, so its samples are taken as volts"
        : "has no unit, so its full scale is taken as 0 to 3 V, with silence at 1.5 V";
      return {
        times: evenTimes(count, rate),
        values: areVolts ? levels : levels.map((level) => ((level + 1) * FULL_SCALE_VOLTS) / 2),
        notes: [`${file} ${scale}.`, ...(size > rest ? [cutShort(file, count)] : [])],
      };
    },
  };
}
