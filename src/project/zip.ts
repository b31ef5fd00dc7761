import { unzipSync } from "fflate";
import { InputError } from "../core/errors.ts";
import { type FileSystem, memoryFileSystem } from "./file-system.ts";
import { isInside, resolvePath } from "./paths.ts";

/** What a build may read. The rest of an archive is never unpacked. */
const USEFUL = /\.(c|h|inc|inl|def|tab|dat|txt|asm|cmd|pjt|ini|lib|l28|cproject|project|cdtbuild)$/i;
const UNPACKED_BYTES = 192 * 2 ** 20;

/** `outer` with the archive at `path` as a folder. */
export function mountZip(outer: FileSystem, path: string, shown: string, archive: Uint8Array | string, mostEntries: number): FileSystem {
  let [bytes, entries] = [0, 0];
  const filter = ({ name, size, originalSize }: { name: string; size: number; originalSize: number }): boolean => {
    const useful = USEFUL.test(name);
    bytes += useful ? Math.max(size, originalSize) : 0;
    if (bytes > UNPACKED_BYTES) throw new InputError(`its sources unpack to more than ${UNPACKED_BYTES / 2 ** 20} MiB`, shown);
    if (++entries > mostEntries) throw new InputError(`it holds more than ${mostEntries} files`, shown);
    return useful;
  };
  let unpacked: Record<string, Uint8Array>;
  try {
    unpacked = unzipSync(archive as Uint8Array, { filter });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("this is not a zip file, or it is damaged or encrypted", shown);
  }
  // Resolving from the root keeps a name such as ../x inside the archive.
  const contents = Object.entries(unpacked).map(([name, content]) => [path + resolvePath("/", `./${name}`), content]);
  const inner = memoryFileSystem(Object.fromEntries(contents), path);
  const holder = (wanted: string): FileSystem => (isInside(wanted, path) ? inner : outer);
  return {
    cwd: outer.cwd,
    kind: (wanted) => holder(wanted).kind(wanted),
    list: (folder) => holder(folder).list(folder),
    read: (wanted, limit) => holder(wanted).read(wanted, limit),
  };
}
