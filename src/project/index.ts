// From what the user has (a snippet, C files, a project folder, a zip) to a linked program.

export { buildFirmware } from "./build.ts";
export { BuildCache } from "./cache.ts";
export {
  type FileContents,
  type FileSystem,
  type FolderEntry,
  memoryFileSystem,
  type Snapshot,
  USEFUL_FILE,
  withTexts,
} from "./file-system.ts";
export type { BuildRequest, BuildSettings, Firmware, Obstacle } from "./firmware.ts";

export { extensionOf, isAbsolute, nameOf, parentOf, relativePath, resolvePath } from "./paths.ts";
export { expandPatterns } from "./patterns.ts";

export { AssumedStart } from "./snippet/assumed-start.ts";
export { unpackSources } from "./zip.ts";
