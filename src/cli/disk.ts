import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../core/index.ts";
import type { FileSystem, FolderEntry } from "../project/index.ts";

/** The system's own words for a failed call, without Node's codes and paths. */
export function systemReason(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Repeats a call on a pipe or terminal that is not ready yet. */
export function patiently(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Reads in pieces, since a pipe or device has no size to check beforehand. */
function readAll(descriptor: number, name: string, limit: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  for (let total = 0; ; ) {
    const piece = Buffer.allocUnsafe(Math.min(Math.max(total, 1 << 16), 1 << 24));
    const length = patiently(() => readSync(descriptor, piece));
    if (length === 0) return new Uint8Array(Buffer.concat(pieces));
    total += length;
    if (total > limit) throw new InputError(`the file is larger than ${limit / 2 ** 20} MiB`, name);
    pieces.push(length < piece.length ? new Uint8Array(piece.subarray(0, length)) : piece);
  }
}

function read(path: string, limit: number): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return readAll(descriptor, path, limit);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot be read: ${systemReason(error)}`, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readStandardInput(): Uint8Array {
  try {
    return readAll(0, "standard input", 16 * 2 ** 20);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`standard input cannot be read: ${systemReason(error)}`);
  }
}

function kind(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : "file");
  } catch {
    return undefined;
  }
}

function list(folder: string): FolderEntry[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry): FolderEntry[] => {
      const { name } = entry;
      if (entry.isDirectory()) return [{ name, kind: "folder" }];
      if (entry.isFile()) return [{ name, kind: "file" }];
      const target = entry.isSymbolicLink() ? kind(`${folder}/${name}`) : undefined;
      return target ? [{ name, kind: target, link: true }] : [];
    });
  } catch {
    return [];
  }
}

export function diskFileSystem(): FileSystem {
  return { cwd: process.cwd().replaceAll("\\", "/"), kind, list, read };
}
