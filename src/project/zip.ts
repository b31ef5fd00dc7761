import { unzipSync } from "fflate";
import { InputError } from "../core/index.ts";
import { type FileSystem, memoryFileSystem, USEFUL_FILE } from "./file-system.ts";
import { isInside, resolvePath } from "./paths.ts";

const MOST_ENTRIES = 100_000;
const UNPACKED_BYTES = 192 * 2 ** 20;

/** The files in an archive that a build may read, by their paths in it. */
export function unpackSources(shown: string, archive: Uint8Array | string): Record<string, Uint8Array> {
  let [bytes, entries] = [0, 0];
  const filter = ({ name, size, originalSize }: { name: string; size: number; originalSize: number }): boolean => {
    const useful = USEFUL_FILE.test(name);
    bytes += useful ? Math.max(size, originalSize) : 0;
    if (bytes > UNPACKED_BYTES)
      throw new InputError(`its sources unpack to more than ${UNPACKED_BYTES / 2 ** 20} MiB`, shown);
    if (++entries > MOST_ENTRIES) throw new InputError(`it holds more than ${MOST_ENTRIES} files`, shown);
    return useful;
  };
  let unpacked: Record<string, Uint8Array>;
  try {
    unpacked = unzipSync(archive as Uint8Array, { filter });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError("this is not a zip file, or it is damaged or encrypted", shown);
  }
  // Resolving from the root keeps a name such as ../x inside the archive.
  return Object.fromEntries(
    Object.entries(unpacked).map(([name, content]) => [resolvePath("/", `./${name}`).slice(1), content]),
  );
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
