// From a file's bytes to its image, or to one message on why it has none.

import { InputError } from "../../core/index.ts";
import { ADDRESS_SPACE } from "../../cpu/index.ts";
import { Bytes, Damaged } from "./bytes.ts";
import { COFF_VERSION, readCoff } from "./coff.ts";
import { ELF_MAGIC, readElf } from "./elf.ts";
import { type Image, Unusable } from "./image.ts";

const OTHER_FILES: readonly (readonly [start: RegExp, reason: string])[] = [
  [/^$/, "the file is empty. If Code Composer Studio is still linking it, try again"],
  [/^!<arch>/, "this is a library, not a linked program"],
  [/^version https:\/\/git-lfs/, "this is a Git LFS pointer to the program. Fetch it with git lfs pull"],
  [
    /^(:[\dA-F]{10}|S[01][\dA-F]{8})/i,
    "this is a hex file, which has no entry point or symbols. Give the .out that it was made from",
  ],
  [/^MZ/, "this program is for Windows, not a C28x"],
  [/^\xc1\0/, "this is the older COFF1 of the C24x and C3x tools, not a C28x program"],
];

function readFormat(data: Uint8Array): Image {
  const start = String.fromCharCode(...data.subarray(0, 32));
  const other = OTHER_FILES.find(([pattern]) => pattern.test(start));
  if (other) throw new Unusable(other[1]);
  if (data[0] === COFF_VERSION && data[1] === 0) return readCoff(data);
  if (data.length >= 4 && new Bytes(data).u32() === ELF_MAGIC) return readElf(data);
  throw new Unusable("this is not a linked program: it is neither TI's COFF nor ELF");
}

export function readImage(content: Uint8Array | string, file: string): Image {
  try {
    if (typeof content === "string" && content !== "")
      throw new Unusable("a linked program must be given as bytes, not as text");
    const image = readFormat(typeof content === "string" ? new Uint8Array() : content);
    const isBeyond = image.presets.some(({ address, words }) => address + words.length > ADDRESS_SPACE);
    if (image.entry >= ADDRESS_SPACE || isBeyond) throw new Damaged();
    if (!image.sections.some(({ words }) => words)) throw new Unusable("it holds nothing to load");
    return image;
  } catch (error) {
    if (error instanceof Damaged) throw new InputError("the file is cut short or damaged. Link it again", file);
    throw error instanceof Unusable ? new InputError(error.message, file) : error;
  }
}
