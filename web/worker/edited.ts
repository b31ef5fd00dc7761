// Edited files as they would be on disk, in their own encodings and line ends.

import { zipSync } from "fflate";
import { relativePath, resolvePath } from "../../src/project/index.ts";
import { formatPatch, rewriteFile } from "../../src/report/index.ts";

export type Changed = Parameters<typeof formatPatch>[0][number];

/** From the deepest folder that holds `cwd` and all of them, so that no path leads out of where it is unpacked. */
function fromTop(changes: readonly Changed[], cwd: string): Changed[] {
  const paths = changes.map(({ path }) => resolvePath(cwd, path));
  let top = cwd;
  while (paths.some((path) => relativePath(top, path).startsWith("../"))) top = resolvePath(top, "..");
  return changes.map((change, i) => ({ ...change, path: relativePath(top, paths[i]) }));
}

export const edited = {
  editedFile: ({ before, after }: Changed): Uint8Array => rewriteFile(before, after),
  editedZip: (changes: readonly Changed[], cwd: string): Uint8Array =>
    zipSync(
      Object.fromEntries(fromTop(changes, cwd).map(({ path, before, after }) => [path, rewriteFile(before, after)])),
    ),
  editedPatch: (changes: readonly Changed[], cwd: string): Uint8Array => formatPatch(fromTop(changes, cwd)),
};
