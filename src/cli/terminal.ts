import { isatty } from "node:tty";
import picocolors from "picocolors";
import { InputError } from "../core/index.ts";
import { PLAIN, printableLines, type Style } from "../report/index.ts";
import { systemReason } from "./disk.ts";
import { writeFully } from "./output-file.ts";

/** Colour only on a terminal, unless NO_COLOR or FORCE_COLOR says otherwise. */
export function terminalStyle(): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";
  const colours = picocolors.createColors(!NO_COLOR && (forced || (isatty(1) && TERM !== "dumb")));
  const width = isatty(1) ? Math.max(60, Math.min(PLAIN.width, process.stdout.columns || PLAIN.width)) : PLAIN.width;
  return { ...colours, width };
}

export function print(text: string): void {
  try {
    // Only the stream speaks Unicode to a Windows console.
    if (isatty(1)) process.stdout.write(text);
    else writeFully(1, text);
  } catch (error) {
    throw new InputError(`standard output cannot be written: ${systemReason(error)}`);
  }
}

export function complain(message: string): void {
  process.stderr.write(`adc2833x: ${printableLines(message).join("\n")}\n`);
}

const BAR_WIDTH = 24;
const QUIET_MS = 500;

/** A bar on standard error. It appears only on a terminal, and only once the work has taken a while. */
export class Progress {
  private nextDraw: number = isatty(2) ? performance.now() + QUIET_MS : Number.POSITIVE_INFINITY;
  private drawn: boolean = false;

  show(share: number, text: string): void {
    if (performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + 100;
    const bar = "█".repeat(Math.round(Math.min(1, share) * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const line = `${bar} ${Math.floor(100 * share)} %  ${text}  (Ctrl-C stops and reports)`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.drawn = true;
  }

  clear(): void {
    if (this.drawn) process.stderr.write("\r\x1b[K");
    this.drawn = false;
  }
}
