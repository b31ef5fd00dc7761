import type { SerialSummary, SpiSummary } from "../../analysis/index.ts";
import { type EcapState, type EqepState, formatHex, hertz } from "../../core/index.ts";
import type { Report } from "../report.ts";
import { counted, grouped, labelled, percent, rounded, type Style } from "./layout.ts";

const SHOWN_CHARACTERS = 40;
const SHOWN_WORDS = 4;
const ESCAPES: Readonly<Record<string, string>> = { "\r": "\\r", "\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** Bytes in quotes, as `--serial` would take them. */
export function quotedBytes(bytes: string): string {
  const hex = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const shown = bytes.slice(0, SHOWN_CHARACTERS).replace(/[^ -~]|["\\]/g, (byte) => ESCAPES[byte] ?? hex(byte));
  return `"${shown}"${bytes.length > SHOWN_CHARACTERS ? "..." : ""}`;
}

function serialLine({ port, baud, sent, received, lost }: SerialSummary, style: Style): string {
  const losses = lost > 0 ? ` (${style.yellow(`${grouped(lost)} lost`)})` : "";
  const text = sent === "" ? "" : `: ${quotedBytes(sent)}`;
  const traffic = `received ${counted(received, "byte")}${losses}, sent ${grouped(sent.length)}${text}`;
  return `SCI-${port} at ${rounded(Number(baud.toFixed(1)))} baud ${traffic}`;
}

function spiLine({ rate, bits, words, sent }: SpiSummary): string {
  const first = sent.slice(0, SHOWN_WORDS).map((word) => formatHex(word, Math.ceil(bits / 4)));
  const list = words === 0 ? "" : `: ${first.join(", ")}${words > SHOWN_WORDS ? "..." : ""}`;
  return `SPI-A at ${hertz(rate)} sent ${counted(words, `${bits}-bit word`)}${list}`;
}

function ecapLine({ module, events, registers, frequency, duty }: EcapState): string {
  if (frequency !== null) return `eCAP${module} is a PWM at ${hertz(frequency)}, ${percent(duty ?? 0)} high`;
  return `eCAP${module} captured ${counted(events, "edge")}${events > 0 ? `; CAP1-4 are ${registers.join(", ")}` : ""}`;
}

function eqepLine({ module, position, moved, indexes }: EqepState): string {
  const way = moved === 0 ? "" : moved > 0 ? " forward" : " back";
  const index = counted(indexes, "index pulse");
  return `eQEP${module} moved ${counted(Math.abs(moved), "count")}${way}, past ${index}; QPOSCNT is ${position}`;
}

export function portLines({ serial, spi, ecap, eqep }: Report, style: Style): string[] {
  const serials = serial.map((port) => serialLine(port, style));
  return labelled("Ports", [...serials, ...spi.map(spiLine), ...ecap.map(ecapLine), ...eqep.map(eqepLine)], style);
}
