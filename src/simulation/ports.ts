// The board's side of the SCI, SPI and eQEP: what the settings put there, and what the user should know of it.

import { type PortStatistics, SENT_CHARACTERS } from "../analysis/index.ts";
import type { Chip } from "../chip/index.ts";
import { NEVER, type PortNeed, SCI_PORTS, utf16Order } from "../core/index.ts";
import { counted } from "../report/index.ts";
import { inSetting, type Settings } from "../settings/index.ts";
import type { Board } from "./board.ts";

const SERIAL_FILE_BYTES = 2 ** 24;
const TEXT_FILE = /\.(txt|csv|log)$/i;
const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;

export function connectPorts(chip: Chip, { spi, encoder }: Settings): void {
  chip.ports.spi.answers = spi;
  for (const { name, value, entry } of encoder) {
    const { lines, speed } = value;
    const shaft = { turns: (seconds: number): number => speed * seconds, speed: (): number => speed, steadyFor: NEVER };
    inSetting("encoder", entry, () => chip.connectEncoder(name, lines, shaft));
  }
}

/** Notepad and PowerShell put a byte order mark before a text, which nobody means to send. In other files it is data. */
function fileBytes({ inputFiles }: Board, name: string): Uint8Array {
  const content = inputFiles.read(name, SERIAL_FILE_BYTES);
  if (typeof content === "string") return new TextEncoder().encode(content);
  const marked = TEXT_FILE.test(name) && BYTE_ORDER_MARK.test(String.fromCharCode(...content.subarray(0, 3)));
  return marked ? new TextEncoder().encode(new TextDecoder(utf16Order(content) ?? "utf-8").decode(content)) : content;
}

/** Gives what to do at the time of one `--serial`. */
export function serialSender(chip: Chip, board: Board, { name, value, time }: Settings["serial"][number]): () => void {
  const bytes = "file" in value ? fileBytes(board, value.file) : value;
  const { terminal } = chip.ports.scis[SCI_PORTS.indexOf(name)];
  return () => terminal.send(bytes, time === undefined);
}

function* serialRemarks({ ports }: Chip, statistics: PortStatistics): Generator<string> {
  for (const { port, name, terminal, deafness, stranded } of ports.scis) {
    const { ignored, sent } = statistics.traffic[port];
    const unsent = counted(terminal.unsent, "byte");
    if (terminal.unsent > 0 && deafness) yield `${name} never got ${unsent} of --serial: ${deafness}.`;
    else if (terminal.unsent > 0) yield `The run ended with ${unsent} of --serial still to go to ${name}.`;
    if (ignored > 0)
      yield `${name} missed ${counted(ignored, "byte")} of --serial: ${deafness ?? "its receiver was not on yet"}.`;
    if (stranded > 0) yield `${name} holds ${counted(stranded, "byte")} that it cannot send: its transmitter is off.`;
    if (sent.length > SENT_CHARACTERS) yield `What ${name} sent was cut off after 1 MiB.`;
  }
}

function needRemarks({ what, otherwise, flag, obstacle, polled, vector, supplied }: PortNeed): string[] {
  if (supplied || (!polled && vector === undefined)) return [];
  const but = obstacle ? `; but ${obstacle}` : "";
  return [`The firmware looks for ${what}. The run gives none, so ${otherwise}. Give ${flag}${but}.`];
}

/** An input that went unused, or one that the firmware went without, would otherwise pass in silence. */
export function* portRemarks(chip: Chip, statistics: PortStatistics): Generator<string> {
  const { spi, eqeps } = chip.ports;
  yield* serialRemarks(chip, statistics);
  if (spi.answers && spi.answered === 0) yield "--spi was not used: the firmware exchanged no word with the slave.";
  if (spi.answerCut) yield `A word of --spi is wider than the SPI's ${spi.state.bits} bits, so its low bits were sent.`;
  const needs = chip.ports.needs();
  for (const { number, hasEncoder, used } of eqeps) {
    const name = `eQEP${number}`;
    const obstacle = used ? needs.find(({ module }) => module === name)?.obstacle : "QEPCTL.QPEN is never set";
    if (hasEncoder && obstacle) yield `${name} cannot count its encoder: ${obstacle}.`;
  }
  yield* needs.flatMap(needRemarks);
}
