// Recorded signals: WAV files, and tables as instruments, circuit simulators and people save them.

import { decodeText, InputError } from "../../core/index.ts";
import type { Recording } from "./recording.ts";
import { readTable } from "./table.ts";
import { readWav } from "./wav.ts";

export const RECORDING_BYTES = 128 * 2 ** 20;

const BINARY_FORMATS: readonly (readonly [magic: string, what: string])[] = [
  ["PK\x03\x04", "a workbook or a zip"],
  ["\xd0\xcf\x11\xe0", "a workbook"],
];

export function readRecording(name: string, content: Uint8Array | string, column?: string): Recording {
  if (typeof content !== "string") {
    const magic = String.fromCharCode(...content.subarray(0, 4));
    if (/^(RIFF|RIFX|RF64)$/.test(magic) || /\.wav$/i.test(name)) return readWav(name, content, column);
    const what = BINARY_FORMATS.find(([known]) => known === magic)?.[1];
    if (what) throw new InputError(`this is ${what}: save the sheet as CSV`, name);
  }
  return readTable(name, decodeText(content), column);
}
