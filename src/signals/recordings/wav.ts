import * as wavefile from "wavefile";
import { FULL_SCALE_VOLTS, InputError } from "../../core/index.ts";
import { MOST_SAMPLES, type Recording } from "./recording.ts";

interface Format {
  readonly audioFormat: number;
  readonly numChannels: number;
  readonly sampleRate: number;
  readonly bitsPerSample: number;
  readonly subformat: readonly number[];
}

// Node loads this package as CommonJS, and bundlers as a module.
const { WaveFile }: Pick<typeof wavefile, "WaveFile"> = Reflect.get(wavefile, "default") ?? wavefile;

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const SIDES: Readonly<Record<string, string>> = { l: "1", left: "1", r: "2", right: "2" };

function chooseChannel(name: string, channels: number, column: string | undefined): number {
  if (column === undefined && channels > 1)
    throw new InputError(`it has ${channels} channels: name one, as in ${name}:1`, name);
  const given = (column ?? "1").toLowerCase().replace(/^ch/, "");
  const number = Number(Object.hasOwn(SIDES, given) ? SIDES[given] : given);
  if (Number.isInteger(number) && number >= 1 && number <= channels) return number - 1;
  throw new InputError(`there is no channel "${column}": they are 1 to ${channels}`, name);
}

/** One sample, from -1 to 1 at full scale. */
function sampleReader(
  name: string,
  { audioFormat, subformat, bitsPerSample: bits }: Format,
  view: DataView,
  little: boolean,
): (at: number) => number {
  const coding = audioFormat === EXTENSIBLE ? subformat[0] : audioFormat;
  if (coding === FLOAT && bits === 32) return (at) => view.getFloat32(at, little);
  if (coding === FLOAT && bits === 64) return (at) => view.getFloat64(at, little);
  if (coding === PCM && bits === 8) return (at) => view.getUint8(at) / 2 ** 7 - 1;
  if (coding === PCM && bits === 16) return (at) => view.getInt16(at, little) / 2 ** 15;
  if (coding === PCM && bits === 24)
    return (at) => (view.getInt16(at + Number(little), little) * 256 + view.getUint8(little ? at : at + 2)) / 2 ** 23;
  if (coding === PCM && bits === 32) return (at) => view.getInt32(at, little) / 2 ** 31;
  throw new InputError("its samples are compressed or of an unusual size: save it as PCM or floating point", name);
}

/** A WAV file has no unit, so its full scale is taken to be the converter's. */
export function readWav(name: string, bytes: Uint8Array, column: string | undefined): Recording {
  const wav = new WaveFile();
  try {
    wav.fromBuffer(bytes);
  } catch {
    throw new InputError("this is not a WAV file, or it is damaged", name);
  }
  const format = wav.fmt as Format;
  const { samples: data, chunkSize } = wav.data as { samples: Uint8Array; chunkSize: number };
  const read = sampleReader(
    name,
    format,
    new DataView(data.buffer, data.byteOffset, data.byteLength),
    wav.container !== "RIFX",
  );
  const width = format.bitsPerSample / 8;
  const count = Math.floor(data.byteLength / (width * format.numChannels));
  if (!(count > 0 && format.sampleRate > 0 && format.numChannels > 0))
    throw new InputError("this WAV file holds no samples", name);
  if (count > MOST_SAMPLES) throw new InputError(`it has more than ${MOST_SAMPLES} samples, which is the limit`, name);
  const channel = chooseChannel(name, format.numChannels, column);
  const levels = Float64Array.from({ length: count }, (_, i) => read((i * format.numChannels + channel) * width));
  const broken = levels.findIndex((level) => !Number.isFinite(level));
  if (broken >= 0) throw new InputError(`sample ${broken + 1} is not a number`, name);

  const areVolts = levels.some((level) => Math.abs(level) > 1);
  const scale = areVolts
    ? "goes beyond ±1, so its samples are taken as volts"
    : "has no unit, so its full scale is taken as 0 to 3 V, with silence at 1.5 V";
  const cut =
    chunkSize > data.byteLength
      ? [`${name} is shorter than its header says; the ${count} samples that it has are played.`]
      : [];
  return {
    times: Float64Array.from({ length: count }, (_, i) => i / format.sampleRate),
    volts: areVolts ? levels : levels.map((level) => ((level + 1) * FULL_SCALE_VOLTS) / 2),
    notes: [`${name} ${scale}.`, ...cut],
  };
}
