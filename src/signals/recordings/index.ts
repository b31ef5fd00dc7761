// Recorded signals, as instruments, circuit simulators, debuggers and people save them.

import { decodeText, hertz, InputError } from "../../core/index.ts";
import { isCcsDump, openCcsDump } from "./ccs-dump.ts";
import { chooseChannel, labelOf } from "./channels.ts";
import type { Channel, RecordingFile, Samples } from "./recording.ts";
import { isSpiceRaw, openSpiceRaw } from "./spice-raw.ts";
import { openTable } from "./table.ts";
import { openWav } from "./wav.ts";

export { ChannelError } from "./channels.ts";
export { parseUnit } from "./units.ts";

export const RECORDING_BYTES = 128 * 2 ** 20;

export interface RecordingChannel {
  /** What to write after the file's name and a colon. */
  readonly channel: string;
  /** Without a prefix. Null if the file does not say, and empty if it only shows that this is no voltage. */
  readonly unit: string | null;
}

export interface Recording extends Samples, RecordingChannel {
  /** Only its name suggests the unit. */
  readonly isUnitGuessed?: boolean;
}

/** By how they begin. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^PK\p{Cc}{2}/u, "a workbook, a zip or an analyser's session: save the sheet as CSV, or export the capture so"],
  [/^\xd0\xcf.\xe0/, "a workbook: save the sheet as CSV"],
  [/^MATLAB \d.\d MAT-file/, 'a MAT-file: save it with writematrix([t v], "name.csv")'],
  [/^\s*\$(date|version|timescale|comment)\b/, "a VCD file: export the channel as CSV"],
];

const CONTROL = /[^\s -\uffff]/g;

function open(file: string, content: Uint8Array | string, isRateGiven: boolean): RecordingFile {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content.slice(0, 8192)) : content;
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const whole = (): Uint8Array => (typeof content === "string" ? new TextEncoder().encode(content) : content);
  if (/^(RIFF|RIFX|RF64|BW64)/.test(start) || /\.wav$/i.test(file)) return openWav(file, whole());
  if (isSpiceRaw(bytes)) return openSpiceRaw(file, whole());
  const other = OTHER_FORMATS.find(([magic]) => magic.test(start));
  if (other) throw new InputError(`this is ${other[1]}`, file);
  const decoded = decodeText(content);
  // A terminal's log has a stray control character here and there, and old instruments end with one or pad with zeros.
  const text = decoded.replace(CONTROL, "");
  const head = decoded.slice(0, 4096).replace(/\0+$/, "");
  if ((head.match(CONTROL)?.length ?? 0) > 2 + head.length / 50)
    throw new InputError("this is a binary file of a kind that is not read: export the capture as CSV", file);
  return isCcsDump(text) ? openCcsDump(file, text) : openTable(file, text, isRateGiven);
}

function described(channel: Channel, { channels }: RecordingFile): RecordingChannel {
  return { channel: labelOf(channel, channels), unit: channel.unit?.symbol ?? null };
}

/** The channels that a recording offers. Throws an `InputError` if it is no recording. */
export function recordingChannels(file: string, content: Uint8Array | string): RecordingChannel[] {
  const opened = open(file, content, false);
  return opened.channels.map((channel) => described(channel, opened));
}

/** `rate` is in samples a second, for a file that has no time column. */
export function readRecording(file: string, content: Uint8Array | string, column?: string, rate?: number): Recording {
  const opened = open(file, content, rate !== undefined);
  const { rate: own, line } = opened;
  if (own === undefined && rate === undefined) {
    const example = `${file}${column === undefined ? "" : `:${column}`}@10kHz`;
    const problem = `there is no time column: give the rate, as in ${example}, or add a column headed "time (s)"`;
    throw new InputError(problem, file, line);
  }
  if (own === "time column" && rate !== undefined)
    throw new InputError("it has a time column, so it takes no rate: leave out the @ and what follows", file, line);
  const channel = chooseChannel(file, opened, column);
  const { times, values, notes } = opened.read(channel, rate ?? Number(own));
  const overruled =
    typeof own === "number" && rate !== undefined && hertz(own) !== hertz(rate)
      ? [`${file} is played at ${hertz(rate)}, although its header says ${hertz(own)}.`]
      : [];
  const recording = { times, values, notes: [...notes, ...overruled], ...described(channel, opened) };
  return { ...recording, isUnitGuessed: channel.unit?.isGuess };
}
