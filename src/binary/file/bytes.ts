import { decodeText } from "../../core/index.ts";

/** Something in the file points outside it, or makes no sense. */
export class Damaged extends Error {}

/** Texts are cut here, so that a file without zeros costs no more than one with them. */
const LONGEST_TEXT = 4096;

/** Little-endian reading that checks its bounds. */
export class Bytes {
  constructor(
    readonly data: Uint8Array,
    public at: number = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.data.length;
  }

  from(offset: number): Bytes {
    return new Bytes(this.data, offset);
  }

  take(length: number): Uint8Array {
    if (length < 0 || this.at + length > this.data.length) throw new Damaged();
    this.at += length;
    return this.data.subarray(this.at - length, this.at);
  }

  u8(): number {
    if (!(this.at < this.data.length)) throw new Damaged();
    return this.data[this.at++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + 0x10000 * this.u16();
  }

  /** LEB128. */
  unsigned(): number {
    return this.variable(false);
  }

  signed(): number {
    return this.variable(true);
  }

  /** Up to a zero, and past it. Paths are in their author's code page. */
  text(): string {
    const rest = this.data.subarray(this.at, this.at + LONGEST_TEXT);
    const length = rest.indexOf(0);
    const bytes = length < 0 ? rest : rest.subarray(0, length);
    this.at += bytes.length + 1;
    let text = "";
    for (const byte of bytes) {
      if (byte > 127) return decodeText(bytes);
      text += String.fromCharCode(byte);
    }
    return text;
  }

  private variable(signed: boolean): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.u8();
      value += (byte & 127) * weight;
      if (byte < 128) return signed && byte & 64 ? value - 128 * weight : value;
    }
    throw new Damaged();
  }
}

export function wordsOf(bytes: Uint8Array): Uint16Array {
  const words = new Uint16Array(bytes.length >> 1);
  for (let i = 0; i < words.length; i++) words[i] = bytes[2 * i] | (bytes[2 * i + 1] << 8);
  return words;
}
