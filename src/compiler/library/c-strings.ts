// Strings in the chip's memory. A char is a 16-bit word, so it maps to one UTF-16 code unit.

import type { Host } from "../runtime/native.ts";

export function readString(host: Host, address: number, limit: number = Number.POSITIVE_INFINITY): string {
  let text = "";
  while (text.length < limit) {
    const word = host.load("u16", address + text.length);
    if (word === 0) break;
    text += String.fromCharCode(word);
  }
  return text;
}

export function writeChars(host: Host, address: number, text: string): void {
  for (let i = 0; i < text.length; i++) host.store("u16", address + i, text.charCodeAt(i));
}

export function writeString(host: Host, address: number, text: string): void {
  writeChars(host, address, `${text}\0`);
}
