// Code Composer Studio's Save Memory: "1651 FORMAT ADDRESS PAGE LENGTH [TYPE]", and then one value a line.

import { InputError } from "../../core/index.ts";
import { plainNumber } from "./cells.ts";
import { evenTimes, numbers, quoted, type RecordingFile } from "./recording.ts";
import { CODES } from "./units.ts";

const HEADER = /^\s*1651 ([1-9])(?: [\da-fx]+){3}(?: ([\da-f]+))?[ \t]*(?:\n|$)/i;
/** With format 9, the types of 16-bit integers on a C28x. The list differs by target, so the values are asked too. */
const DECIMAL_TYPES = ["9", "a"];

export function isCcsDump(text: string): boolean {
  return HEADER.test(text.slice(0, 200));
}

/** TI's style of hexadecimal has no prefix, and shows only by its fixed width. */
function radixOf(file: string, words: readonly string[], format: string, type: string = ""): number {
  if (format === "1" || /^0x/i.test(words[0])) return 16;
  const isEven =
    [4, 8, 16, 32].includes(words[0]?.length) &&
    words.every((word) => word.length === words[0].length && /^[\da-f]+$/i.test(word));
  if (format !== "9" || !isEven) return 10;
  if (words[0].length >= 16) return 2;
  if (words.some((word) => /^0|[a-f]/i.test(word))) return 16;
  if (DECIMAL_TYPES.includes(type.toLowerCase())) return 10;
  throw new InputError(
    "this CCS dump may be decimal or hexadecimal: save it as 16-Bit Unsigned Int, or as C-style hex",
    file,
    1,
  );
}

export function openCcsDump(file: string, text: string): RecordingFile {
  const [header, format, type] = HEADER.exec(text) as RegExpExecArray;
  const lines = text.slice(header.length).split("\n");
  const words = lines.map((line) => line.trim()).filter((word) => word !== "");
  const radix = radixOf(file, words, format, type);
  const areWhole = radix !== 10 || !words.some((word) => /[.e]/i.test(word));
  const parse = (word: string): number => {
    const value = radix === 10 ? plainNumber(word) : Number(`${radix === 16 ? "0x" : "0b"}${word.replace(/^0x/i, "")}`);
    if (Number.isFinite(value)) return value;
    const line = header.split("\n").length + lines.findIndex((each) => each.trim() === word);
    throw new InputError(`${quoted(word)} is not a number, and a CCS dump has one on each line`, file, line);
  };
  return {
    channels: [{ number: 1, names: ["CCS memory"], unit: areWhole ? CODES : undefined }],
    line: 1,
    read: (_, rate) => ({
      times: evenTimes(words.length, rate),
      values: numbers(file, words.length, (i) => parse(words[i])),
      notes:
        radix === 10 ? [] : [`${file} is in ${radix === 16 ? "hexadecimal" : "binary"}, which is read as unsigned.`],
    }),
  };
}
