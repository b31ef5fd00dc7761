// Zip archives (PKWARE's APPNOTE). The directory is read here, as fflate neither checks sums nor gives a name's bytes.

import { inflateSync } from "fflate";
import { InputError } from "../core/index.ts";
import { type FileSystem, memoryFileSystem, USEFUL_FILE } from "./file-system.ts";
import { isInside, resolvePath } from "./paths.ts";
import { decodeNames } from "./zip-names.ts";

const MOST_ENTRIES = 100_000;
const UNPACKED_BYTES = 192 * 2 ** 20;

const SIGNATURE = { end: 0x06054b50, end64Locator: 0x07064b50, entry: 0x02014b50 };
const FLAG = { encrypted: 0x0001, utf8: 0x0800 };
const EXTRA = { zip64: 0x0001, unicodeName: 0x7075 };
const [STORED, DEFLATED] = [0, 8];

interface Entry {
  /** Bytes, where the archive does not say what they are in. */
  readonly name: string | Uint8Array;
  readonly encrypted: boolean;
  readonly method: number;
  readonly sum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

/** Throws a `RangeError` if it is not a whole zip. */
function* entriesOf(bytes: Uint8Array): Generator<Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  const utf8 = (at: number, length: number): string => new TextDecoder().decode(bytes.subarray(at, at + length));
  let end = bytes.length - 22;
  while (u32(end) !== SIGNATURE.end) end--;
  const end64 = end >= 20 && u32(end - 20) === SIGNATURE.end64Locator ? u64(end - 12) : undefined;
  let [count, at] = end64 === undefined ? [u16(end + 10), u32(end + 16)] : [u64(end64 + 32), u64(end64 + 48)];
  for (; count > 0; count--) {
    if (u32(at) !== SIGNATURE.entry) throw new RangeError("no entry");
    const [flags, nameLength] = [u16(at + 8), u16(at + 28)];
    const extrasEnd = at + 46 + nameLength + u16(at + 30);
    let name = flags & FLAG.utf8 ? utf8(at + 46, nameLength) : bytes.subarray(at + 46, at + 46 + nameLength);
    let numbers = [u32(at + 24), u32(at + 20), u32(at + 42)];
    for (let extra = at + 46 + nameLength; extra + 4 <= extrasEnd; extra += 4 + u16(extra + 2)) {
      let wide = 0;
      if (u16(extra) === EXTRA.zip64)
        numbers = numbers.map((n) => (n === 0xffffffff ? u64(extra + 4 + 8 * wide++) : n));
      if (u16(extra) === EXTRA.unicodeName) name = utf8(extra + 9, u16(extra + 2) - 5);
    }
    const [size, packedSize, header] = numbers;
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const packed = bytes.subarray(start, start + packedSize);
    yield { name, encrypted: (flags & FLAG.encrypted) !== 0, method: u16(at + 10), sum: u32(at + 16), size, packed };
    at = extrasEnd + u16(at + 32);
  }
}

let sumTable: Int32Array | undefined;

function checksum(bytes: Uint8Array): number {
  sumTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let sum = byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    return sum;
  });
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = sumTable[(sum ^ bytes[i]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

function plainName({ name }: Entry): string {
  return typeof name === "string" ? name : new TextDecoder().decode(name);
}

function unpack(entry: Entry, shown: string): Uint8Array {
  const { encrypted, method, sum, size, packed } = entry;
  if (encrypted) throw new InputError("this zip is encrypted: unpack it, and name the folder", shown);
  if (method !== STORED && method !== DEFLATED)
    throw new InputError(
      `this zip is packed by method ${method}, not by Deflate: unpack it, and name the folder`,
      shown,
    );
  const content = method === STORED ? packed.slice() : inflateSync(packed, { out: new Uint8Array(size) });
  if (checksum(content) === sum) return content;
  const name = plainName(entry).replace(/\p{Cc}/gu, "?");
  throw new InputError(`this zip is damaged: ${name} does not match its checksum. Get a fresh copy`, shown);
}

/** The files in an archive that a build may read, by their paths in it. */
export function unpackSources(shown: string, archive: Uint8Array | string): Record<string, Uint8Array> {
  const useful: Entry[] = [];
  let [bytes, count] = [0, 0];
  let contents: Uint8Array[];
  try {
    for (const entry of entriesOf(archive as Uint8Array)) {
      if (++count > MOST_ENTRIES) throw new InputError(`it holds more than ${MOST_ENTRIES} files`, shown);
      if (!USEFUL_FILE.test(plainName(entry))) continue;
      bytes += Math.max(entry.size, entry.packed.length);
      if (bytes > UNPACKED_BYTES)
        throw new InputError(`its sources unpack to more than ${UNPACKED_BYTES / 2 ** 20} MiB`, shown);
      useful.push(entry);
    }
    contents = useful.map((entry) => unpack(entry, shown));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("this is not a zip file, or it is damaged", shown);
  }
  const names = decodeNames(
    useful.map(({ name }) => name),
    contents,
  );
  // Resolving from the root keeps a name such as ../x inside the archive.
  return Object.fromEntries(names.map((name, i) => [resolvePath("/", `./${name}`).slice(1), contents[i]]));
}

/** `outer` with the archive at `path` as a folder. */
export function mountZip(outer: FileSystem, path: string, shown: string, archive: Uint8Array | string): FileSystem {
  const inner = memoryFileSystem(unpackSources(shown, archive), path);
  const holder = (wanted: string): FileSystem => (isInside(wanted, path) ? inner : outer);
  return {
    cwd: outer.cwd,
    kind: (wanted) => holder(wanted).kind(wanted),
    list: (folder) => holder(folder).list(folder),
    read: (wanted, limit) => holder(wanted).read(wanted, limit),
  };
}
