// A changed source as bytes, and as a unified diff, in the file's own encoding and line ends.

import { diffArrays, structuredPatch } from "diff";
import { decodeText, utf16Order } from "../core/index.ts";

export interface ChangedFile {
  readonly path: string;
  /** As it is stored. */
  readonly before: Uint8Array | string;
  /** Decoded, with `\n` line ends. */
  readonly after: string;
}

/** One character for each byte, so that text tools leave the bytes alone. */
function rawOf(content: Uint8Array | string): string {
  return Array.from(typeof content === "string" ? new TextEncoder().encode(content) : content, (byte) =>
    String.fromCharCode(byte),
  ).join("");
}

function bytesOf(raw: string): Uint8Array {
  return Uint8Array.from(raw, (character) => character.charCodeAt(0));
}

/** No code page uses these inside a character, so they part the bytes and the text at the same places. */
const BETWEEN_WORDS = /([\t\n\r -/:-?])/;

/** Lines that stay are copied. A new line takes its words that are not ASCII from the old file, so no encoder is needed. */
function rewritten(stored: string, before: string, after: string, encode: (word: string) => string): string {
  const mark = /^(\xef\xbb\xbf|\ufeff)?/.exec(stored)?.[0] ?? "";
  const parts = stored.slice(mark.length).split(/(\r\n?|\n)/);
  const [lines, ends] = [0, 1].map((parity) => parts.filter((_, i) => i % 2 === parity));
  const storedWords = lines.join("\n").split(BETWEEN_WORDS);
  const words = before.split(BETWEEN_WORDS);
  const spellings = new Map(words.length === storedWords.length ? words.map((word, i) => [word, storedWords[i]]) : []);
  const spelt = (line: string): string =>
    line
      .split(BETWEEN_WORDS)
      .map((word) => spellings.get(word) ?? encode(word))
      .join("");

  const result: [line: string, end: string | undefined][] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(before.split("\n"), after.split("\n"))) {
    for (const line of value) {
      if (!removed) result.push(added ? [spelt(line), ends[at - 1] ?? ends[at]] : [lines[at], ends[at]]);
      if (!added) at++;
    }
  }
  return (
    mark + result.map(([line, end], i) => (i < result.length - 1 ? line + (end ?? ends[0] ?? "\n") : line)).join("")
  );
}

/** What the file would hold after the change. A word that it did not have, and that is not ASCII, goes in as UTF-8. */
export function rewriteFile(before: Uint8Array | string, after: string): Uint8Array {
  const order = typeof before === "string" ? undefined : utf16Order(before);
  if (!order) return bytesOf(rewritten(rawOf(before), decodeText(before), after, rawOf));
  const stored = new TextDecoder(order, { ignoreBOM: true }).decode(before as Uint8Array);
  const text = rewritten(stored, decodeText(before), after, (word) => word);
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), order === "utf-16le");
  return new Uint8Array(view.buffer);
}

/** For `git apply` and `patch -p1`, from the folder that the paths start in. */
export function formatPatch(files: readonly ChangedFile[]): Uint8Array {
  const parts = files.flatMap(({ path, before, after }) => {
    const { hunks } = structuredPatch("", "", rawOf(before), rawOf(rewriteFile(before, after)), "", "", { context: 3 });
    // The tab tells `patch` where a name with spaces ends.
    const name = rawOf(path.replace(/^\//, "")) + (path.includes(" ") ? "\t" : "");
    const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ]);
    return hunks.length > 0 ? [`--- a/${name}`, `+++ b/${name}`, ...body] : [];
  });
  return bytesOf(parts.map((line) => `${line}\n`).join(""));
}
