// Windows writes a zip's names in the console's code page, and does not record which. The sources tell: they name
// each other in includes and project files.

import { createMultibyteDecoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteDecoder } from "@exodus/bytes/single-byte.js";
import { decodeText } from "../core/index.ts";
import { stepsOf } from "./paths.ts";

type Decoder = (bytes: Uint8Array) => string;

/** The upper halves of the consoles of Western and Central Europe (850 and 852), which the web's encodings lack. */
const CONSOLE_PAGES = [
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
  "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0",
];

function decoders(): Decoder[] {
  return [
    ...["gbk", "euc-kr", "shift_jis", "big5"].map((name) => createMultibyteDecoder(name, true)),
    ...["ibm866", "windows-1251", "windows-1252"].map((name) => createSinglebyteDecoder(name, true)),
    ...CONSOLE_PAGES.map(
      (upper): Decoder =>
        (bytes) =>
          Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : upper[byte - 0x80])).join(""),
    ),
  ];
}

const NOT_ASCII = /[^\0-\x7f]/;

/** `contents` are those of the same files. */
export function decodeNames(names: readonly (string | Uint8Array)[], contents: readonly Uint8Array[]): string[] {
  const joined = Uint8Array.from(
    names.flatMap((name) => [...(typeof name === "string" ? [] : name.filter((byte) => byte >= 0x20)), 0x0a]),
  );
  let best = decodeText(joined);
  if (NOT_ASCII.test(best)) {
    const mentions = contents
      .flatMap((content) => decodeText(content).match(/^.*(?:include|Source=|value=|<location|excluding=).*/gm) ?? [])
      .filter((line) => NOT_ASCII.test(line))
      .join("\n");
    const score = (text: string): number =>
      [...new Set(text.split("\n").flatMap(stepsOf))].filter((step) => NOT_ASCII.test(step) && mentions.includes(step))
        .length;
    for (const text of decoders().map((decode) => decode(joined))) if (score(text) > score(best)) best = text;
  }
  const decoded = best.split("\n");
  return names.map((name, i) => (typeof name === "string" ? name : decoded[i]));
}
