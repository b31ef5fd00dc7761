// Plain data with Maps and columns of numbers, as short text that is safe anywhere in a page.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";

const WIDTH = Float64Array.BYTES_PER_ELEMENT;

export function toBase64(bytes: Uint8Array): string {
  return btoa(strFromU8(bytes, true));
}

export function fromBase64(text: string): Uint8Array {
  return strToU8(atob(text), true);
}

/** Gathers the first bytes of all numbers, then the second, and so on. Neighbours then deflate to very little. */
function packColumn(column: Float64Array): string {
  const bytes = new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
  const planes = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) planes[(i % WIDTH) * column.length + Math.floor(i / WIDTH)] = bytes[i];
  return toBase64(deflateSync(planes, { level: 4 }));
}

function unpackColumn(text: string): Float64Array {
  const planes = inflateSync(fromBase64(text));
  const column = new Float64Array(planes.length / WIDTH);
  const bytes = new Uint8Array(column.buffer);
  for (let i = 0; i < bytes.length; i++) bytes[i] = planes[(i % WIDTH) * column.length + Math.floor(i / WIDTH)];
  return column;
}

// No C name holds a space, so these tags cannot be members of a watched struct.
export function pack(data: unknown): string {
  const json = JSON.stringify(data, (_, value: unknown) => {
    if (value instanceof Float64Array) return { "a column": packColumn(value) };
    if (value instanceof Uint8Array) return { "some bytes": toBase64(value) };
    if (value instanceof Map) return { "a map": [...value] };
    return typeof value === "number" && !Number.isFinite(value) ? { "a number": String(value) } : value;
  });
  return toBase64(deflateSync(strToU8(json), { level: 1 }));
}

export function unpack<T>(text: string): T {
  return JSON.parse(strFromU8(inflateSync(fromBase64(text))), (_, value) => {
    if (typeof value !== "object" || value === null) return value;
    if ("a column" in value) return unpackColumn(value["a column"]);
    if ("some bytes" in value) return fromBase64(value["some bytes"]);
    if ("a map" in value) return new Map(value["a map"]);
    return "a number" in value ? Number(value["a number"]) : value;
  });
}
