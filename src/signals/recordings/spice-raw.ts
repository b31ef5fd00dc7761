// SPICE raw files, as text or binary. A file is a row of plots, each a header and then its points.

import { decodeText, InputError } from "../../core/index.ts";
import { plainNumber } from "./cells.ts";
import { cutShort, numbers, type RecordingFile } from "./recording.ts";
import { AMPERES, type Unit, VOLTS } from "./units.ts";

const LONGEST_HEADER = 2 ** 22;
const MOST_PLOTS = 64;

interface Plot {
  readonly name: string;
  readonly variables: readonly { name: string; type: string }[];
  readonly promised: number;
  /** The points that are really there. */
  readonly count: number;
  /** Where the next plot starts. */
  readonly end: number;
  value(point: number, variable: number): number;
}

type Points = Pick<Plot, "count" | "end" | "value">;

/** LTspice writes UTF-16. Only the keys and the numbers have to be right here, and they are ASCII. */
function textAt(bytes: Uint8Array, from: number, length: number): { text: string; width: number } {
  const width = bytes[1] === 0 || bytes[0] === 0xff ? 2 : 1;
  const part = bytes.subarray(from, from + length);
  const text =
    width === 2
      ? new TextDecoder("utf-16le", { ignoreBOM: true }).decode(part)
      : new TextDecoder().decode(part.map((byte) => (byte < 0x80 ? byte : 0x3f)));
  return { text, width };
}

export function isSpiceRaw(bytes: Uint8Array): boolean {
  const { text } = textAt(bytes, 0, 8192);
  return /^\W{0,3}Title:/.test(text) && /^Plotname:/m.test(text);
}

/** Each point is its number, and then a value of each variable. */
function textPoints(bytes: Uint8Array, from: number, variables: number): Points {
  const { text, width } = textAt(bytes, from, bytes.length);
  const next = text.search(/^Title:/m);
  const body = next < 0 ? text : text.slice(0, next);
  const words = body.trim().split(/\s+/);
  return {
    count: Math.floor(words.length / (variables + 1)),
    end: from + width * body.length,
    value(point, variable) {
      const first = point * (variables + 1);
      // A lost value would shift all that follow into other variables.
      return /^\d+$/.test(words[first]) ? plainNumber(words[first + 1 + variable]) : Number.NaN;
    },
  };
}

function binaryPoints(bytes: Uint8Array, from: number, variables: number, promised: number, header: string): Points {
  const flags = /^Flags:.*/m.exec(header)?.[0] ?? "";
  const view = new DataView(bytes.buffer, bytes.byteOffset + from, bytes.length - from);
  const long = /complex/i.test(flags) ? 16 : 8;
  // LTspice keeps all but the time in single precision, unless it is told otherwise.
  const isLtspice = bytes[1] === 0 || /^Command:.*LTspice|^Flags:.*forward/im.test(header);
  const isSingle = isLtspice && !/double|complex/i.test(flags) && view.byteLength !== promised * variables * 8;
  const width = isSingle || view.byteLength === promised * (4 + 4 * variables) ? 4 : long;
  const size = long + (variables - 1) * width;
  const count = Math.min(promised || Number.POSITIVE_INFINITY, Math.floor(view.byteLength / size));
  const byVariable = /fastaccess/i.test(flags);
  return {
    count: byVariable && count < promised ? 0 : count,
    end: from + count * size,
    value(point, variable) {
      const before = variable === 0 ? 0 : long + (variable - 1) * width;
      const at = byVariable ? before * count + point * (variable === 0 ? long : width) : point * size + before;
      const value = variable > 0 && width === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
      // LTspice marks the points that it has compressed by the sign of their time.
      return variable === 0 ? Math.abs(value) : value;
    },
  };
}

function plotAt(file: string, bytes: Uint8Array, start: number): Plot | undefined {
  const { text, width } = textAt(bytes, start, LONGEST_HEADER);
  const marker = /^(Binary|Values):[ \t]*\r?\n/m.exec(text);
  if (!marker) return undefined;
  const from = start + width * (marker.index + marker[0].length);
  const header = decodeText(bytes.subarray(start, from));
  const field = (key: string): string => new RegExp(`^${key}:(.*)`, "m").exec(header)?.[1].trim() ?? "";
  const variables = [
    ...header.slice(header.search(/^Variables:/m)).matchAll(/(?:^|:)[ \t]*\d+[ \t]+(\S+)[ \t]+(\S+)/gm),
  ].map(([, name, type]) => ({ name, type }));
  const promised = Number(field("No. Points"));
  if (
    variables.length === 0 ||
    variables.length !== Number(field("No. Variables")) ||
    !Number.isInteger(promised) ||
    promised < 0
  )
    throw new InputError("the header of this SPICE raw file is damaged", file);
  const points =
    marker[1] === "Binary"
      ? binaryPoints(bytes, from, variables.length, promised, header)
      : textPoints(bytes, from, variables.length);
  return { name: field("Plotname").slice(0, 40), variables, promised, ...points };
}

function unitOf(type: string): Unit | undefined {
  if (type === "voltage") return VOLTS;
  if (/current$/.test(type)) return AMPERES;
  return type === "notype" ? undefined : { symbol: type === "power" ? "W" : "", scale: 1 };
}

export function openSpiceRaw(file: string, bytes: Uint8Array): RecordingFile {
  const plots: Plot[] = [];
  for (let plot = plotAt(file, bytes, 0); plot && plots.length < MOST_PLOTS; plot = plotAt(file, bytes, plot.end))
    plots.push(plot);
  if (plots.length === 0) throw new InputError("this SPICE raw file ends before its values", file);
  const transients = plots.filter(({ variables }) => variables.length > 1 && variables[0].type === "time");
  if (transients.length === 0) {
    const names = [...new Set(plots.map(({ name }) => name))].join(", ");
    throw new InputError(`it holds no transient analysis, only: ${names}. Run .tran and save that`, file);
  }
  const [{ variables, promised, count, value }] = transients;
  const severalRuns = (): InputError =>
    new InputError("it holds several runs, as .step gives: simulate one, and save that", file);
  if (transients.length > 1) throw severalRuns();
  return {
    channels: variables.slice(1).map(({ name, type }, i) => ({ number: i + 2, names: [name], unit: unitOf(type) })),
    rate: "time column",
    read({ number }) {
      const times = numbers(file, count, (point) => value(point, 0));
      if (times.some((time, i) => time < times[i - 1])) throw severalRuns();
      return {
        times: times.map((time) => time - times[0]),
        values: numbers(file, count, (point) => value(point, number - 1)),
        notes: count < promised ? [cutShort(file, count)] : [],
      };
    },
  };
}
