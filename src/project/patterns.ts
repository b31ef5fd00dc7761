// File patterns such as src/*.c, which the shells of Windows leave to the program.

import { InputError } from "../core/index.ts";
import type { FileSystem } from "./file-system.ts";
import { resolvePath } from "./paths.ts";

const WILD = /[*?]/;

/** Brackets are plain text, as in `Program Files (x86)`, and letter case is ignored, as on Windows. */
function matcher(segment: string): RegExp {
  const source = segment.replace(/[^\w*?]/g, "\\$&").replace(/\*+/g, ".*");
  return new RegExp(`^${source.replaceAll("?", ".")}$`, "i");
}

/** `prefix` is empty or ends in a slash. */
function matches(files: FileSystem, prefix: string, [segment, ...rest]: readonly string[]): string[] {
  const inner = (name: string): string[] =>
    rest.length > 0 ? matches(files, `${prefix}${name}/`, rest) : [prefix + name];
  if (!WILD.test(segment))
    return rest.length > 0 || files.kind(resolvePath(files.cwd, prefix + segment)) ? inner(segment) : [];
  const entries = files
    .list(resolvePath(files.cwd, prefix || "."))
    .filter(({ name }) => !name.startsWith(".") || segment.startsWith("."));
  if (segment !== "**" || rest.length === 0)
    return entries.filter(({ name }) => matcher(segment).test(name)).flatMap(({ name }) => inner(name));
  const folders = entries.filter(({ kind, link, name }) => kind === "folder" && !link && name !== "node_modules");
  return [
    ...matches(files, prefix, rest),
    ...folders.flatMap(({ name }) => matches(files, `${prefix}${name}/`, [segment, ...rest])),
  ];
}

/** `*` and `?` stand within one name, and `**` for any folders. Other paths stay as they are. */
export function expandPatterns(paths: readonly string[], files: FileSystem): string[] {
  const expanded = paths.flatMap((path) => {
    if (!WILD.test(path) || files.kind(resolvePath(files.cwd, path))) return [path];
    const found = matches(files, "", path.split(/[\\/]/));
    if (found.length === 0) throw new InputError("no file matches this pattern", path);
    return found.sort();
  });
  return [...new Set(expanded)];
}
