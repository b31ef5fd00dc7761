// Between a workspace and what comes from outside or goes there: dropped files and scenarios.

import { decodeText, InputError } from "../../src/core/index.ts";
import type { FileContents } from "../../src/project/index.ts";
import { extensionOf, isAbsolute, nameOf, relativePath, resolvePath, unpackSources } from "../../src/project/index.ts";
import { readScenario, writeScenario } from "../../src/scenario/index.ts";
import { withPaths } from "../../src/settings/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";

const BINARY = /\.(wav|raw|zip|l28|out)$/i;

/** A `.lib` may be SPICE's text or a linker's archive. */
function isBinary([path, content]: readonly [string, Uint8Array | string]): boolean {
  return BINARY.test(path) || (/\.lib$/i.test(path) && decodeText(content.slice(0, 8)).startsWith("!<arch>"));
}

/** `files` are those beside the scenario. */
export function fromScenario(text: Uint8Array | string, path: string, files: FileContents = {}): Workspace {
  const { name, settings } = readScenario(text, path);
  return {
    format: 1,
    title: name,
    cwd: "/",
    files: { ...files, ...settings.edits },
    settings: { ...settings, edits: {} },
  };
}

/** A scenario that holds its files. `omitted` are those that are not text. */
export function toScenario({ title, cwd, files, settings }: Workspace): { text: string; omitted: string[] } {
  const local = (path: string): string => (isAbsolute(path) ? relativePath(cwd, resolvePath(cwd, path)) : path);
  const present = Object.entries(files).flatMap(([path, content]) =>
    content === null || /\.ya?ml$/i.test(path) ? [] : [[local(path), content] as const],
  );
  const texts = present.filter((file) => !isBinary(file)).map(([path, content]) => [path, decodeText(content)]);
  const edits = Object.entries(settings.edits ?? {}).map(([path, text]) => [local(path), text]);
  const recordings = texts
    .filter(([path]) => settings.recordingFolder && /\.(csv|tsv|txt|dat)$/i.test(path))
    .map(([path, text]) => [nameOf(path), text]);
  const portable = withPaths(
    { ...settings, edits: {}, sources: settings.sources?.length ? settings.sources : ["."] },
    local,
  );
  return {
    text: writeScenario(portable, Object.fromEntries([...texts, ...recordings, ...edits]), title),
    omitted: present.filter(isBinary).map(([path]) => path),
  };
}

/** C files, a linked program, a folder's files, a zip or a scenario with its sources. */
export function openFiles(given: Readonly<Record<string, Uint8Array>>): Workspace {
  const paths = Object.keys(given);
  if (paths.length === 0) throw new InputError("there is no source file in that");
  const [first] = paths;
  const isZip = paths.length === 1 && extensionOf(first) === ".zip";
  const files = isZip ? unpackSources(first, given[first]) : given;
  const scenarios = Object.keys(files).filter((path) => /\.ya?ml$/i.test(path) && !path.includes("/"));
  if (scenarios.length === 1) return fromScenario(files[scenarios[0]], scenarios[0], files);
  const tops = new Set(Object.keys(files).map((path) => path.split("/")[0]));
  const [top] = tops;
  // A linked program that comes loose is what is meant, and any sources with it are to show its lines.
  const programs = [...tops].filter((path) => extensionOf(path) === ".out");
  if (programs.length === 1) return { format: 1, title: programs[0], cwd: "/", files, settings: { sources: programs } };
  return {
    format: 1,
    title: isZip ? first : top,
    cwd: "/",
    files,
    settings: { sources: [tops.size === 1 ? top : "."] },
  };
}
