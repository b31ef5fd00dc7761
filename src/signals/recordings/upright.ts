// MATLAB saves [t; v] with a line for each channel, and a buffer copied from a debugger is one long line.

import { plainNumber } from "./cells.ts";
import { MOST_SAMPLES } from "./recording.ts";

const MOST_CHANNELS = 8;
/** Numbers in a line, for one line and for several. Fewer may be an ordinary table. */
const FEWEST = [5, 32];

/** The same table with a line for each sample, if it lies on its side. */
export function upright(text: string): string | undefined {
  const lines = text.trim().split("\n", MOST_CHANNELS + 1);
  if (lines.length > MOST_CHANNELS) return undefined;
  const rows = lines.map((line) =>
    line
      .replace(/^[\s[{]+|[\]};,\s]{1,8}$/g, "")
      .split(/[;\t]/.test(line.slice(0, 80)) ? /[;\t]/ : line.includes(",") ? "," : /\s+/, MOST_SAMPLES + 1),
  );
  const [first] = rows;
  const isNumber = (cell: string, i: number): boolean => i === 0 || !Number.isNaN(plainNumber(cell.replace(",", ".")));
  const isLong = first.length >= FEWEST[Math.min(1, rows.length - 1)];
  if (!isLong || !rows.every((cells) => cells.length === first.length && cells.every(isNumber))) return undefined;
  return first.map((_, i) => rows.map((cells) => cells[i]).join("\t")).join("\n");
}
