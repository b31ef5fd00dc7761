// From a file's bytes to text. The encoding is decided per file, and no file is ever rejected.

import { createMultibyteDecoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteDecoder } from "@exodus/bytes/single-byte.js";

/** Decodes if need be, drops a byte-order mark, and turns every kind of line end into `\n`. */
export function decodeText(content: Uint8Array | string): string {
  const text = typeof content === "string" ? content : decode(content);
  const bare = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return bare.includes("\r") ? bare.replace(/\r\n?/g, "\n") : bare;
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd")) return text;
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (marked || isMostlyUtf8(text)) return text;
  return legacyDecoder(bytes)(bytes);
}

export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, the ASCII characters give it away: one of their two bytes is zero.
  const zeros = [0, 0];
  const length = Math.min(bytes.length, 4096);
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i & 1]++;
  const [even, odd] = zeros;
  if (odd > length / 8 && odd > 4 * even) return "utf-16le";
  return even > length / 8 && even > 4 * odd ? "utf-16be" : undefined;
}

/** Text in a code page yields valid UTF-8 by chance for about one character in five. */
function isMostlyUtf8(text: string): boolean {
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) balance += code === 0xfffd ? -2 : 1;
  }
  return balance > 0;
}

type Decoder = (bytes: Uint8Array) => string;

interface CodePage {
  readonly name: string;
  readonly multiByte: boolean;
  /** Pairs of a weight per character and the text that earns it: what is usual in the language, and what is not. */
  readonly signs: readonly (readonly [number, RegExp])[];
}

const DAMAGED = [-3, /[\ufffd\ue000-\uf8ff\u0080-\u009f]/g] as const;
const MICRO = [3, /[µμ](?=[sVAFH])/g] as const;
const HAN = /[\u4e00-\u9fff]/g;

// Ties go to the earlier entry.
const CODE_PAGES: readonly CodePage[] = [
  {
    name: "windows-1252",
    multiByte: false,
    signs: [
      [1.2, /(?<![^\0-\x7f])[à-ÿÀ-ßµ°±²³§©®ºª´‘’“”–—…€]{1,2}(?![^\0-\x7f])/g],
      [1, /(?<=[A-Za-z])[à-ÿß](?=[a-z])/g],
      [-2, /(?<![A-Za-z])[^\0-\x7f]\\/g],
    ],
  },
  {
    name: "gbk",
    multiByte: true,
    signs: [
      [1.6, HAN],
      [2, /[，。：；、（）]/g],
      [2, /[的一是不了在有中为时个数据值定初始化使能设置断寄存器采样电压流通道模式钟频率转换函序输出入位]/g],
    ],
  },
  {
    name: "euc-kr",
    multiByte: true,
    signs: [
      [1.5, /[가-힣]/g],
      [2, /[이다는을를의에가하고한로서기지사정수시화설초값용력전터트스인변환함압류]/g],
    ],
  },
  {
    name: "shift_jis",
    multiByte: true,
    signs: [
      [1.4, HAN],
      [3, /[ぁ-んァ-ヶー、。]/g],
      [2, /[設定初期化変換電圧流値時間表示能割込]/g],
    ],
  },
  {
    name: "big5",
    multiByte: true,
    signs: [
      [1.4, HAN],
      [2, /[，。：；、（）]/g],
      [2, /[的一是不了在有中為時個數值定初始化使能設置斷暫存器取樣電壓流通道模式頻率轉換函輸出入位功許]/g],
    ],
  },
  {
    name: "windows-1251",
    multiByte: false,
    signs: [[1.3, /(?<![A-Za-z]|[^\0-\x7f])(?:[А-Яа-я][а-яёії]{2,}|[вискуо])(?![A-Za-z]|[^\0-\x7f])/g]],
  },
];

function decoderOf({ name, multiByte }: CodePage): Decoder {
  return multiByte ? createMultibyteDecoder(name, true) : createSinglebyteDecoder(name, true);
}

/** The code page under which the file's non-ASCII stretches look most like a language. */
function legacyDecoder(bytes: Uint8Array): Decoder {
  const sample = nonAsciiSample(bytes);
  const scores = CODE_PAGES.map((page) => {
    const text = decoderOf(page)(sample);
    const earned = ([weight, sign]: readonly [number, RegExp]): number =>
      weight * (text.match(sign)?.join("").length ?? 0);
    return [DAMAGED, MICRO, ...page.signs].reduce((sum, sign) => sum + earned(sign), 0);
  });
  return decoderOf(CODE_PAGES[scores.indexOf(Math.max(...scores))]);
}

/** The first non-ASCII bytes, each with its neighbours. */
function nonAsciiSample(bytes: Uint8Array): Uint8Array {
  const sample = new Uint8Array(2048);
  let length = 0;
  for (let i = 0; i < bytes.length && length < sample.length; i++) {
    if ((bytes[i - 1] | bytes[i] | bytes[i + 1]) & 0x80) sample[length++] = bytes[i];
  }
  return sample.subarray(0, length);
}
